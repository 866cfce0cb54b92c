#include "template/canonical.h"

#include "support/map.h"

/* Variables that repeat each other could double the text at each step. */
enum { LONGEST_CANONICAL = 1000 };

typedef struct Alias {
    Str name, text;
} Alias;

typedef struct Level {
    Str dot;
    size_t aliases;
} Level;

typedef struct Scope {
    Arena *arena;
    Str root, dot; /* the root is empty, so that `.a` is its key */
    VEC(Alias) aliases;
    VEC(Level) levels;
    Map assigned; /* the names of variables that change */
    bool is_too_long;
} Scope;

static void write_pipeline(Scope *scope, Buf *out, const Pipeline *pipeline, size_t commands);

static Str variable_text(const Scope *scope, Str name) {
    for (size_t i = scope->aliases.count; i-- > 0 && !map_get(&scope->assigned, name);) {
        if (str_equal(scope->aliases.items[i].name, name)) {
            return scope->aliases.items[i].text;
        }
    }
    return str_is(name, "$") ? scope->root : name;
}

static bool is_one_operand(const Pipeline *pipeline, size_t commands) {
    return commands == 1 && pipeline->commands.items[0].operands.count == 1;
}

static void write_as_operand(Scope *scope, Buf *out, const Pipeline *pipeline) {
    const bool needs_parentheses = !is_one_operand(pipeline, pipeline->commands.count);
    buf_text(out, needs_parentheses ? "(" : "");
    write_pipeline(scope, out, pipeline, pipeline->commands.count);
    buf_text(out, needs_parentheses ? ")" : "");
}

static void write_string(Buf *out, Str text) {
    buf_char(out, '"');
    for (size_t i = 0; i < text.length; i++) {
        buf_text(out, text.data[i] == '"' ? "\\" : "");
        buf_char(out, text.data[i]);
    }
    buf_char(out, '"');
}

static void write_operand(Scope *scope, Buf *out, const Operand *operand) {
    const size_t start = out->length;
    if (operand->kind == OPERAND_PIPELINE) {
        write_as_operand(scope, out, operand->pipeline);
    } else if (operand->kind == OPERAND_STRING) {
        write_string(out, operand->text);
    } else if (operand->kind == OPERAND_VARIABLE) {
        buf_add(out, variable_text(scope, operand->text));
    } else {
        buf_add(out, operand->kind == OPERAND_DOT ? scope->dot : operand->text);
    }
    if (str_is(str_skip(buf_str(out), start), ".")) {
        out->length = start;
    }
    VEC_EACH (field, &operand->fields) {
        buf_char(out, '.');
        buf_add(out, (*field)->text);
    }
    buf_text(out, out->length == start ? "." : "");
}

static void write_pipeline(Scope *scope, Buf *out, const Pipeline *pipeline, size_t commands) {
    for (size_t i = 0; i < commands; i++) {
        const Command *command = &pipeline->commands.items[i];
        for (size_t j = 0; j < command->operands.count && !scope->is_too_long; j++) {
            if (i + j > 0) {
                buf_text(out, j ? " " : " | ");
            }
            write_operand(scope, out, &command->operands.items[j]);
            scope->is_too_long |= out->length > LONGEST_CANONICAL;
        }
    }
}

static Str operand_text(Scope *scope, const Pipeline *pipeline, const char *mark) {
    Buf out = {.arena = scope->arena};
    scope->is_too_long = false;
    buf_text(&out, mark);
    write_as_operand(scope, &out, pipeline);
    return str_is(buf_str(&out), ".") ? scope->root : buf_str(&out);
}

static bool ends_with_quote(const Pipeline *pipeline) {
    const Command *last = &pipeline->commands.items[pipeline->commands.count - 1];
    return pipeline->commands.count > 1 && last->operands.count == 1 &&
           str_is(last->operands.items[0].text, "quote");
}

/* Whether the text is one pair of parentheses, as a variable alone gives it. */
static bool is_parenthesised(const Pipeline *pipeline, size_t commands, Str text) {
    return is_one_operand(pipeline, commands) && str_starts(text, STR("(")) && str_ends(text, STR(")"));
}

static Str output_text(Scope *scope, const Pipeline *pipeline, size_t commands) {
    Buf out = {.arena = scope->arena};
    write_pipeline(scope, &out, pipeline, commands);
    const Str text = buf_str(&out);
    return is_parenthesised(pipeline, commands, text) ? str_slice(text, 1, text.length - 1) : text;
}

