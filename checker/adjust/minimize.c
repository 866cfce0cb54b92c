/* The steps past the paper: the fewest edits, then the nearest values, or the reason why there are none. */
#include "adjust/session.h"

/* Nearer values are a nicety, so they get a bounded amount of work. Unlike a time, it is the same on every
 * run. */
enum { DISTANCE_EFFORT = 2000000, DISTANCE_ROUNDS = 100 };

static Z3_ast at_most_edits(Session *session, size_t most) {
    TermList changes = {0};
    for (size_t i = 0; i < session->group->cells.count; i++) {
        VEC_PUSH(&session->arena, &changes, session->variables[i].changed);
    }
    return most >= changes.count
               ? session->terms->yes
               : session->terms->api.mk_atmost(session->terms->context, (unsigned)changes.count,
                                               changes.items, (unsigned)most);
}

bool minimize_edits(Session *session, size_t least) {
    const TermList assumptions =
        session_assume(session, &session->group->constraints, &session->group->cells);
    // The groups that follow need time too.
    session->deadline = (solver_now() + session->solver->deadline) / 2;
    least = least ? least : 1;
    Answer answer = ANSWER_NO;
    while (least < session->edit_count && answer != ANSWER_UNKNOWN) {
        const size_t most = least + (session->edit_count - 1 - least) / 2;
        answer = session_check(session, &assumptions, at_most_edits(session, most));
        least = answer == ANSWER_NO ? most + 1 : least;
    }
    session->deadline = session->solver->deadline;
    return answer != ANSWER_UNKNOWN;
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
        best = is_nearer ? *landmark : best;
    }
    if (number_compare(best, session->values[0].number) != 0) {
        session_check(session, assumptions,
                      term_equal(session->terms, variable->term,
                                 term_number(session->terms, best, session->terms->real)));
    }
}

void minimize_distance(Session *session, const Indexes *cells, size_t most_edits) {
    const Terms *terms = session->terms;
    const TermList assumptions = session_assume(session, &session->group->constraints, cells);
    Z3_ast few = at_most_edits(session, most_edits);
    session->effort = session->group->cells.count > 1 ? DISTANCE_EFFORT : 0;
    try_nearest_landmark(session, &assumptions);
    // Each round asks whether anything is nearer at all, and then halves what is left.
    double too_near = 0;
    for (size_t round = 0; round < DISTANCE_ROUNDS; round++) {
        Z3_ast nearer = term_less(terms, session->distance, session->reached_distance);
        if (session_check(session, &assumptions, term_and(terms, few, nearer)) != ANSWER_YES) {
            break;
        }
        const int64_t middle = (int64_t)((too_near + session->rough_distance) / 2);
        Z3_ast near = term_at_most(terms, session->distance, term_integer(terms, middle));
        if ((double)middle > too_near &&
            session_check(session, &assumptions, term_and(terms, few, near)) != ANSWER_YES) {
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
    session->effort = DISTANCE_EFFORT;
    for (size_t i = core.count <= MOST_TO_SHRINK ? core.count : 0; i-- > 0;) {
        Z3_ast member = core.items[i];
        core.items[i] = core.items[--core.count];
        if (session_check(session, &core, NULL) != ANSWER_NO) {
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
        if (list_holds(&core, session->bounds.items[i])) {
            VEC_PUSH(arena, &plan->bounded, group->cells.items[i]);
        }
    }
}
