#include "adjust/sharing.h"

typedef struct Work {
    Encoder *encoder;
    const Variable *variables;
    const TermList *readers;
    Sharing sharing;
} Work;

static Z3_ast change_alike(const Work *work, const Sharer *left, const Sharer *right) {
    const Terms *terms = work->encoder->terms;
    const Variable *first = &work->variables[left->position];
    const Variable *second = &work->variables[right->position];
    const Symbol one = symbol_of_field(work->encoder, first->field);
    const Symbol other = symbol_of_field(work->encoder, second->field);
    const Symbol equal =
        first->sort == second->sort ? symbol_equal(work->encoder, &one, &other) : (Symbol){0};
    Z3_ast both = term_and(terms, term_and(terms, first->changed, second->changed),
                           symbol_is(work->encoder, &equal, true));
    return term_or(terms, both, term_not(terms, term_or(terms, first->changed, second->changed)));
}

/* Some rule would break if this use alone kept its old value. */
static Z3_ast needs_edit(const Work *work, const Sharer *sharer) {
    const Terms *terms = work->encoder->terms;
    const Variable *variable = &work->variables[sharer->position];
    Z3_ast holds_without = variable_reverted_in(terms, variable, work->readers->items[sharer->position]);
    return term_and(terms, variable->changed, term_not(terms, holds_without));
}

static Z3_ast add_anchor_edit(Work *work, const SharedValue *value) {
    const Terms *terms = work->encoder->terms;
    Z3_ast edit = term_fresh(terms, terms->boolean);
    VEC_PUSH(work->encoder->arena, &work->sharing.edits, edit);
    VEC_EACH (sharer, &value->sharers) {
        Z3_ast takes_part =
            term_and(terms, change_alike(work, value->sharers.items, sharer), needs_edit(work, sharer));
        work->sharing.axioms = term_and(terms, work->sharing.axioms, term_implies(terms, edit, takes_part));
    }
    return edit;
}

static void add_shared_value(Work *work, const SharedValue *value) {
    const Terms *terms = work->encoder->terms;
    Z3_ast keeps_anchor = value->may_edit_anchor ? term_not(terms, add_anchor_edit(work, value)) : terms->yes;
    VEC_EACH (sharer, &value->sharers) {
        Z3_ast changed = work->variables[sharer->position].changed;
        const Sharer *first_of_alias = &value->sharers.items[sharer->same_alias];
        if (first_of_alias == sharer || !sharer->may_edit_alone) {
            VEC_PUSH(work->encoder->arena, &work->sharing.edits, term_and(terms, keeps_anchor, changed));
        }
        Z3_ast is_writable =
            sharer->may_edit_alone ? change_alike(work, first_of_alias, sharer) : term_not(terms, changed);
        work->sharing.is_writable =
            term_and(terms, work->sharing.is_writable, term_implies(terms, keeps_anchor, is_writable));
    }
}

Sharing encode_sharing(Encoder *encoder, const SharedValues *shared, const Variable *variables, size_t count,
                       const TermList *readers) {
    Work work = {
        encoder, variables, readers, {.axioms = encoder->terms->yes, .is_writable = encoder->terms->yes}};
    bool *is_shared = ARENA_ARRAY(encoder->arena, bool, count + 1);
    VEC_EACH (value, shared) {
        add_shared_value(&work, value);
        VEC_EACH (sharer, &value->sharers) {
            is_shared[sharer->position] = true;
        }
    }
    for (size_t i = 0; i < count; i++) {
        if (!is_shared[i]) {
            VEC_PUSH(encoder->arena, &work.sharing.edits, variables[i].changed);
        }
    }
    return work.sharing;
}
