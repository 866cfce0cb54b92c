/* The documents that one unit gathers in one revision. The PieceArena owns them. */
#ifndef KNOCKON_LAYERS_DRAFT_H
#define KNOCKON_LAYERS_DRAFT_H

#include "language/build_spec.h"
#include "layers/reading.h"
#include "links/units.h"

/* One form that a name has had. */
typedef struct NameForm {
    Str prefix, suffix;
    Piece *core; /* what a patch put in place of the written text, or NULL */
} NameForm;

/* A value that the unit's `sets`, `prefixes` or `suffixes` change. Links see those changes without a copy,
 * but patches must see them too, so the pieces have them until the draft is finished. */
typedef struct Tracked {
    const Attribute *attribute;
    bool is_affixed;             /* as opposed to set */
    Piece *written, *current;    /* NULL when absent */
    StrList history;             /* every text that it has had */
    VEC(NameForm) forms;         /* since it was written */
    const Inclusion *patched_in; /* the last layer in which a patch wrote to it, or NULL */
    Piece *patched;              /* and what that wrote */
    bool is_set_since;           /* by that layer or one further out */
} Tracked;

typedef struct Draft {
    const Entity *entity;       /* as it is written */
    const Inclusion *inclusion; /* the layer that brought it */
    Piece *root;                /* NULL until something needs it */
    size_t number;              /* its position in the build's `all` */
    VEC(Tracked) tracked;
    Entities patches; /* the fragments and operations that were applied to it */
    Fields carried;   /* values that the copy gets from generators, beside its document */
    bool is_altered, is_deleted;
    bool is_obscured; /* something that cannot be read may have altered it */
} Draft;

typedef VEC(Draft *) Drafts;

typedef struct Build {
    View view;
    PieceReader reader;
    const UnitSpec *unit_spec;
    const BuildSpec *spec;
    Drafts all;        /* what one layer has gathered is an unbroken run of these */
    Map by_name;       /* an index of every name that each has had */
    Entities consumed; /* the fragments and the like that went into documents */
} Build;

Draft *draft_new(Build *build, const Entity *entity, const Inclusion *inclusion);
/* The current state, which the caller may change. */
Piece *draft_root(Build *build, Draft *draft);
/* To be called after such a change. `patch` may be NULL. */
void draft_note_change(Build *build, Draft *draft, const Inclusion *layer, const Entity *patch);
/* Applies the layer's `sets`, `prefixes` and `suffixes`. */
void draft_transform(Build *build, Draft *draft, const Inclusion *layer);
/* NULL for an attribute that no layer changes so. */
const Tracked *draft_tracked(const Draft *draft, const Attribute *attribute);
/* The root without what links see by themselves. The draft must not be changed afterwards. */
Piece *draft_finish(Build *build, Draft *draft);

/* An index of drafts by texts spares an overlay with 1,000 patches from looking through 1,000 documents for
 * each. `among` must be a run of the build's drafts, and the result has their order. */
void draft_index_add(Build *build, Map *index, Str text, Draft *draft);
Drafts draft_index_find(Build *build, const Map *index, Str text, const Drafts *among);

/* What a formula gives, in the order in which it is written. */
Entities build_entities(Build *build, const Formula *formula, const Entity *self);
/* False for a condition that is NULL. */
bool build_test(Build *build, const Formula *condition, const Entity *self);

#endif
