/* What a package's templates say about a default that seems to have a new name. */
#ifndef KNOCKON_LINKS_PACKAGE_RENAMES_H
#define KNOCKON_LINKS_PACKAGE_RENAMES_H

#include "evidence/signs.h"
#include "links/package/slots.h"

typedef struct KeyRename {
    Signs signs;
    bool is_kept;     /* the old name is still read on purpose, as a fallback or for a notice */
    bool is_replaced; /* the new key has reads of its own, and is no rename at all */
} KeyRename;

/* For a slot of the head whose default is renamed. It is worked out once, in the linker's arena. */
const KeyRename *slot_rename(Slot *slot);

/* Whether the default says nothing: null, "", {} or []. Its file must be one that the change touches. */
bool default_is_empty(Model *model, const Entity *key);

#endif
