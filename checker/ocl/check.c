#include "ocl/check.h"

#include <strings.h>

#include "ocl/parser.h"
#include "ocl/typing.h"
#include "support/limits.h"
#include "support/text.h"

typedef struct Variable {
    Str name; /* absent for an iterator that was not named */
    OclType type;
    Routes routes;
    size_t index;
    const Expr *argument; /* that takes its place, in a definition; otherwise NULL */
    const struct Variable *outer;
} Variable;

/* A definition that is being written out. */
typedef struct Expansion {
    const Definition *definition;
    const struct Expansion *outer;
} Expansion;

typedef struct Checker {
    Typing typing;
    const OclScope *scope;
    Formula *formula;
    const Variable *variables;
    const Expansion *expansion;
    size_t depth, copied_terms;
} Checker;

typedef struct Operation {
    const char *name;
    Op op;
    bool has_arrow;
    size_t arguments;
} Operation;

static const Operation OPERATIONS[] = {
    {"oclIsUndefined", OP_IS_UNDEFINED, false, 0},
    {"abs", OP_ABS, false, 0},
    {"min", OP_MIN, false, 1},
    {"max", OP_MAX, false, 1},
    {"div", OP_DIV, false, 1},
    {"mod", OP_MOD, false, 1},
    {"size", OP_LENGTH, false, 0},
    {"concat", OP_CONCAT, false, 1},
    {"startsWith", OP_STARTS_WITH, false, 1},
    {"endsWith", OP_ENDS_WITH, false, 1},
    {"matches", OP_MATCHES, false, 1},
    {"toLowerCase", OP_TO_LOWER, false, 0},
    {"toUpperCase", OP_TO_UPPER, false, 0},
    {"indexOf", OP_INDEX_OF, false, 1},
    {"substring", OP_SUBSTRING, false, 2},
    {"replaceAll", OP_REPLACE_ALL, false, 2},
    {"allInstances", OP_MEMBER, false, 0},
    {"enclosing", OP_MEMBER, false, 1},
    {"nested", OP_MEMBER, false, 1},
    {"forAll", OP_FOR_ALL, true, 1},
    {"exists", OP_EXISTS, true, 1},
    {"one", OP_ONE, true, 1},
    {"select", OP_SELECT, true, 1},
    {"reject", OP_REJECT, true, 1},
    {"collect", OP_COLLECT, true, 1},
    {"isUnique", OP_IS_UNIQUE, true, 1},
    {"size", OP_SIZE, true, 0},
    {"sum", OP_SUM, true, 0},
    {"min", OP_LEAST, true, 0},
    {"max", OP_GREATEST, true, 0},
    {"isEmpty", OP_IS_EMPTY, true, 0},
    {"notEmpty", OP_NOT_EMPTY, true, 0},
    {"includes", OP_INCLUDES, true, 1},
    {"excludes", OP_EXCLUDES, true, 1},
    {"includesAll", OP_INCLUDES_ALL, true, 1},
    {"asSet", OP_AS_SET, true, 0},
};

static bool check(Checker *checker, Expr *expr, Routes *routes);

static void add_route(Checker *checker, Routes *routes, const Route *route) {
    VEC_EACH (known, routes) {
        if (*known == route) {
            return;
        }
    }
    VEC_PUSH(checker->typing.arena, routes, route);
}

static void add_routes(Checker *checker, Routes *routes, const Routes *more) {
    VEC_EACH (route, more) {
        add_route(checker, routes, *route);
    }
}

static const Route *extend_route(Checker *checker, const Route *before, const Member *step) {
    VEC_EACH (known, &checker->formula->reads) {
        const Member *other = (*known)->step;
        if ((*known)->before == before && other->kind == step->kind &&
            other->definition == step->definition && other->type.class == step->type.class) {
            return *known;
        }
    }
    const Route *route = arena_copy(checker->typing.arena, &(Route){step, before}, sizeof(Route));
    VEC_PUSH(checker->typing.arena, &checker->formula->reads, route);
    return route;
}

