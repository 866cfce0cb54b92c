/* Turns the bytes of one file into its syntax and its entities. Threads may do so for different files. */
#ifndef KNOCKON_MODEL_FILE_H
#define KNOCKON_MODEL_FILE_H

#include "model/extract.h"
#include "yaml/anchors.h"

typedef struct FileSyntax {
    Tree tree;
    const Node **nodes;
    StaleAliases stale_aliases; /* which the tree reads as if they had followed their anchor */
} FileSyntax;

/* The file must have a reader and its bytes. */
const FileSyntax *syntax_parse(Arena *arena, const ModelFile *file);

/* Gives a loaded file that has a reader its entities, or marks it as skipped. A file that has to be compared
 * keeps its syntax, and one that has it already is not parsed again. */
void file_extract(const Extractor *extractor, ModelFile *file);

/* Whether it is skipped, or has documents that were left out. Its `skip_reason` then says why. */
static inline bool file_has_unread_part(const ModelFile *file) {
    return file->skip || file->skip_reason.data;
}

/* For a file that has been read. The paths and the "$schema" of a tsconfig.json do not make it one. */
bool file_is_of_known_format(const ModelFile *file);

/* The entities of a marked type in a file that has its syntax. When a limit stops the search, the whole file
 * counts as sensitive. */
Entities file_marks(Arena *arena, const RuleSet *rules, const ModelFile *file, Mark mark);

#endif
