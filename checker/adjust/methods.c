#include "adjust/methods.h"

static void add_all(Arena *arena, Indexes *indexes, const Indexes *more) {
    VEC_EACH (index, more) {
        indexes_add(arena, indexes, *index);
    }
}

static Attempt solve_whole(const Solving *solving, const Group *group) {
    return (Attempt){solving->solve(solving->context, &group->constraints, &group->cells), TECHNIQUE_WHOLE,
                     group->cells};
}

/* The printed algorithm never resets RelaxC or UnSolvablePath. Here each path starts afresh. */
static Attempt propagate_along(const Solving *solving, const Group *group, const Indexes *selected_path) {
    Arena *arena = solving->arena;
    Attempt attempt = {.technique = TECHNIQUE_INCREMENTAL};
    Indexes mandatory_c = {0};
    add_all(arena, &mandatory_c, &group->violated);
    VEC_EACH (cell, selected_path) {
        Indexes with_relax_c = {0};
        VEC_PUSH(arena, &attempt.cells, *cell);
        VEC_EACH (edge, &solving->graph->cells.items[*cell].edges) {
            indexes_add(arena, edge->role == ROLE_FOLLOWER ? &mandatory_c : &with_relax_c, edge->other);
        }
        add_all(arena, &with_relax_c, &mandatory_c);
        attempt.answer = solving->solve(solving->context, &with_relax_c, &attempt.cells);
        const bool may_go_on = attempt.answer == ANSWER_NO && with_relax_c.count > mandatory_c.count &&
                               attempt.cells.count < selected_path->count;
        if (!may_go_on || solving->solve(solving->context, &mandatory_c, &attempt.cells) != ANSWER_YES) {
            break;
        }
        mandatory_c = with_relax_c;
    }
    return attempt;
}

Attempt depth_first_incremental_propagation(const Solving *solving, const Group *group) {
    PathCollection paths = path_collection(solving->arena, solving->graph, group->scopes.items[0]);
    for (Indexes path; next_path(&paths, &path);) {
        const Attempt attempt = propagate_along(solving, group, &path);
        if (attempt.answer != ANSWER_NO) {
            return attempt;
        }
    }
    return solve_whole(solving, group);
}

static bool overlap(const Indexes *left, const Indexes *right) {
    VEC_EACH (index, left) {
        if (indexes_contain(right, *index)) {
            return true;
        }
    }
    return false;
}

Attempt path_bonding(const Solving *solving, const Group *group) {
    Arena *arena = solving->arena;
    Indexes bonded_path = {0};
    VEC_EACH (scope, &group->scopes) {
        PathCollection paths = path_collection(arena, solving->graph, *scope);
        for (Indexes path; bonded_path.count < group->cells.count && next_path(&paths, &path);) {
            if (overlap(&path, &group->intersect)) {
                add_all(arena, &bonded_path, &path);
            }
        }
    }
    Indexes mandatory_c = {0};
    add_all(arena, &mandatory_c, &group->violated);
    VEC_EACH (cell, &bonded_path) {
        VEC_EACH (edge, &solving->graph->cells.items[*cell].edges) {
            indexes_add(arena, &mandatory_c, edge->other);
        }
    }
    const Attempt attempt = {solving->solve(solving->context, &mandatory_c, &bonded_path), TECHNIQUE_BONDED,
                             bonded_path};
    return attempt.answer == ANSWER_NO ? solve_whole(solving, group) : attempt;
}

Attempt solve_group(const Solving *solving, const Group *group) {
    return group->scopes.count == 1 ? depth_first_incremental_propagation(solving, group)
                                    : path_bonding(solving, group);
}