static bool navigate(Checker *checker, Expr *expr, const Member *member, const Routes *from, Routes *routes) {
    if (checker->scope->is_local && member->kind != MEMBER_ATTRIBUTE && member->kind != MEMBER_ENCLOSING) {
        return typing_fail(
            &checker->typing, expr->offset,
            "this is worked out while a file is read, so it can use only attributes and enclosing()");
    }
    if (checker->scope->is_local && expr->has_pre) {
        return typing_fail(&checker->typing, expr->offset,
                           "this is worked out while a file is read, so it cannot use @pre");
    }
    const bool from_many = expr->operands.count && operand(expr, 0)->type.shape != SHAPE_ONE;
    expr->op = expr->has_pre ? OP_PREVIOUS : OP_MEMBER;
    checker->formula->reads_base |= expr->has_pre;
    expr->member = member;
    expr->type = member->type;
    expr->type.shape = from_many ? SHAPE_SEQUENCE : member->type.shape;
    VEC_EACH (route, from) {
        add_route(checker, routes, extend_route(checker, *route, member));
    }
    return checker->formula->reads.count <= LIMIT_EXPRESSION_ROUTES ||
           typing_fail(&checker->typing, expr->offset, "navigates in more than the limit of %d ways",
                       LIMIT_EXPRESSION_ROUTES);
}

static void offer_members(Suggestion *suggestion, const Class *class) {
    for (size_t i = 0; class && i < class->members.count; i++) {
        suggestion_offer(suggestion, class->members.items[i]->name);
    }
}

typedef struct Choice {
    const Member *member;
    int rank;
} Choice;

/* Whether the class has a member of that name which outranks the choice so far. */
static bool choose_member(const Checker *checker, const Class *class, Str name, Choice *choice) {
    const OclScope *scope = checker->scope;
    const int earlier_rank = choice->rank;
    for (size_t i = 0; class && i < class->members.count; i++) {
        const Member *member = class->members.items[i];
        if (str_equal(member->name, name)) {
            const int rank = scope->rank_member ? scope->rank_member(scope->context, member) : 1;
            if (rank > choice->rank) {
                *choice = (Choice){member, rank};
            }
        }
    }
    return choice->rank > earlier_rank;
}

static Expr *copy_tree(Arena *arena, const Expr *expr) {
    Expr *copy = arena_copy(arena, expr, sizeof *expr);
    const size_t count = expr->operands.count;
    copy->operands.items = count ? ARENA_ARRAY(arena, Expr *, count) : NULL;
    copy->operands.capacity = count;
    for (size_t i = 0; i < count; i++) {
        copy->operands.items[i] = copy_tree(arena, operand(expr, i));
    }
    return copy;
}

static bool fail_too_deep(Checker *checker, size_t offset) {
    return typing_fail(&checker->typing, offset,
                       "with its definitions, nested deeper than the limit of %d levels",
                       LIMIT_EXPRESSION_DEPTH);
}

/* Makes a tree from another text point at `offset` of this one, and holds it to the limits. */
static bool adopt_tree(Checker *checker, Expr *expr, size_t offset, size_t depth) {
    if (depth > LIMIT_EXPRESSION_DEPTH) {
        return fail_too_deep(checker, offset);
    }
    if (++checker->copied_terms > LIMIT_EXPRESSION_TERMS) {
        return typing_fail(&checker->typing, offset, "its definitions grow past the limit of %d terms",
                           LIMIT_EXPRESSION_TERMS);
    }
    expr->offset = offset;
    VEC_EACH (item, &expr->operands) {
        if (!adopt_tree(checker, *item, offset, depth + 1)) {
            return false;
        }
    }
    return true;
}

static const Definition *find_definition(const Checker *checker, OclType type, Str name, Suggestion *others) {
    const OclScope *scope = checker->scope;
    return scope->find_definition && (type.class || type.sort == SORT_RAW)
               ? scope->find_definition(scope->context, type.class, name, others)
               : NULL;
}

static bool check_property(Checker *checker, Expr *expr, Routes *routes) {
    Routes from = {0};
    if (!check(checker, expr->operands.items[0], &from)) {
        return false;
    }
    const OclType source = operand(expr, 0)->type;
    if (source.sort == SORT_RAW) {
        expr->op = OP_RAW_KEY;
        expr->type = source;
        return true;
    }
    Choice choice = {0};
    if (choose_member(checker, source.class, expr->name, &choice)) {
        return navigate(checker, expr, choice.member, &from, routes);
    }
    Arena *arena = checker->typing.arena;
    if (find_definition(checker, source, expr->name, &(Suggestion){.wanted = expr->name})) {
        return typing_fail(&checker->typing, expr->offset, "write '%.*s()'", STR_ARG(expr->name));
    }
    Suggestion suggestion = {.wanted = expr->name};
    offer_members(&suggestion, source.class);
    return typing_fail(&checker->typing, expr->offset, "%.*s has no attribute or link '%.*s'%.*s",
                       STR_ARG(type_describe(arena, (OclType){source.sort, SHAPE_ONE, source.class})),
                       STR_ARG(expr->name), STR_ARG(suggestion_hint(arena, &suggestion)));
}

