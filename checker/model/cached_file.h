/* What a process that builds many models keeps of one unchanged file: its bytes, its words and its entities.
 * These depend only on the path, the bytes and the rules, so its keeper makes a new one when any of those
 * changes. One thread at a time may use it, and it must outlive the models that did. */
#ifndef KNOCKON_MODEL_CACHED_FILE_H
#define KNOCKON_MODEL_CACHED_FILE_H

#include "model/extraction.h"
#include "model/needed_words.h"

/* Start with a path and bytes that the arena owns. The rest is filled in when a model needs it. */
typedef struct CachedFile {
    Arena arena;
    Str path, bytes;
    WordIndex word_index;
    const ModelFile *extracted[2]; /* by whether the path filter was in use */
} CachedFile;

/* As word_index_of. */
WordIndex cached_glance(Arena *arena, const RuleSet *rules, const SourceFile *source);
/* As file_extract, which it is for a file without a cache. */
void cached_extract(const Extractor *extractor, ModelFile *file);

#endif
