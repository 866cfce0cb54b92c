#include "template/parser.h"

#include "support/limits.h"
#include "template/lexer.h"

typedef struct Parser {
    Arena *arena;
    Template *template; /* takes the actions, and the first mistake */
    Template *whole;    /* takes the rest; another only inside a string that is given to tpl */
    TemplateLexer lexer;
    Lexeme next;
    size_t last_end;          /* of the lexeme before `next` */
    Action *action;           /* the one being read */
    const Word *scope;        /* the last declaration that is visible */
    const Word *branch_scope; /* the same where the current branch began */
    size_t depth;
} Parser;

static bool is_ok(const Parser *parser) {
    return !parser->template->problem.data;
}

static void fail_at(Parser *parser, size_t offset, const char *cause) {
    if (is_ok(parser)) {
        parser->template->problem = str_from(cause);
        parser->template->problem_offset = offset;
    }
    parser->next.kind = LEXEME_END_OF_TEXT;
}

static void fail(Parser *parser, const char *cause) {
    fail_at(parser, parser->next.span.start, cause);
}

static Lexeme take(Parser *parser) {
    const Lexeme taken = parser->next;
    if (is_ok(parser)) {
        parser->last_end = taken.span.end;
        parser->next = template_lexer_next(&parser->lexer);
    }
    if (parser->next.kind == LEXEME_MISTAKE) {
        fail(parser, parser->lexer.mistake);
    }
    return taken;
}

static bool accept(Parser *parser, LexemeKind kind) {
    if (parser->next.kind != kind) {
        return false;
    }
    take(parser);
    return true;
}

static Str text_of(const Parser *parser, Span span) {
    return str_slice(parser->lexer.text, span.start, span.end);
}

static bool accept_word(Parser *parser, const char *word) {
    return str_is(text_of(parser, parser->next.span), word) && accept(parser, LEXEME_WORD);
}

static void descend(Parser *parser) {
    if (++parser->depth > LIMIT_NESTING) {
        fail(parser, "it is nested too deeply");
    }
}

/* Escapes of numbers are left as they are: no key is written that way. */
static Str decode_string(Arena *arena, Str quoted) {
    const Str inside = str_slice(quoted, 1, quoted.length - 1);
    if (str_starts(quoted, STR("`")) || !str_contains(inside, STR("\\"))) {
        return inside;
    }
    Buf decoded = {.arena = arena};
    for (size_t i = 0; i < inside.length; i++) {
        const bool is_escape = inside.data[i] == '\\' && i + 1 < inside.length;
        if (is_escape && (inside.data[i + 1] == '"' || inside.data[i + 1] == '\\')) {
            i++;
        }
        buf_char(&decoded, inside.data[i]);
    }
    return buf_str(&decoded);
}

static const Word *new_word(Parser *parser, Str text, Span span, Spelling spelling) {
    Word *word = ARENA_NEW(parser->arena, Word);
    *word = (Word){text, span, spelling, parser->action, parser->whole, parser->scope};
    return word;
}

/* NULL for `$` and `$_`. */
static const Word *add_variable(Parser *parser, Span with_dollar, Words *list) {
    const Span span = {with_dollar.start + 1, with_dollar.end};
    const Str name = text_of(parser, span);
    if (!name.length || str_is(name, "_")) {
        return NULL;
    }
    const Word *word = new_word(parser, name, span, SPELLING_DOTTED);
    VEC_PUSH(parser->arena, list, word);
    return word;
}

static Span inside_quotes(const Operand *string) {
    return (Span){string->span.start + 1, string->span.end - 1};
}

static bool is_plain_string(const Parser *parser, const Operand *operand) {
    return operand->kind == OPERAND_STRING &&
           operand->text.data == text_of(parser, inside_quotes(operand)).data;
}

static const Word *word_of(Parser *parser, const Operand *operand) {
    if (is_plain_string(parser, operand)) {
        return new_word(parser, operand->text, inside_quotes(operand), SPELLING_QUOTED);
    }
    const Str text = operand->kind == OPERAND_STRING ? operand->text : text_of(parser, operand->span);
    return new_word(parser, text, operand->span, SPELLING_INDIRECT);
}

static const Pipeline *parse_pipeline(Parser *parser);
static void parse_text(Parser *parser);

