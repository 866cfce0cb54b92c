#include "census/trace.h"

#include <strings.h>

#include "support/text.h"

/* Paths as text. */

static void add_key(Buf *path, Str key) {
    const bool needs_quotes = strpbrk(str_copy(path->arena, key).data, ".[]{}*") != NULL;
    buf_format(path, needs_quotes ? "%s\"%.*s\"" : "%s%.*s", path->length ? "." : "", STR_ARG(key));
}

static void add_step(Buf *path, const QueryStep *step) {
    const char *dot = path->length ? "." : "";
    if (step->kind == QUERY_KEY) {
        add_key(path, step->text);
    } else if (step->kind == QUERY_ITEMS) {
        buf_text(path, "[]");
    } else if (step->kind == QUERY_INDEX) {
        buf_format(path, "[%zu]", step->index);
    } else if (step->kind == QUERY_CHOICE) {
        VEC_EACH (choice, &step->choices) {
            buf_format(path, choice == step->choices.items ? "%s{%.*s" : "%.0s,%.*s", dot, STR_ARG(*choice));
        }
        buf_char(path, '}');
    } else {
        buf_format(path, "%s%.*s", dot, STR_ARG(step->text));
    }
}

/* The query with its steps from `start` up to `end` replaced by `step`. */
static const char *rewritten(Arena *arena, const Query *query, size_t start, size_t end, QueryStep step) {
    Buf path = {.arena = arena};
    for (size_t i = 0; i < start; i++) {
        add_step(&path, &query->steps.items[i]);
    }
    add_step(&path, &step);
    for (size_t i = end; i < query->steps.count; i++) {
        add_step(&path, &query->steps.items[i]);
    }
    return path.data;
}

static void add_way_to(Buf *path, const Spot *spot) {
    if (spot->parent) {
        add_way_to(path, spot->parent);
        add_step(path, &(QueryStep){.kind = spot->key ? QUERY_KEY : QUERY_ITEMS,
                                    .text = spot->key ? spot_key_text(spot) : STR_NONE});
    }
}

/* Searching below the samples. */

typedef struct Descent {
    Model *model;
    Str key;              /* it looks for this, or else for a value */
    const Formula *where; /* of which this is true */
    Buf path;
    size_t depth; /* of that path */
} Descent;

static bool is_sought(const Descent *descent, const Spot *spot) {
    const Formula *where = descent->where;
    if (where) {
        return spot->node->kind == NODE_MAPPING &&
               sample_satisfies(descent->model, where, where->root, spot->node);
    }
    return spot->key && str_equal(spot_key_text(spot), descent->key);
}

static void visit_descendant(void *context, const Spot *spot) {
    Descent *descent = context;
    size_t depth = 0;
    for (const Spot *above = spot->parent; above; above = above->parent) {
        depth++;
    }
    if (depth > 0 && depth < descent->depth && is_sought(descent, spot)) {
        descent->depth = depth;
        descent->path = (Buf){.arena = descent->model->arena};
        add_way_to(&descent->path, spot);
    }
}

/* The shortest path: `spec.timeout` is likelier to be meant than `spec.install.timeout`. */
static Str descend(Descent descent, const Samples *samples) {
    QueryStep step = {.kind = QUERY_DESCEND};
    const Query everything = {.steps = {.items = &step, .count = 1}};
    descent.depth = SIZE_MAX;
    VEC_EACH (sample, samples) {
        Arena scratch = {0};
        const Spot root = spot_root(sample->node);
        query_each(&(QueryRun){.scratch = &scratch, .visit = visit_descendant, .context = &descent},
                   &everything, &root);
        arena_free(&scratch);
    }
    return descent.path.length ? buf_str(&descent.path) : STR_NONE;
}

Str trace_below(Model *model, const Samples *samples, const Formula *where) {
    return descend((Descent){model, .where = where}, samples);
}

/* Paths. */

/* A path that finds `reached` with its first `taken` steps, and nothing with one more. */
typedef struct DeadEnd {
    Model *model;
    const Query *query;
    size_t taken;
    Samples reached;
} DeadEnd;

static bool has_kind(const Samples *samples, NodeKind kind) {
    VEC_EACH (sample, samples) {
        if (sample->node->kind == kind) {
            return true;
        }
    }
    return false;
}

static bool is_slip_of(const Suggestion *suggestion) {
    const Str best = suggestion->best;
    const Str wanted = suggestion->wanted;
    const bool differs_in_case =
        best.data && best.length == wanted.length && strncasecmp(best.data, wanted.data, best.length) == 0;
    return differs_in_case || suggestion_is_close(suggestion);
}

