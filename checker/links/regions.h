/* The part of a long list that lies in one unit, file or folder. A repository of many clusters has a namesake
 * of everything in each, and a search should not have to test them all. */
#ifndef KNOCKON_LINKS_REGIONS_H
#define KNOCKON_LINKS_REGIONS_H

#include "links/units.h"

/* Lists that keep their address and their content for as long as the linker lives. */
typedef VEC(const Entities *) EntityLists;

/* A unit; failing that, a file; failing that, a folder with all that is below it. */
typedef struct Region {
    const Unit *unit;
    const ModelFile *file;
    Str folder;
} Region;

size_t lists_count(const EntityLists *lists);
/* Whether the lists are cheaper to read whole than to take apart. */
bool lists_are_short(const EntityLists *lists);
/* These two results must not be changed. The second may also hold entities from outside the region. */
Entities lists_join(Arena *arena, EntityLists lists);
Entities lists_in_region(const View *view, const EntityLists *lists, Region region);
/* Like the second, for the entities that no unit holds. */
Entities list_outside_units(const View *view, const Entities *list);

#endif
