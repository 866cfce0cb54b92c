/* Partial validation: the instances of rules that the change bundle touches, and which of them it breaks. The
 * model's arena owns everything, and a limit that is passed sets the model's error. */
#ifndef KNOCKON_VALIDATE_VALIDATION_H
#define KNOCKON_VALIDATE_VALIDATION_H

#include "links/binding.h"

typedef struct Instance Instance;
typedef VEC(Instance *) Instances;

/* One editable value in the source. Several fields may read it. */
typedef struct Cell {
    Fields fields;
    bool is_frozen; /* the author changed it */
    bool is_fixed;  /* the rules forbid an edit, or there is nowhere to make one */
    bool has_all_readers;
    Instances readers;
} Cell;

typedef VEC(Cell *) Cells;

typedef struct Use {
    Cell *cell;
    Field field;
    Role role;
} Use;

/* Something that the author did. Without an attribute, it is about the whole entity. */
typedef struct Cause {
    const Entity *old, *new; /* NULL for what was added or removed */
    const Attribute *attribute;
} Cause;

typedef enum Standing {
    STANDING_IDLE, /* it does not apply, or it is ignored */
    STANDING_HOLDS,
    STANDING_PREEXISTING,
    STANDING_VIOLATED,
} Standing;

/* The paper's three sets of constraints, by the roles of what changed: FConstraints, LConstraints and
 * PConstraints. */
typedef enum Infringement { BY_FOLLOWERS, BY_LEADER, BY_PEER } Infringement;

/* One rule applied to one entity of the head, in one unit. */
struct Instance {
    const Rule *rule;
    const Entity *entity;
    const Unit *unit;
    size_t id;
    Standing standing;
    bool is_error; /* breaking it is more than a warning */
    const Binding *binding;

    /* These are filled for violations and for the readers of cells. */
    bool has_footprint;
    VEC(Use) uses;
    Requirement requirement; /* of a link; empty when no edit of a value can satisfy it */
    Field place;             /* where a finding points; the attribute may be NULL */

    /* These are filled for violations. */
    Infringement infringement;
    bool wants_removal;
    VEC(Cause) causes;
};

typedef struct Validation {
    Model *model;
    Linker *linker;
    Arena *arena;
    Instances violations; /* by rule, then in the order of the files */
    size_t instances_checked, preexisting;
    Map instances, cells, ignores;
    size_t instance_count;
    const bool *is_path; /* by attribute */
} Validation;

typedef enum Coverage {
    COVER_BUNDLE,
    COVER_UNTIL_REJECTION, /* the same, but it stops at an error that nothing can repair */
    COVER_EVERYTHING,
    COVER_NOTHING,
} Coverage;

/* NULL when a limit is passed. */
Validation *validate(Model *model, Coverage coverage);
/* Likewise for a model that was built from that of `earlier`, whose work it may use again. */
Validation *validate_completed(Model *model, const Validation *earlier);

/* The rule's instances for an entity, one for each unit where that matters. Each is evaluated once. */
Instances validation_instances(Validation *validation, const Rule *rule, const Entity *entity);
void instance_find_footprint(Validation *validation, Instance *instance);
void instance_find_causes(Validation *validation, Instance *instance);
/* With the overlay's values in place of the head's. */
bool instance_holds(Validation *validation, const Instance *instance, const Overlay *overlay);
View instance_view(const Validation *validation, const Instance *instance);

/* The entities that each of an invariant's routes reaches, in the order of its `reads`. */
Entities *invariant_reach(View *view, const Formula *invariant, const Entity *self);
/* The entities from which the last step of one of those routes is taken. */
const Entities *reach_before(const Formula *formula, const Entities *reach, size_t read,
                             const Entities *only_self);

Cell *validation_cell(Validation *validation, Field field);
/* The instances that read the cell and bind an edit of it: errors that hold or that the change broke. */
const Instances *cell_readers(Validation *validation, Cell *cell);

static inline bool cell_is_editable(const Cell *cell) {
    return !cell->is_frozen && !cell->is_fixed;
}

/* Whether the attributes that read the cell allow the value. */
bool cell_allows(const Cell *cell, Sort sort, Value value);
void overlay_set(Arena *arena, Overlay *overlay, const Cell *cell, Str text);

#endif
