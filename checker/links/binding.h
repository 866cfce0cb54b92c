/* Links that remember: what became of one reference in one unit. */
#ifndef KNOCKON_LINKS_BINDING_H
#define KNOCKON_LINKS_BINDING_H

#include "links/search.h"

typedef enum BindingState {
    BINDING_NONE, /* the link does not apply, or too little is known */
    BINDING_HOLDS,
    BINDING_DANGLING,   /* it had no target before the change either */
    BINDING_NEW,        /* a new reference without a target */
    BINDING_FOLLOWS,    /* its target changed, and the reference can follow */
    BINDING_PERHAPS,    /* the same, on thin evidence that it is the same target */
    BINDING_DIVERGES,   /* its targets changed in different ways */
    BINDING_DELETED,    /* its target is gone, or can no longer be named from here */
    BINDING_DROPPED,    /* its target left the unit */
    BINDING_REDIRECTED, /* the author changed the reference to something that is not there */
} BindingState;

/* The follower must read as the leader's value between a prefix and a suffix. Without a leader, it is the
 * prefix. */
typedef struct Equation {
    Field follower, leader;
    Str prefix, suffix;
    bool may_edit;
    Speller *spell; /* unless NULL, it escapes the leader's value */
} Equation;

typedef VEC(Equation) Equations;

/* A link holds when all the equations of one alternative do. There is one for each target. */
typedef VEC(Equations) Requirement;

typedef struct PointerClaims PointerClaims;

typedef struct Binding {
    BindingState state;
    bool is_weak;          /* it rests on a guess that can give only a warning */
    Entities targets;      /* those that match; when none does, what the base's targets became */
    Entities lost;         /* the base's targets, when it is broken */
    Signs identity;        /* the weakest evidence that a target is the one of the base */
    const Entity *renamed; /* what that evidence is about, when it is a thin rename */
    Str reason;            /* of a guess, where the usual words do not fit: "if ..." */
    bool is_unreachable;   /* its target moved to where it cannot be named */
    Signs signs;           /* what a package's link has seen for and against the reference itself */
    const char *note;      /* why it cannot follow, or why it is grave, where the usual words do not fit */
    Search search;
    const PointerClaims *claims; /* what the steps of a pointer must say */
} Binding;

/* In the base, the state is one of the first three. */
const Binding *link_binding(Linker *linker, const Link *link, const Entity *source, Revision revision,
                            const Unit *unit);

/* Notes the evidence for one target of a binding that follows. Thin evidence makes it BINDING_PERHAPS. */
void binding_weigh_identity(const Linker *linker, Binding *binding, Signs signs);

typedef enum Obstacle {
    OBSTACLE_NONE,
    OBSTACLE_UNKNOWN,   /* a value of the target is a placeholder */
    OBSTACLE_MISSING,   /* the target lacks what the reference would have to name */
    OBSTACLE_REFERENCE, /* the reference itself asks for something new */
} Obstacle;

/* What it takes for a source in the head to name a target in the head. */
Obstacle link_equations(const View *view, const Link *link, const Entity *source, const Entity *target,
                        Equations *equations);

/* The text that the follower must have when the leader has this one. */
Str equation_spelling(Arena *arena, const Equation *equation, Str text);
/* The text that the follower must have. Absent when the leader has none. */
Str equation_wanted(const View *view, const Equation *equation);
bool equation_holds(const View *view, const Equation *equation);

/* The fields that make up a reference. */
Fields link_reference_fields(Linker *linker, const Link *link, const Entity *source);

#endif