static Suggestion nearest_key(const Samples *samples, Str wanted) {
    Suggestion suggestion = {.wanted = wanted};
    VEC_EACH (sample, samples) {
        const Node *first = sample->node->kind == NODE_MAPPING ? sample->node->first : NULL;
        for (const Node *key = first; key; key = key->next->next) {
            suggestion_offer(&suggestion, node_text(node_resolve(key)));
        }
    }
    return suggestion;
}

static Diagnosis propose(Arena *arena, const char *cause, const char *path) {
    return (Diagnosis){str_format(arena, "%s; did you mean '%s'?", cause, path), true, str_from(path)};
}

static Diagnosis slip(const DeadEnd *end, const char *cause, size_t replaced, QueryStep step) {
    Arena *arena = end->model->arena;
    return propose(arena, cause, rewritten(arena, end->query, end->taken, end->taken + replaced, step));
}

/* labels.app.kubernetes.io/name, where the key is "app.kubernetes.io/name" */
static Diagnosis trace_dotted_key(const DeadEnd *end) {
    Buf key = {.arena = end->model->arena};
    for (size_t i = end->taken; i < end->query->steps.count && end->query->steps.items[i].kind == QUERY_KEY;
         i++) {
        buf_format(&key, "%s%.*s", key.length ? "." : "", STR_ARG(end->query->steps.items[i].text));
        if (str_equal(nearest_key(&end->reached, buf_str(&key)).best, buf_str(&key))) {
            return slip(end, "a key with dots needs quotes", i + 1 - end->taken,
                        (QueryStep){QUERY_KEY, .text = buf_str(&key)});
        }
    }
    return (Diagnosis){0};
}

static Diagnosis trace_key(const DeadEnd *end, const Samples *starts, Str key) {
    Arena *arena = end->model->arena;
    if (str_is(key, "$") || str_is(key, "self") || str_starts(key, STR("/"))) {
        return (Diagnosis){
            .text =
                STR("a path is keys with dots between them and nothing in front, as in 'spec.sinks[].auth'"),
            .is_slip = true};
    }
    const Diagnosis dotted = trace_dotted_key(end);
    if (dotted.is_slip) {
        return dotted;
    }
    const char *cause = str_format(arena, "there is no key '%.*s' there", STR_ARG(key)).data;
    const QueryStep *last = &end->query->steps.items[end->query->steps.count - 1];
    last -= last->kind == QUERY_ITEMS ? 1 : 0;
    const Str elsewhere =
        last->kind == QUERY_KEY ? descend((Descent){end->model, .key = last->text}, starts) : STR_NONE;
    const Suggestion nearest = nearest_key(&end->reached, key);
    if (elsewhere.data) {
        const char *items = last == &end->query->steps.items[end->query->steps.count - 1] ? "" : "[]";
        return propose(arena, cause, str_format(arena, "%s%s", elsewhere.data, items).data);
    }
    if (is_slip_of(&nearest)) {
        return slip(end, cause, 1, (QueryStep){QUERY_KEY, .text = nearest.best});
    }
    const char *place = sample_place(end->model, end->reached.items[0]);
    const bool is_scalar = !has_kind(&end->reached, NODE_MAPPING);
    return (Diagnosis){
        .text =
            is_scalar
                ? str_format(arena, "the value at %s has no keys; the path '.' is that value itself", place)
                : str_format(arena, "%s, as at %s", cause, place)};
}

static Diagnosis trace_dead_end(const DeadEnd *end, const Samples *starts) {
    const QueryStep *step = &end->query->steps.items[end->taken];
    const bool meets_list = has_kind(&end->reached, NODE_SEQUENCE) && !has_kind(&end->reached, NODE_MAPPING);
    const bool wants_list = step->kind == QUERY_ITEMS || step->kind == QUERY_INDEX;
    if (meets_list && !wants_list) {
        return slip(end, "it meets a list", step->kind == QUERY_GLOB ? 1 : 0,
                    (QueryStep){.kind = QUERY_ITEMS});
    }
    if (wants_list && !has_kind(&end->reached, NODE_SEQUENCE) && has_kind(&end->reached, NODE_MAPPING)) {
        return slip(end, "it meets a mapping, not a list", 1, (QueryStep){QUERY_GLOB, .text = STR("*")});
    }
    if (step->kind == QUERY_KEY) {
        return trace_key(end, starts, step->text);
    }
    return (Diagnosis){.text = str_format(end->model->arena, "it ends at %s",
                                          sample_place(end->model, end->reached.items[0]))};
}

/* A sample does not know where it stands. */
static bool looks_around(const Query *query) {
    VEC_EACH (step, &query->steps) {
        if (step->kind == QUERY_PARENT || step->kind == QUERY_OWN_KEY || step->kind == QUERY_PREVIOUS) {
            return true;
        }
    }
    return false;
}

