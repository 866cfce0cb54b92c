#include "yaml/query.h"

#include <ctype.h>

typedef struct QueryParser {
    Arena *arena;
    Str text;
    size_t offset;
    Query *query;
    Str problem;
} QueryParser;

static bool eat(QueryParser *parser, const char *token) {
    const bool found = str_starts(str_skip(parser->text, parser->offset), str_from(token));
    parser->offset += found ? strlen(token) : 0;
    return found;
}

static Str take_until(QueryParser *parser, const char *stops) {
    const size_t start = parser->offset;
    while (parser->offset < parser->text.length && !strchr(stops, parser->text.data[parser->offset])) {
        parser->offset++;
    }
    return str_slice(parser->text, start, parser->offset);
}

static bool add_step(QueryParser *parser, QueryStep step) {
    if (step.kind == QUERY_KEY) {
        key_filter_add(&parser->query->keys, step.text);
    }
    parser->query->is_single &= step.kind != QUERY_CHOICE && step.kind != QUERY_GLOB &&
                                step.kind != QUERY_ITEMS && step.kind != QUERY_DESCEND;
    VEC_PUSH(parser->arena, &parser->query->steps, step);
    return true;
}

static bool fail(QueryParser *parser, const char *problem) {
    parser->problem = str_from(problem);
    return false;
}

static bool parse_choice(QueryParser *parser) {
    QueryStep step = {.kind = QUERY_CHOICE};
    do {
        const Str choice = str_trim(take_until(parser, ",}"));
        if (!choice.length) {
            return fail(parser, "expected a key");
        }
        const bool is_quoted =
            choice.length > 1 && str_starts(choice, STR("\"")) && str_ends(choice, STR("\""));
        VEC_PUSH(parser->arena, &step.choices, is_quoted ? str_slice(choice, 1, choice.length - 1) : choice);
    } while (eat(parser, ","));
    return eat(parser, "}") ? add_step(parser, step) : fail(parser, "expected '}'");
}

/* name = quoted | "{" key ("," key)* "}" | "**" | "$key" | "$previous" | glob | key */
static bool parse_name(QueryParser *parser) {
    if (eat(parser, "\"")) {
        const Str key = take_until(parser, "\"");
        return eat(parser, "\"") ? add_step(parser, (QueryStep){.kind = QUERY_KEY, .text = key})
                                 : fail(parser, "expected a closing quote");
    }
    if (eat(parser, "{")) {
        return parse_choice(parser);
    }
    const Str name = take_until(parser, ".[]{}\"");
    if (!name.length) {
        return str_starts(str_skip(parser->text, parser->offset), STR("[")) || fail(parser, "expected a key");
    }
    const QueryStepKind kind = str_is(name, "**")             ? QUERY_DESCEND
                               : str_is(name, "$key")         ? QUERY_OWN_KEY
                               : str_is(name, "$previous")    ? QUERY_PREVIOUS
                               : str_contains(name, STR("*")) ? QUERY_GLOB
                                                              : QUERY_KEY;
    if (kind == QUERY_GLOB && str_find(name, STR("*"), 0) != str_find_last(name, '*')) {
        return fail(parser, "a key may hold only one '*'");
    }
    return add_step(parser, (QueryStep){.kind = kind, .text = name, .index = str_find_last(name, '*')});
}

/* brackets = ("[" digit* "]")* */
static bool parse_brackets(QueryParser *parser) {
    enum { MOST_DIGITS = 9 };
    while (eat(parser, "[")) {
        const Str digits = take_until(parser, "]");
        QueryStep step = {.kind = digits.length ? QUERY_INDEX : QUERY_ITEMS};
        for (size_t i = 0; i < digits.length; i++) {
            if (!isdigit((unsigned char)digits.data[i]) || i == MOST_DIGITS) {
                return fail(parser, "expected '[]' or a position such as '[0]'");
            }
            step.index = step.index * 10 + (size_t)(digits.data[i] - '0');
        }
        if (!eat(parser, "]")) {
            return fail(parser, "expected ']'");
        }
        add_step(parser, step);
    }
    return true;
}

/* path = "." | "../"* (".." | name brackets ("." name brackets)*) */
static bool parse_path(QueryParser *parser) {
    if (str_is(parser->text, ".")) {
        return true;
    }
    while (eat(parser, "..")) {
        add_step(parser, (QueryStep){.kind = QUERY_PARENT});
        if (parser->offset == parser->text.length) {
            return true;
        }
        if (!eat(parser, "/")) {
            return fail(parser, "expected '/' after '..'");
        }
    }
    do {
        if (!parse_name(parser) || !parse_brackets(parser)) {
            return false;
        }
    } while (eat(parser, "."));
    return parser->offset == parser->text.length || fail(parser, "expected '.'");
}

