/* Instances of rules, the cells that they read, and the state of one validation. The model's arena owns
 * everything, and a limit that is passed sets the model's error. */
#ifndef KNOCKON_VALIDATE_INSTANCE_H
#define KNOCKON_VALIDATE_INSTANCE_H

#include "links/binding.h"
#include "proof/weigh.h"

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

/* An item to add to the list that has `beside`. */
typedef struct NewItem {
    Field beside;
    Str text;
} NewItem;

/* One rule applied to one entity of the head, in one unit. */
struct Instance {
    const Rule *rule;
    const Entity *entity;
    const Unit *unit;
    Standing standing;
    bool is_error;          /* breaking it is more than a warning */
    const Binding *binding; /* of a link */
    Signs signs;            /* when it does not hold */
    Remedy remedy;
    const Entity *renamed;        /* the one whose rename is a guess */
    const Entity *suggested;      /* a "did you mean" */
    const SourceFile *spelled_in; /* an unread file that spells out its missing target */

    /* These are filled for violations and for the readers of cells. */
    bool has_footprint;
    VEC(Use) uses;
    Requirement requirement; /* of a link; empty when no edit of a value can satisfy it */
    Equations guess;         /* what would repair it, as a guess */
    Field place;             /* where a finding points; the attribute may be NULL */

    /* These are filled for violations. */
    Infringement infringement;
    bool wants_removal;
    NewItem new_item; /* its text is absent without one */
    size_t unlisted;  /* how many more like it are not reported */
    VEC(Cause) causes;
};

typedef struct Validation {
    Model *model;
    const struct Validation *earlier; /* of the change without knockon's edits, or NULL */
    Linker *linker;
    const bool *is_path; /* by attribute */
    Map tallies;
    size_t instance_count, instances_checked, preexisting;

    Arena *arena;         /* the linker's, which owns all the rest */
    Instances violations; /* by rule, then in the order of the files */
    Map instances, cells, searched, ignores, knowledge, repeated_places, inferred_places, collections,
        unread_parts, script_lines;
    const bool *is_known; /* by attribute */
} Validation;

/* A new instance that has not been judged. */
Instance *instance_new(Validation *validation, const Rule *rule, const Entity *entity, const Unit *unit);
View instance_view(const Validation *validation, const Instance *instance);
/* Whether its rule is a pack's, and the settings have not made that an error. */
bool instance_is_left_to_packs(const Instance *instance);
/* Whether the author wrote its reference, new or over another, and it leads nowhere. */
static inline bool instance_was_written_anew(const Instance *instance) {
    return instance->binding->state == BINDING_NEW || instance->binding->state == BINDING_REDIRECTED;
}

/* Weighs the signs about an instance that does not hold, and sets its standing and its remedy. */
void instance_rule_on(const Validation *validation, Instance *instance, Breach breach);

bool invariant_is_violated(View *view, const Rule *rule, const Entity *entity);
/* With the overlay's values in place of the head's. */
bool instance_holds(Validation *validation, const Instance *instance, const Overlay *overlay);

#endif
