#include "links/pointer/link.h"

#include "links/family.h"
#include "links/pointer/indexes.h"
#include "links/pointer/move.h"
#include "links/pointer/replay.h"
#include "links/pointer/steps.h"
#include "model/renames.h"

/* One step must say this name, which it finds in this branch unless that is NULL. */
typedef struct Claim {
    size_t depth;
    Str name;
    Branch *branch;
} Claim;

typedef VEC(Claim) Claims;

struct PointerClaims {
    Legs legs;
    Claims all;
    Equation whole; /* takes their place when the file changes too; otherwise it has no follower */
};

/* A pointer in one revision. */
typedef struct Side {
    View view;
    const Entity *source; /* NULL when the link does not apply there */
    Legs legs;
    Entities containers;
} Side;

typedef struct Trial {
    const Link *link;
    Arena *arena;
    Outline *outline;
    Side old, now;
    bool is_rewritten; /* the author changed the pointer */
} Trial;

/* What became of the pointer in one of the entities that it starts from. */
typedef struct Outcome {
    BindingState state;
    Claims claims;
    Entities changes;
    uint64_t demands;             /* a hash of the edits that following would take */
    bool resolves;                /* as it stands, though perhaps to something else */
    const Entity *guessed_rename; /* a key or an item of the head on the way, or NULL */
} Outcome;

static Side side_of(View view, const Link *link, const Entity *source) {
    Side side = {.view = view};
    if (source && pointer_legs(&side.view, link, source, &side.legs)) {
        side.source = source;
        side.containers = view_entities(&side.view, link->rule, link->within, source);
    }
    return side;
}

/* A layer that cannot be looked into may hold anything, so then there are no roots at all. */
static Branches roots_of(const Trial *trial, Side *side, const Entity *container) {
    const Link *link = trial->link;
    const Entities layers = view_family(&side->view, container);
    Branches all = {0};
    VEC_EACH (layer, &layers) {
        const Branches roots = outline_roots(trial->outline, *layer);
        if (!roots.count || (link->target && !view_test(&side->view, link->rule, link->target, *layer))) {
            return (Branches){0};
        }
        VEC_EACH (root, &roots) {
            VEC_PUSH(trial->arena, &all, *root);
        }
    }
    return all;
}

static Walk walk_in(const Trial *trial, Side *side, const Entity *container) {
    return pointer_walk(trial->outline, trial->link, &side->legs, roots_of(trial, side, container));
}

static void claim_the_rest(const Trial *trial, size_t from, Claims *claims) {
    for (size_t depth = from; depth < trial->now.legs.count; depth++) {
        VEC_PUSH(trial->arena, claims, (Claim){depth, trial->now.legs.items[depth].step.name, NULL});
    }
}

static Outcome holding(const Trial *trial, const Walk *walk) {
    Outcome outcome = {.state = BINDING_HOLDS, .resolves = true};
    VEC_EACH (end, &walk->ends) {
        const Branches way = branch_way(trial->arena, *end);
        for (size_t depth = 0; depth < way.count; depth++) {
            VEC_PUSH(trial->arena, &outcome.claims,
                     (Claim){depth, trial->now.legs.items[depth].step.name, way.items[depth]});
        }
    }
    claim_the_rest(trial, walk->depth, &outcome.claims);
    return outcome;
}

static BindingState state_of_demand(const Trial *trial, size_t depth, Str name) {
    const Leg *leg = &trial->now.legs.items[depth];
    if (depth >= trial->old.legs.count ||
        !str_equal(leg->step.name, trial->old.legs.items[depth].step.name)) {
        return BINDING_REDIRECTED;
    }
    if (!leg->step.spell(trial->arena, name).data) {
        return BINDING_DELETED;
    }
    return leg->is_entangled ? BINDING_DIVERGES : BINDING_FOLLOWS;
}

static Outcome outcome_of_replay(const Trial *trial, const Replay *replay, bool is_loose) {
    Outcome outcome = {.state = BINDING_HOLDS, .changes = replay->changes};
    for (size_t depth = 0; depth < replay->way.count; depth++) {
        const Leg *leg = &trial->now.legs.items[depth];
        Branch *branch = replay->way.items[depth];
        const bool is_unsure_index = is_loose && leg->step.kind == STEP_NAME && !branch->spot.key;
        const Str name = is_unsure_index ? leg->step.name : replay->names.items[depth];
        VEC_PUSH(trial->arena, &outcome.claims, (Claim){depth, name, branch});
        if (str_equal(name, leg->step.name) || leg->is_delegated) {
            continue;
        }
        outcome.demands = hash_mix(outcome.demands, hash_mix(depth, str_hash(name)));
        if (outcome.state == BINDING_HOLDS || outcome.state == BINDING_FOLLOWS) {
            outcome.state = state_of_demand(trial, depth, name);
        }
    }
    claim_the_rest(trial, replay->way.count, &outcome.claims);
    if (replay->is_lost) {
        outcome.state = trial->is_rewritten ? BINDING_REDIRECTED : BINDING_DELETED;
    }
    return outcome;
}

