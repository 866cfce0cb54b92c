/* Deployment units: which files each root includes, and what it does to them on the way. */
#ifndef KNOCKON_LINKS_UNITS_H
#define KNOCKON_LINKS_UNITS_H

#include "links/view.h"

struct Unit {
    const Entity *root; /* in the head where it is there */
    size_t id;
    const Unit *itself;            /* serves as a list of one */
    size_t open_layers[REVISIONS]; /* those that bring in what cannot be read */
};

typedef VEC(const Unit *) UnitList;

/* What the layers from the innermost up to some one have made of a name: the name, or else what a patch put
 * in its place, between a prefix and a suffix. */
typedef struct Affix {
    Str prefix, suffix;
    Field core;    /* that of the patch; its entity is NULL without one */
    bool is_final; /* the name is deployed so */
} Affix;

typedef VEC(Affix) Affixes;

/* One way in which a unit holds a file: through `layer`, which `outer` includes in turn. */
typedef struct Inclusion {
    const Unit *unit;
    const UnitSpec *spec;
    const Entity *layer;
    Entities included, added; /* files, with those of a folder in its place; labels */
    const struct Inclusion *outer;
    const struct Inclusion *amender; /* `outer`, where that edits this layer; otherwise NULL */
    bool is_component;               /* it is also laid over what `outer` includes */
    bool is_open;                    /* it brings in what cannot be read */
    bool has_affixes;                /* it or one further out gives a prefix or a suffix */

    /* Only the innermost inclusion of a copy has these, for attributes that a patch wrote to. */
    const Attribute *renamed;
    Affixes names;          /* all that `renamed` has been */
    const Attribute *reset; /* only layers from `reset_by` outwards set it */
    const struct Inclusion *reset_by;
} Inclusion;

typedef VEC(const Inclusion *) Inclusions;

const Inclusions *file_inclusions(Linker *linker, const ModelFile *file, Revision revision);
/* Its file's, unless it is part of an outermost layer, which belongs only to the unit that it starts. */
const Inclusions *entity_inclusions(Linker *linker, const Entity *entity, Revision revision);
/* The unit holds the copy from now on. Units must add theirs in the order of their ids. */
void units_add_copy(Linker *linker, const ModelFile *copy, const Inclusion *inclusion, Revision revision);
/* One for each layer of the view's unit, the outermost first. None when the revision lacks the unit. */
Inclusions unit_layers(const View *view);
/* Every unit of either revision. */
UnitList all_units(Linker *linker);

bool entity_has_units(Linker *linker, const Entity *entity, Revision revision);
bool unit_holds(Linker *linker, const Unit *unit, const Entity *entity, Revision revision);
/* Whether a unit holds its file in the head that did not hold its counterpart, which it must have. */
bool entity_has_joined_a_unit(Linker *linker, const Entity *entity);
/* Never empty: an entity in no unit has the one unit NULL. The list must not be changed. */
UnitList entity_units(Linker *linker, const Entity *entity, Revision revision);
/* The view's unit where it holds the source, otherwise all of the source's own. */
UnitList units_to_resolve_in(const View *view, const Link *link, const Entity *source);
/* The inclusions of an entity in the view's unit, or all of them when it lies outside. */
Inclusions view_inclusions(const View *view, const Entity *entity);

/* The field by which the layer sets, prefixes or suffixes. Its entity is NULL without a value, and where the
 * layer's amender gives its own. */
Field inclusion_setting(const Inclusion *inclusion, const Transform *transform);
/* Whether this entity of a layer sees what that layer's own patches and transforms did. */
bool view_applies_late(const View *view, const Entity *entity);

/* Whether a layer that holds the source is laid over the target. With `strictly`, the target must come from
 * another layer further in. */
bool view_lies_beneath(const View *view, const Entity *source, const Entity *target, bool strictly);

/* True when no file comes, goes or moves, and none that holds a root is changed. */
bool change_keeps_units(const Model *model);
/* Whether the change alters which units hold a file of the head, or what they do to it. */
bool file_changes_units(Linker *linker, const ModelFile *file);
/* Whether it had units, and at most new ones have been added to those. */
bool file_keeps_old_units(Linker *linker, const ModelFile *file);
/* Whether the base lacks it. False for NULL. */
bool unit_is_new(Linker *linker, const Unit *unit);

/* The field's value once the layers have set it. */
Str inclusion_value(const Inclusion *inclusion, Field field);
/* Every affix that the field has at some layer. The first is empty. The list must not be changed. */
Affixes view_affixes(const View *view, Field field);
Str affix_apply(Arena *arena, const Affix *affix, Field name);
/* Every affix that some unit gives to anything. */
const Affixes *units_affixes(Linker *linker);
/* Whether some unit adds an entity that has this text in it. */
bool units_add_text(Linker *linker, Str text);

#endif
