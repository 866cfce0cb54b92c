/* Deployment units: which files each root includes, and what it does to them on the way. */
#ifndef KNOCKON_LINKS_UNITS_H
#define KNOCKON_LINKS_UNITS_H

#include "links/view.h"

struct Unit {
    const Entity *root; /* in the head where it is there */
    size_t id;
};

typedef VEC(const Unit *) UnitList;

/* One way in which a unit holds a file: through `layer`, which `outer` includes in turn. */
typedef struct Inclusion {
    const Unit *unit;
    const UnitSpec *spec;
    const Entity *layer;
    Entities added;
    const struct Inclusion *outer;
} Inclusion;

typedef VEC(const Inclusion *) Inclusions;

/* What the layers from the innermost up to some one have put around a value. */
typedef struct Affix {
    Str prefix, suffix;
} Affix;

typedef VEC(Affix) Affixes;

const Inclusions *file_inclusions(Linker *linker, const ModelFile *file, Revision revision);
bool entity_has_units(Linker *linker, const Entity *entity, Revision revision);
bool unit_holds(Linker *linker, const Unit *unit, const Entity *entity, Revision revision);
/* Never empty: an entity in no unit has the one unit NULL. */
UnitList entity_units(Linker *linker, const Entity *entity, Revision revision);
/* The view's unit where it holds the source, otherwise all of the source's own. */
UnitList units_to_resolve_in(const View *view, const Link *link, const Entity *source);
/* The inclusions of an entity in the view's unit, or all of them when it lies outside. */
Inclusions view_inclusions(const View *view, const Entity *entity);

/* True when no file comes, goes or moves, and none that holds a root is changed. */
bool change_keeps_units(const Model *model);
/* Whether the change alters which units hold a file of the head, or what they do to it. */
bool file_changes_units(Linker *linker, const ModelFile *file);

/* The field's value once the layers have set it. */
Str inclusion_value(const Inclusion *inclusion, Field field);
/* Every affix that the field has at some layer, from the innermost, which is empty. */
Affixes view_affixes(const View *view, Field field);
/* Every affix that some unit gives to anything. */
const Affixes *units_affixes(Linker *linker);
/* Whether some unit adds an entity that has this text in it. */
bool units_add_text(Linker *linker, Str text);

#endif