static bool read_variable(Checker *checker, Expr *expr, const Variable *variable, Routes *routes) {
    add_routes(checker, routes, &variable->routes);
    if (variable->argument && !expr->has_pre) {
        const size_t offset = expr->offset;
        *expr = *copy_tree(checker->typing.arena, variable->argument);
        return adopt_tree(checker, expr, offset, checker->depth);
    }
    expr->op = OP_VARIABLE;
    expr->variable = variable->index;
    expr->type = variable->type;
    return true;
}

/* The class whose members can be named without the variable: that of self, or of an iterator with no name. */
static const Class *implicit_class(const Variable *variable) {
    const bool is_self = !variable->outer;
    return is_self || !variable->name.data ? variable->type.class : NULL;
}

/* A bare name is a variable, or else a member of an unnamed iterator or of self. */
static bool check_name(Checker *checker, Expr *expr, Routes *routes) {
    for (const Variable *variable = checker->variables; variable; variable = variable->outer) {
        if (variable->name.data && str_equal(variable->name, expr->name)) {
            return read_variable(checker, expr, variable, routes);
        }
    }
    Choice choice = {0};
    const Variable *owner = NULL;
    for (const Variable *variable = checker->variables; variable; variable = variable->outer) {
        if (choose_member(checker, implicit_class(variable), expr->name, &choice)) {
            owner = variable;
        }
    }
    if (owner) {
        Routes from = {0};
        Expr *source = ARENA_NEW(checker->typing.arena, Expr);
        source->offset = expr->offset;
        VEC_PUSH(checker->typing.arena, &expr->operands, source);
        return read_variable(checker, source, owner, &from) &&
               navigate(checker, expr, choice.member, &from, routes);
    }
    Suggestion suggestion = {.wanted = expr->name};
    for (const Variable *variable = checker->variables; variable; variable = variable->outer) {
        if (variable->name.data) {
            suggestion_offer(&suggestion, variable->name);
        }
        offer_members(&suggestion, implicit_class(variable));
    }
    return typing_fail(&checker->typing, expr->offset, "unknown name '%.*s'%.*s", STR_ARG(expr->name),
                       STR_ARG(suggestion_hint(checker->typing.arena, &suggestion)));
}

static const Class *find_class(Checker *checker, Str name, size_t offset) {
    Str hint = STR_NONE;
    const Class *class = checker->scope->find_class(checker->scope->context, name, &hint);
    if (!class) {
        typing_fail(&checker->typing, offset, "unknown type '%.*s'%.*s", STR_ARG(name), STR_ARG(hint));
    }
    return class;
}

/* Type.allInstances(), x.enclosing(Type) and x.nested(Type) */
static bool check_structure(Checker *checker, Expr *expr, Routes *routes) {
    const Expr *named = operand(expr, expr->operands.count - 1);
    if (named->op != OP_NAME || named->has_pre) {
        return typing_fail(&checker->typing, named->offset, "expected the name of a type");
    }
    const Class *class = find_class(checker, named->name, named->offset);
    if (!class) {
        return false;
    }
    // The type is no value, so only the source is left, if there is one.
    expr->operands.count--;
    Routes from = {0};
    const bool goes_up = str_is(expr->name, "enclosing");
    Member *member = ARENA_NEW(checker->typing.arena, Member);
    *member = (Member){.kind = MEMBER_ALL,
                       .name = expr->name,
                       .type = {SORT_ENTITY, goes_up ? SHAPE_ONE : SHAPE_SET, class},
                       .owner = checker->scope->self};
    if (expr->operands.count) {
        if (!check(checker, expr->operands.items[0], &from)) {
            return false;
        }
        member->kind = goes_up ? MEMBER_ENCLOSING : MEMBER_NESTED;
        member->owner = operand(expr, 0)->type.class;
    }
    if (!member->owner) {
        return typing_fail(&checker->typing, expr->offset, "%.*s() needs an entity", STR_ARG(expr->name));
    }
    if (member->kind == MEMBER_ALL) {
        add_route(checker, &from, NULL);
    } else if (!(goes_up ? class_lies_in(member->owner, class) : class_lies_in(class, member->owner))) {
        return typing_fail(&checker->typing, named->offset, "%.*s is never nested in %.*s",
                           STR_ARG((goes_up ? member->owner : class)->name),
                           STR_ARG((goes_up ? class : member->owner)->name));
    }
    return navigate(checker, expr, member, &from, routes);
}