bool query_parse(Arena *arena, Str text, Query *query, Str *problem, size_t *offset) {
    *query = (Query){.is_single = true};
    QueryParser parser = {.arena = arena, .text = text, .query = query};
    const bool parsed = parse_path(&parser);
    *problem = parser.problem;
    *offset = parser.offset;
    return parsed;
}

static bool sibling_before(const Spot *spot, Spot *previous) {
    if (!spot->parent || spot->parent->node->kind != NODE_SEQUENCE) {
        return false;
    }
    const Node *item = spot->previous ? spot->previous : spot->parent->node->first;
    while (item && item->next != spot->written) {
        item = item->next;
    }
    if (item) {
        *previous = (Spot){node_resolve(item), item, NULL, spot->parent, spot->via, NULL};
    }
    return item != NULL;
}

static bool take_single_step(QueryRun *run, const QueryStep *step, const Spot *from, Spot *to) {
    switch (step->kind) {
    case QUERY_KEY:
        return spot_find(from, step->text, to, &run->duplicate);
    case QUERY_INDEX: {
        const Node *item = from->node->kind == NODE_SEQUENCE ? from->node->first : NULL;
        for (size_t i = 0; item && i < step->index; i++) {
            item = item->next;
        }
        *to = item ? (Spot){node_resolve(item), item, NULL, from, spot_inner_via(from), NULL} : *from;
        return item != NULL;
    }
    case QUERY_PARENT:
        *to = from->parent ? *from->parent : *from;
        return from->parent != NULL;
    case QUERY_OWN_KEY:
        *to = from->key ? spot_of_key(from) : *from;
        return from->key != NULL;
    default:
        return sibling_before(from, to);
    }
}

static bool glob_takes(const QueryStep *step, Str key) {
    return key.length + 1 >= step->text.length && str_starts(key, str_slice(step->text, 0, step->index)) &&
           str_ends(key, str_skip(step->text, step->index + 1));
}

static void walk(QueryRun *run, const QueryStep *step, const QueryStep *end, const Spot *from);

static void walk_children(QueryRun *run, const QueryStep *step, const QueryStep *end, const Spot *from) {
    const SpotList children = spot_children(run->scratch, from);
    VEC_EACH (child, &children) {
        if (step->kind == QUERY_DESCEND) {
            walk(run, step, end, child);
        } else if (step->kind == QUERY_ITEMS || glob_takes(step, spot_key_text(child))) {
            walk(run, step + 1, end, child);
        }
    }
}

static void walk(QueryRun *run, const QueryStep *step, const QueryStep *end, const Spot *from) {
    Spot next;
    if (step == end) {
        run->visit(run->context, from);
        return;
    }
    switch (step->kind) {
    case QUERY_CHOICE:
        VEC_EACH (choice, &step->choices) {
            if (spot_find(from, *choice, &next, &run->duplicate)) {
                walk(run, step + 1, end, &next);
            }
        }
        break;
    case QUERY_GLOB:
        if (from->node->kind == NODE_MAPPING) {
            run->duplicate = run->duplicate ? run->duplicate : node_duplicate_key(run->scratch, from->node);
            walk_children(run, step, end, from);
        }
        break;
    case QUERY_ITEMS:
        if (from->node->kind == NODE_SEQUENCE) {
            walk_children(run, step, end, from);
        } else if (from->node->kind == NODE_SCALAR && !node_is_null(from->node)) {
            walk(run, step + 1, end, from);
        }
        break;
    case QUERY_DESCEND:
        walk(run, step + 1, end, from);
        walk_children(run, step, end, from);
        break;
    default:
        if (take_single_step(run, step, from, &next)) {
            walk(run, step + 1, end, &next);
        }
    }
}

void query_each(QueryRun *run, const Query *query, const Spot *from) {
    if (query->steps.count) {
        walk(run, query->steps.items, query->steps.items + query->steps.count, from);
    } else {
        run->visit(run->context, from);
    }
}

size_t query_follow(QueryRun *run, const Query *query, const Spot *from, const Spot **reached) {
    size_t taken = 0;
    for (Spot next;
         taken < query->steps.count && take_single_step(run, &query->steps.items[taken], from, &next);
         taken++) {
        from = arena_copy(run->scratch, &next, sizeof next);
    }
    *reached = from;
    return taken;
}
