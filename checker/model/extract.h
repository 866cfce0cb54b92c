/* Finds a file's entities. It depends only on the file's path, its bytes and the rules, so it runs on all
 * cores. */
#ifndef KNOCKON_MODEL_EXTRACT_H
#define KNOCKON_MODEL_EXTRACT_H

#include "model/extraction.h"

/* A file that holds only its own entity so far. */
ModelFile *file_new(Arena *arena, const RuleSet *rules, SourceFile *source, size_t id);

/* Adds the entities in `tree`, which borrow the file's bytes but not the tree. When it meets an ambiguity or
 * a limit, it adds none and marks the file as skipped. */
void extract_entities(const Extractor *extractor, const Tree *tree, ModelFile *file);

/* As files_is_quiet, but worked out once. */
bool file_is_quiet(const RuleSet *rules, ModelFile *file);

#endif