static bool check_declared_type(Checker *checker, const Declaration *declaration, OclType type) {
    const Str name = declaration->type_name;
    const char *sort = sort_name(type.sort);
    const bool names_the_sort = name.length == strlen(sort) && strncasecmp(name.data, sort, name.length) == 0;
    const bool widens_an_integer = type.sort == SORT_INTEGER && str_is(name, "Real");
    if (!name.data || type.sort == SORT_RAW || names_the_sort || widens_an_integer) {
        return true;
    }
    Str hint = STR_NONE;
    return (type.class && checker->scope->find_class(checker->scope->context, name, &hint) == type.class) ||
           typing_fail(&checker->typing, declaration->offset, "the value is %.*s, not %.*s",
                       STR_ARG(type_describe(checker->typing.arena, type)), STR_ARG(name));
}

/* Checks the second operand with a new variable in scope. */
static bool check_body(Checker *checker, Expr *expr, Variable *variable, Routes *routes) {
    if (expr->declarations.count) {
        variable->name = expr->declarations.items[0].name;
        if (!check_declared_type(checker, &expr->declarations.items[0], variable->type)) {
            return false;
        }
    }
    variable->index = expr->variable = checker->formula->variables++;
    variable->outer = checker->variables;
    checker->variables = variable;
    const bool checked = check(checker, expr->operands.items[1], routes);
    checker->variables = variable->outer;
    return checked;
}

static bool has_pair_iteration(const Expr *expr) {
    bool found = expr->declarations.count > 1;
    VEC_EACH (item, &expr->operands) {
        found |= has_pair_iteration(*item);
    }
    return found;
}

/* xs->forAll(a, b | body) is xs->forAll(a | xs->forAll(b | body)). */
static bool split_pair_iteration(Checker *checker, Expr *expr) {
    if ((expr->op != OP_FOR_ALL && expr->op != OP_EXISTS) || expr->declarations.count > 2 ||
        has_pair_iteration(operand(expr, 0))) {
        return typing_fail(&checker->typing, expr->declarations.items[1].offset,
                           "too many variables; only forAll and exists take two");
    }
    Expr *inner = arena_copy(checker->typing.arena, expr, sizeof *expr);
    memset(&inner->operands, 0, sizeof inner->operands);
    VEC_PUSH(checker->typing.arena, &inner->operands, copy_tree(checker->typing.arena, operand(expr, 0)));
    VEC_PUSH(checker->typing.arena, &inner->operands, expr->operands.items[1]);
    inner->op = OP_CALL;
    inner->declarations.items++;
    inner->declarations.count = expr->declarations.count = 1;
    expr->operands.items[1] = inner;
    return true;
}

/* The first operand is checked, and comes from `source`. */
static bool check_iteration_over(Checker *checker, Expr *expr, const Routes *source, Routes *routes) {
    Variable variable = {.routes = *source};
    Routes body = {0};
    typing_as_collection(&checker->typing, &expr->operands.items[0]);
    variable.type = operand(expr, 0)->type;
    variable.type.shape = SHAPE_ONE;
    if (!check_body(checker, expr, &variable, &body)) {
        return false;
    }
    if (expr->op == OP_COLLECT || expr->op == OP_SELECT || expr->op == OP_REJECT) {
        add_routes(checker, routes, expr->op == OP_COLLECT ? &body : &variable.routes);
    }
    return typing_iterate(&checker->typing, expr);
}

static bool check_iteration(Checker *checker, Expr *expr, Routes *routes) {
    Routes source = {0};
    return (expr->declarations.count <= 1 || split_pair_iteration(checker, expr)) &&
           check(checker, expr->operands.items[0], &source) &&
           check_iteration_over(checker, expr, &source, routes);
}

static bool check_operator(Checker *checker, Expr *expr, Routes *routes) {
    for (size_t i = 0; i < expr->operands.count; i++) {
        Routes ignored = {0};
        const bool passes_on =
            expr->op == OP_COLLECTION || expr->op == OP_AS_SET || (expr->op == OP_IF && i > 0);
        if (!check(checker, expr->operands.items[i], passes_on ? routes : &ignored)) {
            return false;
        }
    }
    if (expr->has_arrow) {
        typing_as_collection(&checker->typing, &expr->operands.items[0]);
    }
    return typing_apply(&checker->typing, expr);
}

