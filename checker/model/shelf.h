/* The files that a change leaves alone. Each is read when something asks for what it may hold, and once. The
 * arena owns everything, and when git fails, the error is set and the files count as skipped. */
#ifndef KNOCKON_MODEL_SHELF_H
#define KNOCKON_MODEL_SHELF_H

#include "model/entity.h"

typedef struct Shelf Shelf;

Shelf *shelf_new(Arena *arena, const RuleSet *rules, ChangeSet *set, Error *error);
/* The file's id must be its position in the head. */
void shelf_add(Shelf *shelf, ModelFile *file);

/* Those that have been read, in that order. */
const ModelFiles *shelf_read_so_far(const Shelf *shelf);

/* Each reads the files that are still unread and may hold such a thing. */
void shelf_read_type(Shelf *shelf, const EntityType *type);
void shelf_read_places(Shelf *shelf, const Places *places);
void shelf_read_value(Shelf *shelf, const Attribute *attribute, Value value);
void shelf_read_text(Shelf *shelf, const ModelFiles *among, Str text);

/* Reads those that are unread. */
void shelf_read_files(Shelf *shelf, const ModelFiles *files);
/* Reads files that are on no shelf, such as the changed ones. */
void shelf_read_others(Shelf *shelf, const ModelFiles *files);

#endif