static bool starts_operand(LexemeKind kind) {
    return kind == LEXEME_WORD || kind == LEXEME_DOT || kind == LEXEME_FIELD || kind == LEXEME_VARIABLE ||
           kind == LEXEME_STRING || kind == LEXEME_NUMBER || kind == LEXEME_LEFT;
}

/* head: "." | variable | function | string | number | "(" pipeline ")" */
static void parse_head(Parser *parser, Operand *operand) {
    const Lexeme head = take(parser);
    operand->text = text_of(parser, head.span);
    switch (head.kind) {
    case LEXEME_VARIABLE:
        operand->kind = OPERAND_VARIABLE;
        add_variable(parser, head.span, &parser->whole->variables);
        break;
    case LEXEME_WORD:
        operand->kind = OPERAND_FUNCTION;
        break;
    case LEXEME_NUMBER:
        operand->kind = OPERAND_NUMBER;
        break;
    case LEXEME_STRING:
        operand->kind = OPERAND_STRING;
        operand->text = decode_string(parser->arena, operand->text);
        break;
    case LEXEME_LEFT:
        operand->kind = OPERAND_PIPELINE;
        operand->pipeline = parse_pipeline(parser);
        if (!accept(parser, LEXEME_RIGHT)) {
            fail(parser, "expected ')'");
        }
        break;
    default:
        operand->kind = OPERAND_DOT;
    }
}

static void parse_field(Parser *parser, Operand *operand) {
    const Span dotted = take(parser).span;
    const Span span = {dotted.start + 1, dotted.end};
    const Word *word = new_word(parser, text_of(parser, span), span, SPELLING_DOTTED);
    VEC_PUSH(parser->arena, &operand->fields, word);
    VEC_PUSH(parser->arena, &parser->whole->keys, word);
}

/* operand: (head | field) field* */
static Operand parse_operand(Parser *parser) {
    Operand operand = {.kind = OPERAND_DOT, .span.start = parser->next.span.start};
    if (parser->next.kind == LEXEME_FIELD) {
        parse_field(parser, &operand);
    } else {
        parse_head(parser, &operand);
    }
    const bool is_literal = operand.kind == OPERAND_STRING || operand.kind == OPERAND_NUMBER;
    while (parser->next.kind == LEXEME_FIELD && !parser->next.is_spaced && !is_literal) {
        parse_field(parser, &operand);
    }
    operand.span.end = parser->last_end;
    if (starts_operand(parser->next.kind) && !parser->next.is_spaced) {
        fail(parser, "expected a space between two operands");
    }
    return operand;
}

/* A string that is no template fails only when it is rendered, so it is no mistake here. */
static const Template *parse_inside_string(const Parser *parser, const Operand *string) {
    const Span span = inside_quotes(string);
    Template *inner = ARENA_NEW(parser->arena, Template);
    inner->text = parser->whole->text;
    const Template before = *parser->whole;
    Parser nested = {.arena = parser->arena,
                     .template = inner,
                     .whole = parser->whole,
                     .lexer = {.text = str_slice(inner->text, 0, span.end), .offset = span.start},
                     .depth = parser->depth};
    parse_text(&nested);
    if (is_ok(&nested)) {
        return inner;
    }
    *parser->whole = before;
    return NULL;
}

static void note_argument(Parser *parser, Function function, Operand *argument, size_t position,
                          size_t count) {
    if (function_takes_key(function, position, count) && argument->kind != OPERAND_NUMBER) {
        argument->word = word_of(parser, argument);
        VEC_PUSH(parser->arena, &parser->whole->keys, argument->word);
    } else if (function == FUNCTION_INCLUDE && position == 0 && argument->kind == OPERAND_STRING) {
        argument->word = word_of(parser, argument);
        VEC_PUSH(parser->arena, &parser->whole->calls, argument->word);
    } else if (function == FUNCTION_TPL && position == 0 && is_plain_string(parser, argument)) {
        argument->inside = parse_inside_string(parser, argument);
    }
}