static Branch *successor_of_root(const Trial *trial, const Branch *end) {
    while (end->parent) {
        end = end->parent;
    }
    const Branches old = outline_roots(trial->outline, end->root);
    const Branches new = entity_counterpart(end->root)
                             ? outline_roots(trial->outline, entity_counterpart(end->root))
                             : (Branches){0};
    for (size_t i = 0; i < old.count && i < new.count; i++) {
        if (old.items[i] == end) {
            return new.items[i];
        }
    }
    return NULL;
}

static Outcome retrace(const Trial *trial, const Walk *before, const Walk *now, Branch *end) {
    Branch *root = successor_of_root(trial, end);
    Outcome outcome = {.state = BINDING_DELETED};
    if (!root) {
        VEC_PUSH(trial->arena, &outcome.changes, end->root);
        return now->resolves ? holding(trial, now) : outcome;
    }
    const bool is_loose = before->is_loose || now->is_loose;
    const Replay replay =
        pointer_replay(trial->outline, trial->link->pointer, &trial->old.legs, &trial->now.legs, end, root);
    const bool hits_another_item = replay.is_displaced && !is_loose;
    if (replay.is_lost && now->resolves && !hits_another_item) {
        return holding(trial, now);
    }
    return outcome_of_replay(trial, &replay, is_loose);
}

/* Behind a "*" or in several layers there are several ways. One that leads on is enough. */
static Outcome retrace_all(const Trial *trial, const Walk *before, const Walk *now) {
    Outcome best = retrace(trial, before, now, before->ends.items[0]);
    for (size_t i = 1; i < before->ends.count; i++) {
        const Outcome other = retrace(trial, before, now, before->ends.items[i]);
        const bool is_better = other.state == BINDING_FOLLOWS
                                   ? best.state != BINDING_DIVERGES
                                   : other.state == BINDING_HOLDS && best.state == BINDING_DELETED;
        if (other.state == BINDING_FOLLOWS && best.state == BINDING_FOLLOWS &&
            other.demands != best.demands) {
            best.state = BINDING_DIVERGES;
        } else if (is_better) {
            best = other;
        }
    }
    best.resolves = now->resolves;
    return best;
}

/* Of a pointer that does not resolve, and has no way in the base to remember. */
static BindingState state_without_memory(const Trial *trial, const Entity *container) {
    const Entity *source = trial->now.source;
    if (trial->now.view.revision == BASE) {
        return BINDING_DANGLING;
    }
    if (!entity_counterpart(source)) {
        return entity_has_skipped_counterpart_file(source) ? BINDING_NONE : BINDING_NEW;
    }
    const bool is_new_here = !entities_contain(&trial->old.containers, entity_counterpart(container));
    const View *base = &trial->old.view;
    const bool held =
        link_binding(base->linker, trial->link, entity_counterpart(source), BASE, base->unit)->state ==
        BINDING_HOLDS;
    if (held && (is_new_here || trial->is_rewritten)) {
        return BINDING_REDIRECTED;
    }
    return trial->is_rewritten ? BINDING_NEW : BINDING_DANGLING;
}

static void note_guessed_renames(const Trial *trial, Outcome *outcome) {
    VEC_EACH (old, &outcome->changes) {
        const Entity *new = entity_counterpart(*old);
        if (new &&rename_signs(trial->now.view.linker->model, new)) {
            outcome->guessed_rename = new;
        }
    }
}

static bool list_was_made_to_fit(const Trial *trial) {
    return trial->old.source &&
           indexes_were_made_to_fit(trial->now.view, trial->link, trial->now.source, &trial->now.legs);
}

static Outcome judge_in(Trial *trial, const Entity *container) {
    const Walk now = walk_in(trial, &trial->now, container);
    if (now.is_unknown) {
        return (Outcome){.state = BINDING_NONE};
    }
    const bool was_here = entities_contain(&trial->old.containers, entity_counterpart(container));
    const Walk before = was_here ? walk_in(trial, &trial->old, entity_counterpart(container)) : (Walk){0};
    const bool is_as_before = now.depth >= before.depth && !legs_take_an_index(&trial->now.legs);
    if (now.resolves &&
        (!before.resolves || trial->is_rewritten || is_as_before || list_was_made_to_fit(trial))) {
        return holding(trial, &now);
    }
    if (!before.resolves || (trial->is_rewritten && trial->old.legs.count != trial->now.legs.count)) {
        return (Outcome){.state = state_without_memory(trial, container)};
    }
    Outcome outcome = retrace_all(trial, &before, &now);
    note_guessed_renames(trial, &outcome);
    return outcome;
}

