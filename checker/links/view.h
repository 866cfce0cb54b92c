/* Evaluating and navigating in one revision, as one unit sees it. Everything is worked out on demand and
 * kept, so a linker belongs to one thread. A limit that is passed sets the model's error. */
#ifndef KNOCKON_LINKS_VIEW_H
#define KNOCKON_LINKS_VIEW_H

#include "model/model.h"

/* A deployment unit. One whose root is in both revisions is one object. */
typedef struct Unit Unit;
typedef struct PointerCache PointerCache;
typedef struct View View;
typedef struct Linker Linker;

/* The one way back up in this folder. Resolving a link evaluates its conditions, which may navigate other
 * links, so the recursion is real. linker.c, which stands above everything else here, fills this in. */
typedef struct Resolver {
    struct Binding (*bind)(View *view, const Link *link, const Entity *source);
    Entities (*targets)(View *view, const Link *link, const Entity *source);
    Entities (*referrers)(View *view, const Link *link, const Entity *target);
    Entities (*inverse)(View *view, const Link *link, const Entity *target);
    Str (*deployed_text)(Linker *linker, Field field, Revision revision);
} Resolver;

struct Linker {
    Resolver resolver;
    Model *model;
    const struct Linker *earlier; /* that of the model which this one was built from, or NULL */

    /* The model's arena owns these. */
    struct Units *units;
    struct Copies *copies; /* NULL while every document is deployed as it is written */
    Map folders;
    size_t allowance; /* the bytes that `arena` may hold before it is worth freeing */

    /* All the rest lies in this arena, and lasts until linker_forget. */
    Arena *arena;
    PointerCache *pointers;
    Map bindings, referrers, fragments, indexes, regions, whole_targets, taken_names;
    Map unit_lists, affixes, joined;      /* of links/units.h, by lists of inclusions */
    Map swept, bound;                     /* of links/sources.h */
    Map charts, words;                    /* of links/helm/charts.h and links/helm/templates.h */
    bool has_looked_for_links, has_links; /* symbolic ones */
    const Link **first_alike;             /* by rule */
    size_t *steps;                        /* of evaluation, by rule */
};

/* Values that stand in for those of some fields: a Field's bytes map to a Str. */
typedef Map Overlay;

/* One revision as one unit sees it. */
struct View {
    Linker *linker;
    Revision revision;
    const Unit *unit; /* NULL for all that hold the entity at hand */
    const Overlay *overlay;
    bool is_doubtful; /* set once a navigation rests on a weak guess */
};

Str view_text(const View *view, Field field);
/* The evaluator's two MemberReaders, with a View as their context. The second is @pre: it reads the base, and
 * gives each entity that still exists as the head has it. */
Value view_read(void *context, Arena *scratch, const Entity *entity, const Member *member);
Value view_read_previous(void *context, Arena *scratch, const Entity *entity, const Member *member);
/* The result lives in `arena`. `rule`, unless NULL, is the one to blame for a limit. */
Value view_evaluate(View *view, Arena *arena, const Rule *rule, const Formula *formula, const Entity *self);
/* Whether the condition is true, as opposed to false or undefined. */
bool view_test(View *view, const Rule *rule, const Formula *condition, const Entity *self);
/* The entities that a formula gives, in the linker's arena. */
Entities view_entities(View *view, const Rule *rule, const Formula *formula, const Entity *self);

/* Where one step leads. The list must not be changed; it may live in `arena`. */
Entities view_navigate(View *view, Arena *arena, const Member *step, const Entity *from);
Entities view_targets(View *view, const Link *link, const Entity *source);
/* Unlike the step back along a link, this has every form in which units deploy a source. */
Entities view_referrers(View *view, const Link *link, const Entity *target);

/* Walks routes backwards, to find the entities from which they lead somewhere. */
typedef struct Backtrack {
    Linker *linker;
    Revision revision;
    Arena *arena; /* for what follows; NULL for the linker's */
    Map visited;
    Entities origins;
} Backtrack;

/* Adds the entities from which `route` can lead to `entity`. */
void backtrack(Backtrack *walk, const Route *route, const Entity *entity);

#endif