static const Operation *find_operation(Str name, bool has_arrow) {
    for (size_t i = 0; i < COUNT_OF(OPERATIONS); i++) {
        if (OPERATIONS[i].has_arrow == has_arrow && name.length && name.data[0] == OPERATIONS[i].name[0] &&
            str_is(name, OPERATIONS[i].name)) {
            return &OPERATIONS[i];
        }
    }
    return NULL;
}

bool ocl_has_operation(Str name) {
    return find_operation(name, false) || find_operation(name, true);
}

static bool fail_wrong_sign(Checker *checker, const Expr *call) {
    return typing_fail(&checker->typing, call->offset, "write '%s%.*s'", call->has_arrow ? "." : "->",
                       STR_ARG(call->name));
}

static bool check_argument_count(Checker *checker, const Expr *call, size_t count, bool iterates) {
    static const char *const WORDS[] = {"no argument", "one argument", "two arguments"};
    return (call->operands.count == count + 1 && (iterates || !call->declarations.count)) ||
           typing_fail(&checker->typing, call->offset, "%.*s takes %s", STR_ARG(call->name),
                       count < COUNT_OF(WORDS)
                           ? WORDS[count]
                           : str_format(checker->typing.arena, "%zu arguments", count).data);
}

static bool refuse_cycle(Checker *checker, const Expr *call, const Definition *definition) {
    Arena *arena = checker->typing.arena;
    Str chain = str_concat(arena, definition->name, STR("()"));
    const Expansion *repeated = checker->expansion;
    while (repeated && repeated->definition != definition) {
        repeated = repeated->outer;
    }
    for (const Expansion *step = checker->expansion; repeated && step != repeated->outer;
         step = step->outer) {
        chain = str_format(arena, "%.*s() uses %.*s", STR_ARG(step->definition->name), STR_ARG(chain));
    }
    return !repeated || typing_fail(&checker->typing, call->offset, "a definition cannot use itself: %.*s",
                                    STR_ARG(chain));
}

/* The variables of a definition: self, and inside it the parameters. NULL after a mistake. */
static const Variable *bind_arguments(Checker *checker, Expr *call, const Definition *definition,
                                      const Routes *source) {
    Variable *variables = ARENA_ARRAY(checker->typing.arena, Variable, call->operands.count);
    variables[0] = (Variable){.name = STR("self"), .routes = *source};
    for (size_t i = 0; i < call->operands.count; i++) {
        if (i > 0) {
            variables[i] =
                (Variable){.name = definition->parameters.items[i - 1], .outer = &variables[i - 1]};
            if (!check(checker, call->operands.items[i], &variables[i].routes)) {
                return NULL;
            }
        }
        variables[i].argument = operand(call, i);
        variables[i].type = operand(call, i)->type;
    }
    return &variables[call->operands.count - 1];
}

/* Replaces the call with the definition's text, so that no later stage meets a definition. */
static bool expand(Checker *checker, Expr *call, const Definition *definition, const Variable *variables,
                   Routes *routes) {
    OclProblem *problem = checker->typing.problem;
    OclScope scope = *checker->scope;
    scope.context = definition->context;
    Checker inner = *checker;
    inner.scope = &scope;
    inner.variables = variables;
    inner.expansion = &(Expansion){definition, checker->expansion};
    Expr *body = copy_tree(checker->typing.arena, definition->body);
    if (!check(&inner, body, routes)) {
        problem->context = problem->context ? problem->context : definition->context;
        return false;
    }
    checker->copied_terms = inner.copied_terms;
    const size_t offset = call->offset;
    *call = *body;
    return adopt_tree(checker, call, offset, checker->depth);
}

/* xs.name(a) is xs->collect(x | x.name(a)). */
static bool collect_calls(Checker *checker, Expr *expr, const Routes *source, Routes *routes) {
    Arena *arena = checker->typing.arena;
    const Declaration item = {.name = STR("each item"), .offset = expr->offset}; // so it hides no variable
    Expr *call = arena_copy(arena, expr, sizeof *expr);
    *expr = (Expr){.op = OP_COLLECT, .offset = call->offset, .name = STR("collect"), .has_arrow = true};
    VEC_PUSH(arena, &expr->declarations, item);
    VEC_PUSH(arena, &expr->operands, call->operands.items[0]);
    VEC_PUSH(arena, &expr->operands, call);
    call->operands.items[0] = ARENA_NEW(arena, Expr);
    *call->operands.items[0] = (Expr){.op = OP_NAME, .offset = call->offset, .name = item.name};
    return check_iteration_over(checker, expr, source, routes);
}