Diagnosis trace_path(Model *model, const Samples *starts, const Query *query) {
    DeadEnd end = {model, query, 0, *starts};
    for (; starts->count && !looks_around(query) && end.taken < query->steps.count; end.taken++) {
        const Samples further = sample_follow(model, starts, query, end.taken + 1);
        if (further.count == 0) {
            return trace_dead_end(&end, starts);
        }
        end.reached = further;
    }
    return (Diagnosis){0};
}

/* Conditions. */

static Diagnosis describe_miss(Arena *arena, Str subject, const Suggestion *nearest) {
    const bool is_slip = is_slip_of(nearest);
    const Str hint = is_slip ? str_format(arena, "; did you mean '%.*s'?", STR_ARG(nearest->best)) : STR("");
    return (Diagnosis){.text = str_format(arena, "%.*s is never '%.*s'%s", STR_ARG(subject),
                                          STR_ARG(nearest->wanted), hint.data),
                       .is_slip = is_slip};
}

Diagnosis trace_text(Model *model, Str subject, Str wanted, const Samples *values) {
    Suggestion nearest = {.wanted = wanted};
    VEC_EACH (value, values) {
        suggestion_offer(&nearest, node_text(value->node));
    }
    return describe_miss(model->arena, subject, &nearest);
}

static const Expr *unconverted(const Expr *expr) {
    return expr->op == OP_CONVERT ? operand(expr, 0) : expr;
}

/* In `subject = 'text'`, written either way round. NULL for any other condition. */
static const Expr *compared_with_text(const Expr *condition, Str *text) {
    for (size_t side = 0; condition->op == OP_EQUAL && side < 2; side++) {
        const Expr *literal = operand(condition, side);
        if (literal->op == OP_LITERAL && literal->type.sort == SORT_STRING) {
            *text = literal->literal.text;
            return unconverted(operand(condition, 1 - side));
        }
    }
    return NULL;
}

/* The path of the first `self.a.b` in the expression, if there is one. */
static void find_raw_path(Arena *arena, const Expr *expr, Query *query) {
    for (size_t i = 0; i < expr->operands.count && !query->steps.count; i++) {
        find_raw_path(arena, operand(expr, i), query);
        if (expr->op == OP_RAW_KEY) {
            VEC_PUSH(arena, &query->steps, (QueryStep){QUERY_KEY, .text = expr->name});
        }
    }
}

static Samples satisfying(Model *model, const Samples *samples, const Formula *where, const Expr *condition) {
    Samples kept = {0};
    VEC_EACH (sample, samples) {
        if (sample_satisfies(model, where, condition, sample->node)) {
            VEC_PUSH(model->arena, &kept, *sample);
        }
    }
    return kept;
}

/* Of `a and b`, it blames b when a lets some samples through. */
static Diagnosis trace_clause(Model *model, const Samples *samples, const Formula *where,
                              const Expr *clause) {
    if (clause->op == OP_AND) {
        const Samples passed = satisfying(model, samples, where, operand(clause, 0));
        return passed.count ? trace_clause(model, &passed, where, operand(clause, 1))
                            : trace_clause(model, samples, where, operand(clause, 0));
    }
    Query path = {0};
    find_raw_path(model->arena, clause, &path);
    const Diagnosis missing = trace_path(model, samples, &path);
    Str wanted = STR_NONE;
    const Expr *subject = compared_with_text(clause, &wanted);
    if (missing.text.data || !subject || subject->op != OP_RAW_KEY) {
        return missing;
    }
    const Samples values = sample_follow(model, samples, &path, path.steps.count);
    return trace_text(model, subject->name, wanted, &values);
}

Diagnosis trace_where(Model *model, const Samples *samples, const Formula *where) {
    return trace_clause(model, samples, where, where->root);
}

Diagnosis trace_when(Model *model, const Entities *entities, const Expr *condition) {
    if (condition->op == OP_AND) {
        const Diagnosis left = trace_when(model, entities, operand(condition, 0));
        return left.text.data ? left : trace_when(model, entities, operand(condition, 1));
    }
    Suggestion nearest = {0};
    const Expr *subject = compared_with_text(condition, &nearest.wanted);
    if (!subject || subject->op != OP_MEMBER || subject->member->kind != MEMBER_ATTRIBUTE ||
        operand(subject, 0)->op != OP_VARIABLE) {
        return (Diagnosis){0};
    }
    VEC_EACH (entity, entities) {
        const Str text = field_text((Field){*entity, subject->member->definition});
        if (text.data) {
            suggestion_offer(&nearest, text);
        }
    }
    return str_equal(nearest.best, nearest.wanted) ? (Diagnosis){0}
                                                   : describe_miss(model->arena, subject->name, &nearest);
}
