/* The syntaxes that knockon reads. Each turns bytes into a Tree whose nodes know their place, so that rules
 * find and edit values in all of them alike. A reader depends on nothing but the bytes. */
#ifndef KNOCKON_READERS_READER_H
#define KNOCKON_READERS_READER_H

#include "yaml/rewrite.h"

typedef struct Reader {
    const char *name; /* as rule files write it */
    /* As tree_parse. A document that is not YAML has the reader's name as its syntax. */
    bool (*parse)(Arena *arena, Str bytes, Tree *tree);
    /* As rewrite_file. */
    Str (*rewrite)(Arena *arena, const Tree *tree, const NodeList *stores, const Rewrites *rewrites);
} Reader;

/* Ends with an entry whose name is NULL. */
extern const Reader READERS[];

#define YAML_READER (&READERS[0])
#define TEXT_READER (&READERS[1])

/* Whether its files are rendered before anything reads them as YAML. */
static inline bool reader_is_of_templates(const Reader *reader) {
    return reader == &READERS[2] || reader == &READERS[3];
}

#endif