static bool check_defined_call(Checker *checker, Expr *expr, Routes *routes) {
    Routes source = {0};
    if (!check(checker, expr->operands.items[0], &source)) {
        return false;
    }
    Suggestion suggestion = {.wanted = expr->name};
    const Definition *definition = find_definition(checker, operand(expr, 0)->type, expr->name, &suggestion);
    if (!definition) {
        for (size_t i = 0; i < COUNT_OF(OPERATIONS); i++) {
            suggestion_offer(&suggestion, str_from(OPERATIONS[i].name));
        }
        return typing_fail(&checker->typing, expr->offset, "unknown operation '%.*s'%.*s",
                           STR_ARG(expr->name), STR_ARG(suggestion_hint(checker->typing.arena, &suggestion)));
    }
    if (expr->has_arrow) {
        return fail_wrong_sign(checker, expr);
    }
    if (expr->has_pre) {
        return typing_fail(&checker->typing, expr->offset, "a definition has no @pre; write that inside it");
    }
    if (operand(expr, 0)->type.shape != SHAPE_ONE) {
        return collect_calls(checker, expr, &source, routes);
    }
    const Variable *variables = check_argument_count(checker, expr, definition->parameters.count, false) &&
                                        refuse_cycle(checker, expr, definition)
                                    ? bind_arguments(checker, expr, definition, &source)
                                    : NULL;
    return variables && expand(checker, expr, definition, variables, routes);
}

static bool check_call(Checker *checker, Expr *expr, Routes *routes) {
    const Operation *operation = find_operation(expr->name, expr->has_arrow);
    if (!operation) {
        return ocl_has_operation(expr->name) ? fail_wrong_sign(checker, expr)
                                             : check_defined_call(checker, expr, routes);
    }
    const bool iterates = op_family(operation->op) == FAMILY_ITERATION;
    if (!check_argument_count(checker, expr, operation->arguments, iterates)) {
        return false;
    }
    expr->op = operation->op;
    if (expr->op == OP_MEMBER) {
        return check_structure(checker, expr, routes);
    }
    return iterates ? check_iteration(checker, expr, routes) : check_operator(checker, expr, routes);
}

static bool check_let(Checker *checker, Expr *expr, Routes *routes) {
    Variable variable = {0};
    if (!check(checker, expr->operands.items[0], &variable.routes)) {
        return false;
    }
    variable.type = operand(expr, 0)->type;
    const bool checked = check_body(checker, expr, &variable, routes);
    expr->type = operand(expr, 1)->type;
    return checked;
}

static bool check_by_op(Checker *checker, Expr *expr, Routes *routes) {
    switch (expr->op) {
    case OP_LITERAL:
        return true;
    case OP_NAME:
        return check_name(checker, expr, routes);
    case OP_PROPERTY:
        return check_property(checker, expr, routes);
    case OP_CALL:
        return check_call(checker, expr, routes);
    case OP_LET:
        return check_let(checker, expr, routes);
    default:
        return check_operator(checker, expr, routes);
    }
}

static bool check(Checker *checker, Expr *expr, Routes *routes) {
    if (checker->expansion && checker->depth > LIMIT_EXPRESSION_DEPTH) {
        return fail_too_deep(checker, expr->offset);
    }
    checker->depth++;
    const bool checked = check_by_op(checker, expr, routes);
    checker->depth--;
    if (!checked) {
        return false;
    }
    return !expr->has_pre || expr->op == OP_PREVIOUS ||
           typing_fail(&checker->typing, expr->offset,
                       "only an attribute or a navigation of an entity has @pre");
}

const Formula *ocl_compile(Arena *arena, Str text, const OclScope *scope, OclProblem *problem) {
    Expr *root = ocl_parse(arena, text, problem);
    if (!root) {
        return NULL;
    }
    Formula *formula = ARENA_NEW(arena, Formula);
    *formula = (Formula){.text = text, .variables = 1};
    Variable self = {.name = STR("self"),
                     .type = {scope->self ? SORT_ENTITY : SORT_RAW, SHAPE_ONE, scope->self}};
    VEC_PUSH(arena, &self.routes, NULL);
    Checker checker = {.typing = {arena, problem}, .scope = scope, .formula = formula, .variables = &self};
    if (!check(&checker, root, &formula->results) ||
        (scope->is_condition && !typing_require(&checker.typing, &root, SORT_BOOLEAN))) {
        return NULL;
    }
    formula->root = root;
    return formula;
}