static bool is_broken(BindingState state) {
    return state != BINDING_NONE && state != BINDING_HOLDS && state != BINDING_FOLLOWS;
}

static void absorb(Arena *arena, Outcome *all, const Outcome *one) {
    VEC_EACH (claim, &one->claims) {
        VEC_PUSH(arena, &all->claims, *claim);
    }
    VEC_EACH (change, &one->changes) {
        VEC_PUSH(arena, &all->changes, *change);
    }
    all->resolves &= one->resolves;
    if (one->guessed_rename) {
        all->guessed_rename = one->guessed_rename;
    }
    if (is_broken(all->state) || is_broken(one->state)) {
        const bool is_news =
            is_broken(one->state) && (!is_broken(all->state) || all->state == BINDING_DANGLING);
        all->state = is_news ? one->state : all->state;
    } else if (all->demands != one->demands) {
        all->state = BINDING_DIVERGES;
    }
}

/* The pointer has to hold in each entity that it starts from. */
static Outcome judge(Trial *trial, Entities *targets) {
    Outcome all = {.state = BINDING_NONE};
    VEC_EACH (container, &trial->now.containers) {
        const Outcome one = judge_in(trial, *container);
        if (one.state == BINDING_HOLDS || one.state == BINDING_FOLLOWS) {
            VEC_PUSH(trial->arena, targets, *container);
        }
        if (all.state == BINDING_NONE) {
            all = one;
        } else if (one.state != BINDING_NONE) {
            absorb(trial->arena, &all, &one);
        }
    }
    return all;
}

static bool reads_step(const Link *other, const Entity *source, const Reading *pointer, const Leg *leg) {
    const Reading *name = field_reading((Field){source, other->match.items[0].from});
    return name->site == SITE_PART && name->node == pointer->node &&
           name->offset == pointer->offset + leg->step.part.start &&
           name->length == leg->step.part.end - leg->step.part.start;
}

/* A step that another link matches by name is left to that link, so that one cause gives one finding. False
 * when such a link is broken. */
static bool delegate_steps(Trial *trial) {
    const Entity *source = trial->now.source;
    const View *view = &trial->now.view;
    const Reading *pointer = field_reading((Field){source, trial->link->pointer->attribute});
    VEC_EACH (rule, &view->linker->model->rules->rules) {
        const Link *other = (*rule)->link;
        if (!other || other->from != source->type || !other->match.count || !(*rule)->is_listed) {
            continue;
        }
        VEC_EACH (leg, &trial->now.legs) {
            const BindingState state =
                reads_step(other, source, pointer, leg)
                    ? link_binding(view->linker, other, source, view->revision, view->unit)->state
                    : BINDING_NONE;
            if (is_broken(state)) {
                return false;
            }
            leg->is_delegated |= state != BINDING_NONE;
        }
    }
    return true;
}

/* The pointers that wrote to the same target in the base, and that the author changed or removed. */
static Entities changed_writers(Trial *trial) {
    const Formula *formula = trial->link->pointer->others;
    const Entities others = formula && trial->old.source ? view_entities(&trial->old.view, trial->link->rule,
                                                                         formula, trial->old.source)
                                                         : (Entities){0};
    Entities changed = {0};
    VEC_EACH (other, &others) {
        if (entities_contain(&trial->old.view.linker->model->changed[BASE], *other)) {
            VEC_PUSH(trial->arena, &changed, *other);
        }
    }
    return changed;
}

/* A pointer that does its job as it stands loses nothing by a rename that is only a guess. */
static void allow_for_guessed_rename(const Linker *linker, const Outcome *outcome, Binding *binding) {
    if (binding->state == BINDING_FOLLOWS) {
        binding->renamed = outcome->guessed_rename;
        binding_weigh_identity(linker, binding, SIGN_GUESSED | sign_if(outcome->resolves, SIGN_MAY_DANGLE));
    } else if (binding->state == BINDING_DIVERGES) {
        binding->state = outcome->resolves ? BINDING_NONE : BINDING_DELETED;
    }
}