/* command: operand+ */
static Command parse_command(Parser *parser, bool is_piped) {
    Command command = {0};
    while (starts_operand(parser->next.kind)) {
        const Operand operand = parse_operand(parser);
        VEC_PUSH(parser->arena, &command.operands, operand);
    }
    if (!command.operands.count) {
        fail(parser, "expected a value");
        return command;
    }
    const Operand *first = &command.operands.items[0];
    if (first->kind == OPERAND_FUNCTION && !first->fields.count) {
        command.function = function_named(first->text);
    }
    const size_t written = command.operands.count - 1;
    for (size_t i = 0; i < written && is_ok(parser); i++) {
        note_argument(parser, command.function, &command.operands.items[i + 1], i, written + is_piped);
    }
    return command;
}

static bool starts_declaration(const Parser *parser) {
    if (parser->next.kind != LEXEME_VARIABLE) {
        return false;
    }
    TemplateLexer ahead = parser->lexer;
    const LexemeKind after = template_lexer_next(&ahead).kind;
    return after == LEXEME_DECLARE || after == LEXEME_ASSIGN || after == LEXEME_COMMA;
}

typedef VEC(Span) Spans;

/* declaration: variable ("," variable)* (":=" | "=") */
static Spans parse_declaration(Parser *parser, Pipeline *pipeline) {
    Spans spans = {0};
    do {
        if (parser->next.kind != LEXEME_VARIABLE) {
            fail(parser, "expected a variable");
        }
        const Span span = take(parser).span;
        VEC_PUSH(parser->arena, &spans, span);
        VEC_PUSH(parser->arena, &pipeline->variables, text_of(parser, span));
    } while (accept(parser, LEXEME_COMMA));
    pipeline->assigns = accept(parser, LEXEME_ASSIGN);
    if (!pipeline->assigns && !accept(parser, LEXEME_DECLARE)) {
        fail(parser, "expected ':='");
    }
    return spans;
}

/* A variable is visible from the end of the pipeline that declares it. */
static void add_set_variables(Parser *parser, const Pipeline *pipeline, const Spans *spans) {
    Template *whole = parser->whole;
    VEC_EACH (span, spans) {
        const Word *word =
            add_variable(parser, *span, pipeline->assigns ? &whole->variables : &whole->declarations);
        parser->scope = word && !pipeline->assigns ? word : parser->scope;
    }
}

/* pipeline: declaration? command ("|" command)* "|"? */
static const Pipeline *parse_pipeline(Parser *parser) {
    Pipeline *pipeline = ARENA_NEW(parser->arena, Pipeline);
    descend(parser);
    const Spans set = starts_declaration(parser) ? parse_declaration(parser, pipeline) : (Spans){0};
    do {
        const Command command = parse_command(parser, pipeline->commands.count > 0);
        VEC_PUSH(parser->arena, &pipeline->commands, command);
    } while (accept(parser, LEXEME_PIPE) && starts_operand(parser->next.kind));
    parser->depth--;
    if (is_ok(parser)) {
        add_set_variables(parser, pipeline, &set);
    }
    VEC_PUSH(parser->arena, &parser->whole->pipelines, pipeline);
    return pipeline;
}

static ActionKind parse_keyword(Parser *parser) {
    static const struct {
        const char *word;
        ActionKind kind;
    } KEYWORDS[] = {{"if", ACTION_IF},         {"end", ACTION_END},     {"else", ACTION_ELSE},
                    {"with", ACTION_WITH},     {"range", ACTION_RANGE}, {"template", ACTION_CALL},
                    {"define", ACTION_DEFINE}, {"block", ACTION_BLOCK}, {"break", ACTION_JUMP},
                    {"continue", ACTION_JUMP}};
    for (size_t i = 0; parser->next.kind == LEXEME_WORD && i < COUNT_OF(KEYWORDS); i++) {
        if (accept_word(parser, KEYWORDS[i].word)) {
            return KEYWORDS[i].kind;
        }
    }
    return starts_declaration(parser) ? ACTION_VARIABLE : ACTION_OUTPUT;
}

static void parse_template_name(Parser *parser, Action *action) {
    if (parser->next.kind != LEXEME_STRING) {
        fail(parser, "expected a template's name in quotes");
        return;
    }
    Operand name = {.span = parser->next.span};
    parse_head(parser, &name);
    action->name = word_of(parser, &name);
    if (action->kind == ACTION_CALL) {
        VEC_PUSH(parser->arena, &parser->whole->calls, action->name);
    } else {
        VEC_PUSH(parser->arena, &parser->whole->defines, action);
    }
}

