/* What a file's path and words must show for it to hold an entity of a type, or a value. This is worked out
 * from the places of the rules: `where: self.kind = 'Pool'` needs the words "kind" and "Pool". */
#ifndef KNOCKON_MODEL_NEEDED_WORDS_H
#define KNOCKON_MODEL_NEEDED_WORDS_H

#include "model/entity.h"
#include "model/word_index.h"

typedef struct WordNeeds WordNeeds;

/* The arena owns the result, and what word_needs_prepare adds to it. */
WordNeeds *word_needs_new(Arena *arena, const RuleSet *rules);
/* Call this before asking about a type's places. Threads may then ask at once. */
void word_needs_prepare(WordNeeds *needs, const EntityType *type);

/* What a file's words must show: all of `words`, and one of each list of choices. The zero value asks for
 * nothing. */
typedef struct NeededWords NeededWords;
typedef VEC(NeededWords) Choices;
struct NeededWords {
    Words words;
    VEC(Choices) choices;
};

/* What is looked for in files. */
typedef struct Sought {
    const Places *places; /* an entity at one of these; NULL for any file */
    NeededWords value;    /* of a value that it has */
} Sought;

/* A bit for each of READERS. */
typedef unsigned ReaderSet;

static inline ReaderSet reader_set_of(const Reader *reader) {
    return reader ? 1U << (unsigned)(reader - READERS) : 0;
}

/* Those that may take the file, depending on its bytes. */
ReaderSet readers_for_path(const FileRules *rules, Str path);

/* What is known of a file that has not been parsed. */
typedef struct FileOutside {
    Str path;
    ReaderSet readers;
    WordIndex word_index; /* without slots until it is taken */
} FileOutside;

/* Whether the file may hold what is sought. */
bool word_needs_allow(const WordNeeds *needs, const Sought *sought, const FileOutside *file);

/* What a file needs for the attribute to have this value. Nothing when the rules can supply it. */
NeededWords words_needed_for_value(Arena *arena, const Attribute *attribute, Value value);

#endif