static const char *keyword_of(ActionKind kind) {
    switch (kind) {
    case ACTION_IF:
        return "if ";
    case ACTION_WITH:
        return "with ";
    case ACTION_RANGE:
        return "range ";
    case ACTION_CALL:
        return "include ";
    case ACTION_ELSE:
        return "else";
    case ACTION_END:
        return "end";
    default:
        return "";
    }
}

static Canonical describe(Scope *scope, const Action *action) {
    const Pipeline *pipeline = action->pipeline;
    Canonical canonical = {.is_quoted = action->kind == ACTION_OUTPUT && ends_with_quote(pipeline)};
    Buf out = {.arena = scope->arena};
    scope->is_too_long = false;
    buf_text(&out, action->is_else ? "{{ else " : "{{ ");
    buf_text(&out, keyword_of(action->kind));
    if (action->kind == ACTION_CALL) {
        write_string(&out, action->name->text);
        buf_char(&out, ' ');
    }
    if (pipeline && action->kind == ACTION_CALL) {
        write_as_operand(scope, &out, pipeline);
    } else if (pipeline) {
        buf_add(&out, output_text(scope, pipeline, pipeline->commands.count - canonical.is_quoted));
    }
    buf_text(&out, " }}");
    canonical.text = scope->is_too_long ? STR_NONE : buf_str(&out);
    return canonical;
}

static void declare(Scope *scope, const Pipeline *pipeline, Str text) {
    for (size_t i = 0; i < pipeline->variables.count; i++) {
        const Str name = pipeline->variables.items[i];
        const bool is_value = i + 1 == pipeline->variables.count && !scope->is_too_long;
        VEC_PUSH(scope->arena, &scope->aliases, (Alias){name, is_value ? text : name});
    }
}

/* Before an else or an end, the scope is again what it was outside the body. */
static void leave(Scope *scope, const Action *action) {
    if (!scope->levels.count ||
        !(action->is_else || action->kind == ACTION_ELSE || action->kind == ACTION_END)) {
        return;
    }
    const Level *level = &scope->levels.items[scope->levels.count - 1];
    scope->dot = level->dot;
    if (action->kind == ACTION_END) {
        scope->aliases.count = level->aliases;
        scope->levels.count--;
    }
}

static void enter(Scope *scope, const Action *action) {
    if (action_has_body(action) && !action->is_else) {
        VEC_PUSH(scope->arena, &scope->levels, (Level){scope->dot, scope->aliases.count});
    }
    const bool moves_dot = action->kind == ACTION_WITH || action->kind == ACTION_RANGE;
    if (!action->pipeline || !(moves_dot || action->pipeline->variables.count)) {
        return;
    }
    const Str text =
        operand_text(scope, action->pipeline, action->kind == ACTION_RANGE ? CANONICAL_LOOP_MARK : "");
    declare(scope, action->pipeline, text);
    if (moves_dot) {
        scope->dot = scope->is_too_long ? STR(CANONICAL_LOOP_MARK) : text;
    }
}

const Canonical *canonical_actions(Arena *arena, const Template *template) {
    Scope scope = {.arena = arena, .root = STR(""), .dot = STR("")};
    VEC_EACH (pipeline, &template->pipelines) {
        for (size_t i = 0; (*pipeline)->assigns && i < (*pipeline)->variables.count; i++) {
            map_add(arena, &scope.assigned, (*pipeline)->variables.items[i]);
        }
    }
    Canonical *all = ARENA_ARRAY(arena, Canonical, template->actions.count + 1);
    for (size_t i = 0; i < template->actions.count; i++) {
        const Action *action = template->actions.items[i];
        const bool follows_root = !scope.dot.length;
        leave(&scope, action);
        all[i] = describe(&scope, action);
        all[i].follows_root = follows_root;
        enter(&scope, action);
    }
    return all;
}

Str canonical_spelling(Arena *arena, Str canonical, bool has_root) {
    const Template *template = template_parse(arena, canonical);
    if (template->problem.data || str_contains(canonical, STR("$")) || str_contains(canonical, STR("\\"))) {
        return STR_NONE;
    }
    if (has_root) {
        return canonical;
    }
    Scope scope = {.arena = arena, .root = STR("$"), .dot = STR("$")};
    return template->actions.count == 1 ? describe(&scope, template->actions.items[0]).text : STR_NONE;
}