static void parse_arguments(Parser *parser, Action *action) {
    const ActionKind kind = action->kind;
    if (kind == ACTION_CALL || kind == ACTION_DEFINE || kind == ACTION_BLOCK) {
        parse_template_name(parser, action);
    }
    const bool has_none = kind == ACTION_DEFINE || kind == ACTION_JUMP || kind == ACTION_ELSE ||
                          kind == ACTION_END || (kind == ACTION_CALL && parser->next.kind == LEXEME_CLOSE);
    if (!has_none) {
        action->pipeline = parse_pipeline(parser);
    }
}

/* action: comment | "{{" ("else"? ("if" | "with") | keyword)? string? pipeline? "}}" */
static Action *parse_action(Parser *parser) {
    Action *action = parser->action = ARENA_NEW(parser->arena, Action);
    const Lexeme opening = take(parser);
    if (opening.kind == LEXEME_OPEN) {
        action->kind = parse_keyword(parser);
        parser->scope = action->kind == ACTION_ELSE ? parser->branch_scope : parser->scope;
        if (action->kind == ACTION_ELSE && parser->next.kind == LEXEME_WORD) {
            action->is_else = true;
            action->kind = parse_keyword(parser);
        }
        if (action->is_else && action->kind != ACTION_IF && action->kind != ACTION_WITH) {
            fail_at(parser, opening.span.start, "only 'if' and 'with' can follow 'else'");
        }
        parse_arguments(parser, action);
        if (!accept(parser, LEXEME_CLOSE)) {
            fail(parser, "expected '}}'");
        }
    }
    action->span = (Span){opening.span.start, parser->last_end};
    action->end = parser->last_end;
    VEC_PUSH(parser->arena, &parser->template->actions, action);
    return action;
}

bool action_has_body(const Action *action) {
    return action->kind == ACTION_IF || action->kind == ACTION_WITH || action->kind == ACTION_RANGE ||
           action->kind == ACTION_DEFINE || action->kind == ACTION_BLOCK;
}

static void parse_bodies(Parser *parser, Action *action);

/* list: (text | action | action bodies)*. Gives the else or end that stops it, or NULL. */
static Action *parse_list(Parser *parser, Actions *list) {
    while (parser->next.kind != LEXEME_END_OF_TEXT) {
        const Word *scope = parser->scope;
        Action *action = parse_action(parser);
        if (action->kind == ACTION_END || action->kind == ACTION_ELSE || action->is_else) {
            return action;
        }
        VEC_PUSH(parser->arena, list, action);
        if (action_has_body(action)) {
            parse_bodies(parser, action);
            parser->scope = scope;
        }
    }
    return NULL;
}

/* bodies: list (else-if bodies | (else list)? end) */
static void parse_bodies(Parser *parser, Action *action) {
    descend(parser);
    const Word *outer_branch_scope = parser->branch_scope;
    parser->scope = parser->branch_scope = action->name ? NULL : parser->scope;
    Action *stop = parse_list(parser, &action->body);
    const bool may_branch = !action->name;
    if (stop && stop->is_else && may_branch) {
        VEC_PUSH(parser->arena, &action->otherwise, stop);
        parse_bodies(parser, stop);
    } else {
        if (stop && stop->kind == ACTION_ELSE && may_branch) {
            stop = parse_list(parser, &action->otherwise);
        }
        if (!stop || stop->kind != ACTION_END) {
            fail_at(parser, action->span.start, "this action has no {{ end }}");
        }
    }
    if (stop) {
        action->end = stop->end;
        action->body_end = stop->span.start;
    }
    parser->branch_scope = outer_branch_scope;
    parser->depth--;
}

static void parse_text(Parser *parser) {
    take(parser);
    const Action *stop = parse_list(parser, &parser->template->body);
    if (stop) {
        fail_at(parser, stop->span.start, "nothing is open that this action could end");
    }
}

const Template *template_parse(Arena *arena, Str text) {
    Template *template = ARENA_NEW(arena, Template);
    template->text = text;
    parse_text(&(Parser){.arena = arena, .template = template, .whole = template, .lexer.text = text});
    if (template->problem.data) {
        *template = (Template){
            .text = text, .problem = template->problem, .problem_offset = template->problem_offset};
    }
    return template;
}
