#include "ocl/clauses.h"

#include "ocl/evaluate.h"

typedef struct Walk {
    Evaluator *evaluator;
    Value *variables;
    ClauseVisit *visit;
    void *context;
} Walk;

ClauseForm clause_form(const Clause *clause) {
    switch (clause->expr->op) {
    case OP_NOT:
        return CLAUSE_NOT;
    case OP_AND:
        return clause->breaking ? CLAUSE_GUARDED : CLAUSE_BOTH;
    case OP_OR:
    case OP_IMPLIES:
        return clause->breaking ? CLAUSE_BOTH : CLAUSE_GUARDED;
    case OP_IF:
        return CLAUSE_BRANCHES;
    case OP_LET:
        return CLAUSE_LET;
    case OP_FOR_ALL:
        return clause->breaking ? CLAUSE_WHOLE : CLAUSE_EACH;
    case OP_EXISTS:
        return clause->breaking ? CLAUSE_EACH : CLAUSE_WHOLE;
    default:
        return CLAUSE_WHOLE;
    }
}

Clause clause_part(const Clause *clause, size_t index) {
    const Op op = clause->expr->op;
    const bool is_negated = op == OP_NOT || (op == OP_IMPLIES && index == 0);
    return (Clause){operand(clause->expr, index), clause->breaking != is_negated, NULL, clause};
}

static bool may_split(Clause clause) {
    switch (clause_form(&clause)) {
    case CLAUSE_WHOLE:
        return false;
    case CLAUSE_NOT:
        return may_split(clause_part(&clause, 0));
    case CLAUSE_GUARDED:
    case CLAUSE_LET:
        return may_split(clause_part(&clause, 1));
    default:
        return true;
    }
}

bool invariant_may_split(const Formula *invariant) {
    return may_split((Clause){.expr = invariant->root});
}

static Value value_of(const Walk *walk, const Expr *expr) {
    return evaluate_part(walk->evaluator, expr, walk->variables);
}

static bool is_broken(const Walk *walk, Clause clause) {
    return value_is(value_of(walk, clause.expr), clause.breaking);
}

static void walk_clause(const Walk *walk, Clause clause);

static void walk_items(const Walk *walk, const Clause *clause) {
    const Value source = value_of(walk, operand(clause->expr, 0));
    for (size_t i = 0; source.kind == VALUE_LIST && i < source.list.count; i++) {
        const Value item = source.list.items[i];
        Clause body = clause_part(clause, 1);
        body.item = item.kind == VALUE_ENTITY ? item.entity : NULL;
        walk->variables[clause->expr->variable] = item;
        walk_clause(walk, body);
    }
}

static void walk_clause(const Walk *walk, Clause clause) {
    switch (clause_form(&clause)) {
    case CLAUSE_NOT:
        walk_clause(walk, clause_part(&clause, 0));
        break;
    case CLAUSE_BOTH:
        walk_clause(walk, clause_part(&clause, 0));
        walk_clause(walk, clause_part(&clause, 1));
        break;
    case CLAUSE_GUARDED:
        if (is_broken(walk, clause_part(&clause, 0))) {
            walk_clause(walk, clause_part(&clause, 1));
        }
        break;
    case CLAUSE_BRANCHES: {
        const Value condition = value_of(walk, operand(clause.expr, 0));
        if (condition.kind == VALUE_BOOLEAN) {
            walk_clause(walk, clause_part(&clause, condition.boolean ? 1 : 2));
        }
        break;
    }
    case CLAUSE_LET:
        walk->variables[clause.expr->variable] = value_of(walk, operand(clause.expr, 0));
        walk_clause(walk, clause_part(&clause, 1));
        break;
    case CLAUSE_EACH:
        walk_items(walk, &clause);
        break;
    case CLAUSE_WHOLE:
        if (is_broken(walk, clause)) {
            walk->visit(walk->context, &clause);
        }
    }
}

void visit_broken_clauses(Evaluator *evaluator, const Formula *invariant, Value self, ClauseVisit *visit,
                          void *context) {
    const Walk walk = {evaluator, ARENA_ARRAY(evaluator->scratch, Value, invariant->variables), visit,
                       context};
    walk.variables[0] = self;
    walk_clause(&walk, (Clause){.expr = invariant->root});
}