static Binding binding_in_place(Trial *trial) {
    Binding binding = {.search = {.containers = trial->now.containers}};
    const Outcome outcome = judge(trial, &binding.targets);
    const PointerClaims claims = {.legs = trial->now.legs, .all = outcome.claims};
    binding.state = outcome.state;
    binding.is_weak = trial->now.view.is_doubtful;
    binding.claims = arena_copy(trial->arena, &claims, sizeof claims);
    binding.lost = outcome.changes;
    if (outcome.state == BINDING_DELETED && !outcome.changes.count) {
        binding.lost = changed_writers(trial);
    }
    if (outcome.state == BINDING_DELETED && outcome.resolves) {
        binding.note = "the item that it meant is gone, and it now leads to another";
    }
    if (is_broken(outcome.state)) {
        binding.targets.count = 0;
    }
    if (outcome.guessed_rename) {
        allow_for_guessed_rename(trial->now.view.linker, &outcome, &binding);
    }
    return binding;
}

static Binding binding_after_move(Linker *linker, const Link *link, const Entity *source, const Move *move) {
    const PointerClaims claims = {
        .whole = {.follower = pointer_reference_field(linker, link, source, move->predecessor),
                  .prefix = move->reference,
                  .may_edit = true}};
    Binding binding = {.state = BINDING_FOLLOWS, .claims = arena_copy(linker->arena, &claims, sizeof claims)};
    VEC_PUSH(linker->arena, &binding.targets, move->file);
    if (move->cause) {
        VEC_PUSH(linker->arena, &binding.lost, move->cause);
    }
    if (!move->is_sure) {
        binding.reason =
            str_format(linker->arena, "if its target moved to %.*s", STR_ARG(move->file->file->source->path));
        binding_weigh_identity(linker, &binding, SIGN_GUESSED);
    }
    return binding;
}

Binding pointer_binding(View *view, const Link *link, const Entity *source) {
    Linker *linker = view->linker;
    Trial trial = {link, linker->arena, &pointer_cache(linker)->outline, .now = side_of(*view, link, source)};
    if (!trial.now.source) {
        return (Binding){.state = BINDING_NONE};
    }
    if (view->revision == HEAD) {
        const View base = {.linker = linker, .revision = BASE, .unit = view->unit};
        trial.old = side_of(base, link, entity_counterpart(source));
        trial.is_rewritten = field_is_changed((Field){source, link->pointer->attribute});
    }
    const bool is_judged_here = trial.now.containers.count && delegate_steps(&trial);
    const Binding binding = is_judged_here ? binding_in_place(&trial) : (Binding){.state = BINDING_NONE};
    const bool may_have_moved =
        view->revision == HEAD && link->pointer->file && (!is_judged_here || is_broken(binding.state));
    const Move move = may_have_moved ? pointer_move(linker, link, source) : (Move){0};
    return move.file ? binding_after_move(linker, link, source, &move) : binding;
}

/* Where a rule reads the name, the step follows that cell, and so also an edit of it. */
static Equation equation_of(Linker *linker, const Leg *leg, Field step, const Claim *claim) {
    Outline *outline = &pointer_cache(linker)->outline;
    const Spot name = claim->branch ? leg_name_in(outline, leg, claim->branch) : (Spot){0};
    const Field leader = name.node ? branch_field(outline, claim->branch, &name) : (Field){0};
    const Str spelled = leg->step.spell(linker->arena, claim->name);
    const Str wanted = str_equal(claim->name, leg->step.name) ? field_text(step) : spelled;
    if (leader.entity && str_equal(field_text(leader), claim->name) && str_equal(spelled, wanted)) {
        return (Equation){.follower = step, .leader = leader, .may_edit = true, .spell = leg->step.spell};
    }
    return (Equation){.follower = step, .prefix = wanted, .may_edit = true};
}

/* [name=web] goes on finding "web-v2", and so that item does not keep the step from following another. */
static bool is_found_by_part(Linker *linker, const Leg *leg, const Claim *claim) {
    const bool is_search = claim->branch && leg->is_search && leg->step.kind == STEP_SELECT;
    const Spot name =
        is_search ? leg_name_in(&pointer_cache(linker)->outline, leg, claim->branch) : (Spot){0};
    return name.node && !str_equal(node_text(name.node), claim->name);
}

Obstacle pointer_equations(const View *view, const Link *link, const Entity *source, Equations *equations) {
    const PointerClaims *claims = link_binding(view->linker, link, source, HEAD, view->unit)->claims;
    if (claims->whole.follower.entity) {
        VEC_PUSH(view->linker->arena, equations, claims->whole);
    }
    VEC_EACH (claim, &claims->all) {
        const Leg *leg = &claims->legs.items[claim->depth];
        if (!leg->is_delegated && !is_found_by_part(view->linker, leg, claim)) {
            const Field step = pointer_step_field(view->linker, link, source, claim->depth);
            VEC_PUSH(view->linker->arena, equations, equation_of(view->linker, leg, step, claim));
        }
    }
    return OBSTACLE_NONE;
}
