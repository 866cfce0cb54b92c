#include "adjust/minimize.h"

/* Nearer values are a nicety, so they get a bounded amount of work. Unlike a time, it is the same on every
 * run. */
enum { DISTANCE_EFFORT = 2000000, DISTANCE_ROUNDS = 100 };

static Z3_ast at_most_edits(const Session *session, size_t most) {
    const TermList *edits = &session->edits;
    return most >= edits->count
               ? session->terms->yes
               : session->terms->api.mk_atmost(session->terms->context, (unsigned)edits->count, edits->items,
                                               (unsigned)most);
}

/* Halves its way to the fewest edits on the session's grain. False when time runs out. */
static bool bisect_edits(Session *session, size_t least) {
    const TermList assumptions =
        session_assume(session, &session->group->constraints, &session->group->cells);
    while (least < session->edit_count) {
        const size_t most = least + (session->edit_count - 1 - least) / 2;
        const Answer answer = session_check(session, &assumptions, at_most_edits(session, most));
        if (answer == ANSWER_UNKNOWN) {
            return false;
        }
        if (answer == ANSWER_NO) {
            least = most + 1;
        }
    }
    return true;
}

/* Whether fewer edits would do on this grain. Nothing of the session changes. */
static Answer takes_fewer_on(Session *session, Grain grain) {
    const Grain own = session->grain;
    session->grain = grain;
    const TermList assumptions =
        session_assume(session, &session->group->constraints, &session->group->cells);
    session->grain = own;
    return session_ask(session, &assumptions, at_most_edits(session, session->edit_count - 1));
}

/* `2a + 3b = 6` from 1 and 1 takes two edits in whole numbers, and one with a = 1.5. */
static bool prove_fewest(Session *session, size_t least) {
    for (Grain grain = session->grain; grain <= GRAIN_FINEST; grain++) {
        const Grain coarser = session->grain;
        const size_t before = session->edit_count;
        session->grain = grain;
        const bool is_finished = bisect_edits(session, least);
        if (session->edit_count == before) {
            session->grain = coarser;
        }
        if (!is_finished || session->edit_count <= least || !session_has_grain(session)) {
            return is_finished;
        }
        const Answer with_any_number = takes_fewer_on(session, GRAIN_ANY);
        if (with_any_number != ANSWER_YES) {
            return with_any_number == ANSWER_NO;
        }
    }
    return takes_fewer_on(session, GRAIN_WRITABLE) == ANSWER_NO;
}

bool minimize_edits(Session *session, size_t least) {
    if (least == 0) {
        least = 1; // The change is broken as it stands.
    }
    // The groups that follow need time too.
    session->deadline = (solver_now() + session->solver->deadline) / 2;
    const bool is_proved = prove_fewest(session, least);
    session->deadline = session->solver->deadline;
    return is_proved && (session->has_all_strings || session->edit_count == least);
}

/* A lone value usually stops at one that it is compared with, so trying the nearest of those saves the
 * halving. */
static void try_nearest_landmark(Session *session, const TermList *assumptions) {
    const Variable *variable = session->variables;
    if (session->group->cells.count != 1 || !variable->scale || variable->old.kind != VALUE_NUMBER) {
        return;
    }
    Number best = session->values[0].number;
    VEC_EACH (landmark, &scale_root(variable->scale)->landmarks) {
        const Number gap = number_abs(number_subtract(*landmark, variable->old.number));
        const bool is_nearer =
            gap.numerator && number_compare(gap, number_abs(number_subtract(best, variable->old.number))) < 0;
        if (is_nearer) {
            best = *landmark;
        }
    }
    if (number_compare(best, session->values[0].number) != 0) {
        session_check(session, assumptions,
                      term_equal(session->terms, variable->term,
                                 term_number(session->terms, best, session->terms->real)));
    }
}

/* Enough to tell the distances on the session's grain apart, as far as 64 bits go. */
static int64_t parts_of_a_step(const Session *session) {
    enum { PARTS_PER_THREE_PLACES = 1024 };
    const double most = (double)INT64_MAX / 4 / PARTS_PER_THREE_PLACES;
    int64_t parts = 1;
    for (Grain places = 0; places < session->grain && (session->rough_distance + 1) * (double)parts < most;
         places += 3) {
        parts *= PARTS_PER_THREE_PLACES;
    }
    return parts;
}

void minimize_distance(Session *session, const Indexes *cells, size_t most_edits) {
    const Terms *terms = session->terms;
    const TermList assumptions = session_assume(session, &session->group->constraints, cells);
    Z3_ast few = at_most_edits(session, most_edits);
    session->effort = session->group->cells.count > 1 ? DISTANCE_EFFORT : 0;
    try_nearest_landmark(session, &assumptions);
    const int64_t parts = parts_of_a_step(session);
    // Each round asks whether anything is nearer at all, and then halves what is left, counted in those
    // parts.
    double too_near = 0;
    for (size_t round = 0; round < DISTANCE_ROUNDS; round++) {
        Z3_ast nearer = term_less(terms, session->distance, session->reached_distance);
        if (session_check(session, &assumptions, term_and(terms, few, nearer)) != ANSWER_YES) {
            break;
        }
        const int64_t middle = (int64_t)((too_near + session->rough_distance * (double)parts) / 2);
        Z3_ast most =
            term_number(terms, number_divide(number_from(middle), number_from(parts)), terms->integer);
        Z3_ast near = term_and(terms, few, term_at_most(terms, session->distance, most));
        if ((double)middle > too_near && session_check(session, &assumptions, near) != ANSWER_YES) {
            too_near = (double)middle;
        }
    }
    session->effort = 0;
}

static bool list_holds(const TermList *list, Z3_ast term) {
    VEC_EACH (item, list) {
        if (*item == term) {
            return true;
        }
    }
    return false;
}

/* Z3's core may hold more than it needs, so each member is left out in turn. */
static TermList shrink_core(Session *session, TermList core) {
    enum { MOST_TO_SHRINK = 50 };
    if (core.count > MOST_TO_SHRINK) {
        return core;
    }
    session->effort = DISTANCE_EFFORT;
    for (size_t i = core.count; i-- > 0;) {
        Z3_ast member = core.items[i];
        core.items[i] = core.items[--core.count];
        if (session_ask(session, &core, NULL) != ANSWER_NO) {
            core.items[core.count++] = core.items[i];
            core.items[i] = member;
        }
    }
    session->effort = 0;
    return core;
}

void explain_conflict(Session *session, GroupPlan *plan) {
    Arena *arena = session->problem->validation->arena;
    const Group *group = session->group;
    const TermList core = shrink_core(session, session_core(session));
    for (size_t i = 0; i < group->constraints.count; i++) {
        if (list_holds(&core, session->switches.items[i])) {
            VEC_PUSH(arena, &plan->conflict,
                     session->problem->constraints.items[group->constraints.items[i]]);
        }
    }
    for (size_t i = 0; i < group->cells.count; i++) {
        if (list_holds(&core, session->domains.items[i])) {
            VEC_PUSH(arena, &plan->bounded, group->cells.items[i]);
        }
    }
    for (size_t i = 0; i < session->bounds.count; i++) {
        if (list_holds(&core, session->bound_switches.items[i])) {
            VEC_PUSH(arena, &plan->passed_bounds, session->bounds.items[i]);
        }
    }
}
