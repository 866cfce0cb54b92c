/* The files that a change leaves alone. Each is read when something asks for what it may hold, and once. The
 * arena owns everything, and when git fails, the error is set and the files count as skipped. */
#ifndef KNOCKON_MODEL_UNREAD_FILES_H
#define KNOCKON_MODEL_UNREAD_FILES_H

#include "model/entity.h"

typedef struct UnreadFiles UnreadFiles;

UnreadFiles *unread_files_new(Arena *arena, const RuleSet *rules, ChangeSet *set, Error *error);
/* The file's id must be its position in the head. */
void unread_files_add(UnreadFiles *unread_files, ModelFile *file);

/* Those that have been read, in that order. */
const ModelFiles *unread_files_read_so_far(const UnreadFiles *unread_files);

/* Each reads the files that are still unread and may hold such a thing. */
void unread_files_read_type(UnreadFiles *unread_files, const EntityType *type);
void unread_files_read_places(UnreadFiles *unread_files, const Places *places);
void unread_files_read_value(UnreadFiles *unread_files, const Attribute *attribute, Value value);
void unread_files_read_for_type(UnreadFiles *unread_files, ModelFile *file, const EntityType *type);
void unread_files_read_text(UnreadFiles *unread_files, const ModelFiles *among, Str text);

/* False when what has been seen of them shows that none has an entity of the type. It reads nothing, and does
 * not go through thousands. */
bool unread_files_may_hold(UnreadFiles *unread_files, const EntityType *type);

/* Reads those that are unread. */
void unread_files_read_files(UnreadFiles *unread_files, const ModelFiles *files);
/* Reads files that it does not hold, such as the changed ones. */
void unread_files_read_others(UnreadFiles *unread_files, const ModelFiles *files);

#endif
