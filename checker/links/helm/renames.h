/* What a chart's templates say about a default that seems to have a new name. */
#ifndef KNOCKON_LINKS_HELM_RENAMES_H
#define KNOCKON_LINKS_HELM_RENAMES_H

#include "links/helm/value_paths.h"
#include "proof/signs.h"

typedef struct KeyRename {
    Signs signs;
    bool is_kept;      /* the old name is still read on purpose, as a fallback or for a notice */
    bool has_fallback; /* and not only for a notice */
    bool is_replaced;  /* the new key has reads of its own, and is no rename at all */
} KeyRename;

/* For a path of the head whose default is renamed. It is worked out once, in the linker's arena. */
const KeyRename *value_path_rename(ValuePath *path);

/* What the author did to the reads of a renamed key, for infer/ to weigh. */
typedef struct RenamedKeyReads {
    bool is_default; /* of a chart; otherwise the rest is false too */
    bool default_says_little, one_went_along, new_name_is_read;
} RenamedKeyReads;

/* For any renamed entity of the head. */
RenamedKeyReads renamed_key_reads(Linker *linker, const Entity *key);

/* Whether the default says nothing: null, "", {} or []. Its file must be one that the change touches. */
bool default_is_empty(Model *model, const Entity *key);

/* For a path of the head that has lost its default: the one new key that has its name and its value, or NULL.
 */
ValuePath *value_path_moved(ValuePath *path);

#endif
