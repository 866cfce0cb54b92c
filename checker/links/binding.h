/* Links that remember: what became of one reference in one unit. */
#ifndef KNOCKON_LINKS_BINDING_H
#define KNOCKON_LINKS_BINDING_H

#include "links/equation.h"
#include "proof/signs.h"

typedef enum BindingState {
    BINDING_NONE, /* the link does not apply, or too little is known */
    BINDING_HOLDS,
    BINDING_DANGLING,   /* it had no target before the change either */
    BINDING_NEW,        /* a new reference without a target */
    BINDING_FOLLOWS,    /* its target changed, and the reference can follow */
    BINDING_PERHAPS,    /* the same, but it is only a guess that this is the same target */
    BINDING_DIVERGES,   /* its targets changed in different ways */
    BINDING_DELETED,    /* its target is gone, or can no longer be named from here */
    BINDING_DROPPED,    /* its target left the unit */
    BINDING_REDIRECTED, /* the author changed the reference to something that is not there */
} BindingState;

typedef struct PointerClaims PointerClaims;

typedef struct Binding {
    BindingState state;
    bool is_weak;          /* it rests on a guess that can give only a warning */
    Entities targets;      /* those that match; when none does, what the base's targets became */
    Entities lost;         /* the base's targets, when it is broken */
    Signs identity;        /* the doubts that a target is the one of the base */
    const Entity *renamed; /* what they are about, when that is a rename */
    Str reason;            /* of a guess, where the usual words do not fit: "if ..." */
    bool is_unreachable;   /* its target moved to where it cannot be named */
    Signs signs;           /* what a chart's link has seen for and against the reference itself */
    const char *note;      /* why it cannot follow, or why it is grave, where the usual words do not fit */
    Search search;
    const PointerClaims *claims; /* what the steps of a pointer must say */
} Binding;

/* In the base, the state is one of the first three. */
const Binding *link_binding(Linker *linker, const Link *link, const Entity *source, Revision revision,
                            const Unit *unit);

/* Whether link_binding is still working it out, further up the stack. It is empty then. */
bool binding_is_in_progress(const Binding *binding);

/* Notes the signs for one target of a binding that follows. A guess makes it BINDING_PERHAPS. */
void binding_weigh_identity(const Linker *linker, Binding *binding, Signs signs);

/* Whether it has lost targets, and none of them lay in the folder. */
bool binding_lost_only_outside(const Binding *binding, Str folder);

#endif
