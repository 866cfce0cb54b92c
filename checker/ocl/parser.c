/* Recursive descent. Every production gives NULL after a mistake. */
#include "ocl/parser.h"

#include "ocl/lexer.h"
#include "support/limits.h"

typedef struct Parser {
    Arena *arena;
    const Token *token;
    size_t depth;
    OclProblem *problem;
} Parser;

typedef struct Infix {
    const char *text;
    Op op;
    int level;
} Infix;

static const Infix INFIXES[] = {
    {"implies", OP_IMPLIES, 0}, {"xor", OP_XOR, 1},     {"or", OP_OR, 2},   {"and", OP_AND, 3},
    {"=", OP_EQUAL, 4},         {"<>", OP_UNEQUAL, 4},  {"<", OP_LESS, 5},  {"<=", OP_AT_MOST, 5},
    {">", OP_GREATER, 5},       {">=", OP_AT_LEAST, 5}, {"+", OP_ADD, 6},   {"-", OP_SUBTRACT, 6},
    {"*", OP_MULTIPLY, 7},      {"/", OP_DIVIDE, 7},    {"div", OP_DIV, 7}, {"mod", OP_MOD, 7},
};

static Expr *parse_expression(Parser *parser);

static inline bool token_is(const Token *token, const char *text) {
    const bool is_bare = token->kind == TOKEN_WORD || token->kind == TOKEN_SYMBOL;
    return is_bare && token->text.data[0] == text[0] && str_is(token->text, text);
}

static bool is_name(const Token *token) {
    return token->kind == TOKEN_WORD || token->kind == TOKEN_ESCAPED_NAME;
}

static inline bool eat(Parser *parser, const char *text) {
    if (!token_is(parser->token, text)) {
        return false;
    }
    parser->token++;
    return true;
}

static Expr *fail(Parser *parser, Str message) {
    if (!parser->problem->message.data) {
        *parser->problem = (OclProblem){.message = message, .offset = parser->token->offset};
    }
    return NULL;
}

static Expr *expected(Parser *parser, const char *what) {
    return fail(parser, parser->token->kind == TOKEN_END
                            ? str_format(parser->arena, "expected %s, but the expression ends", what)
                            : str_format(parser->arena, "expected %s, not '%.*s'", what,
                                         STR_ARG(parser->token->text)));
}

static bool expect(Parser *parser, const char *text) {
    return eat(parser, text) || expected(parser, str_format(parser->arena, "'%s'", text).data);
}

static Expr *too_deep(Parser *parser) {
    return fail(parser, str_format(parser->arena, "nested deeper than the limit of %d levels",
                                   LIMIT_EXPRESSION_DEPTH));
}

static Expr *new_expr(Parser *parser, Op op, const Token *token) {
    Expr *expr = ARENA_NEW(parser->arena, Expr);
    *expr = (Expr){.op = op, .offset = token->offset, .name = token->text};
    return expr;
}

static Expr *with_operand(Parser *parser, Expr *expr, Expr *child) {
    if (!expr || !child) {
        return NULL;
    }
    VEC_PUSH(parser->arena, &expr->operands, child);
    if (child->height >= expr->height) {
        expr->height = child->height + 1;
    }
    return expr->height > LIMIT_EXPRESSION_DEPTH ? too_deep(parser) : expr;
}

/* Adds the expression that follows `keyword`. */
static Expr *with_clause(Parser *parser, Expr *expr, const char *keyword) {
    return expr && expect(parser, keyword) ? with_operand(parser, expr, parse_expression(parser)) : NULL;
}

/* qualified = name ("::" name)? */
static Str parse_qualified(Parser *parser) {
    const Str name = (parser->token++)->text;
    if (!token_is(parser->token, "::") || !is_name(parser->token + 1)) {
        return name;
    }
    parser->token += 2;
    return str_format(parser->arena, "%.*s::%.*s", STR_ARG(name), STR_ARG(parser->token[-1].text));
}

/* declaration = name (":" (qualified | name "(" qualified ")"))? */
static bool parse_declaration(Parser *parser, Expr *expr) {
    if (!is_name(parser->token)) {
        return expected(parser, "a variable's name");
    }
    Declaration declaration = {.name = parser->token->text, .offset = parser->token->offset};
    parser->token++;
    if (eat(parser, ":")) {
        const bool is_collection = is_name(parser->token) && token_is(parser->token + 1, "(");
        if (is_collection) {
            parser->token += 2;
        }
        if (!is_name(parser->token)) {
            return expected(parser, "a type");
        }
        declaration.offset = parser->token->offset;
        declaration.type_name = parse_qualified(parser);
        if (is_collection && !expect(parser, ")")) {
            return false;
        }
    }
    VEC_PUSH(parser->arena, &expr->declarations, declaration);
    return true;
}

/* list = (expression ("," expression)*)? closer */
static Expr *parse_list(Parser *parser, Expr *expr, const char *closer) {
    if (eat(parser, closer)) {
        return expr;
    }
    do {
        expr = with_operand(parser, expr, parse_expression(parser));
    } while (expr && eat(parser, ","));
    return expr && expect(parser, closer) ? expr : NULL;
}

static bool declarations_follow(const Token *token) {
    while (is_name(token) || token_is(token, ",") || token_is(token, ":") || token_is(token, "::")) {
        token++;
    }
    return token_is(token, "|");
}

/* arguments = "(" (declaration ("," declaration)* "|")? list */
static Expr *parse_arguments(Parser *parser, Expr *call) {
    if (!call || !expect(parser, "(")) {
        return NULL;
    }
    if (declarations_follow(parser->token)) {
        do {
            if (!parse_declaration(parser, call)) {
                return NULL;
            }
        } while (eat(parser, ","));
        if (!expect(parser, "|")) {
            return NULL;
        }
    }
    return parse_list(parser, call, ")");
}

/* let = declaration "=" expression ("," let | "in" expression) */
static Expr *parse_let(Parser *parser) {
    Expr *expr = new_expr(parser, OP_LET, parser->token);
    if (++parser->depth > LIMIT_EXPRESSION_DEPTH) {
        return too_deep(parser);
    }
    expr = parse_declaration(parser, expr) ? with_clause(parser, expr, "=") : NULL;
    expr = expr && eat(parser, ",") ? with_operand(parser, expr, parse_let(parser))
                                    : with_clause(parser, expr, "in");
    parser->depth--;
    return expr;
}

static Sort sort_of_literal(const Token *token) {
    if (token->kind == TOKEN_STRING) {
        return SORT_STRING;
    }
    if (token->kind == TOKEN_WORD) {
        return token_is(token, "null") ? SORT_NULL : SORT_BOOLEAN;
    }
    for (size_t i = 0; i < token->text.length; i++) {
        if (strchr(".eE", token->text.data[i])) {
            return SORT_REAL;
        }
    }
    return SORT_INTEGER;
}

static Expr *parse_literal(Parser *parser) {
    const Token *token = parser->token;
    Expr *expr = new_expr(parser, OP_LITERAL, token);
    expr->type.sort = sort_of_literal(token);
    expr->literal = value_parse(token->text, expr->type.sort);
    if (token->kind == TOKEN_NUMBER &&
        (expr->literal.kind != VALUE_NUMBER || number_overflowed(expr->literal.number))) {
        return fail(parser, STR("this number cannot be held exactly"));
    }
    parser->token++;
    return expr;
}

static bool is_keyword(const Token *token) {
    static const char *const KEYWORDS[] = {"and", "or", "xor", "implies", "then", "else", "endif", "in"};
    for (size_t i = 0; i < COUNT_OF(KEYWORDS); i++) {
        if (token_is(token, KEYWORDS[i])) {
            return true;
        }
    }
    return false;
}

/* pre = ("@" "pre")? */
static Expr *parse_pre(Parser *parser, Expr *expr) {
    if (!expr || !eat(parser, "@")) {
        return expr;
    }
    expr->has_pre = true;
    return expect(parser, "pre") ? expr : NULL;
}

/* primary = literal | "(" expression ")" | "if" expression "then" expression "else" expression "endif"
 *         | "let" let | ("Set" | "Sequence") "{" list | qualified pre */
static Expr *parse_primary(Parser *parser) {
    const Token *token = parser->token;
    if (token->kind == TOKEN_NUMBER || token->kind == TOKEN_STRING || token_is(token, "true") ||
        token_is(token, "false") || token_is(token, "null")) {
        return parse_literal(parser);
    }
    if (eat(parser, "(")) {
        Expr *inner = parse_expression(parser);
        return inner && expect(parser, ")") ? inner : NULL;
    }
    if (token_is(token, "if")) {
        Expr *expr = with_clause(parser, new_expr(parser, OP_IF, token), "if");
        expr = with_clause(parser, with_clause(parser, expr, "then"), "else");
        return expr && expect(parser, "endif") ? expr : NULL;
    }
    if (eat(parser, "let")) {
        return parse_let(parser);
    }
    if ((token_is(token, "Set") || token_is(token, "Sequence")) && token_is(token + 1, "{")) {
        Expr *expr = new_expr(parser, OP_COLLECTION, token);
        expr->type.shape = token_is(token, "Set") ? SHAPE_SET : SHAPE_SEQUENCE;
        parser->token += 2;
        return parse_list(parser, expr, "}");
    }
    if (!is_name(token) || is_keyword(token)) {
        return expected(parser, "a value");
    }
    Expr *expr = new_expr(parser, OP_NAME, token);
    expr->name = parse_qualified(parser);
    return parse_pre(parser, expr);
}

/* postfix = primary ("." name pre arguments? | "->" name arguments)* */
static Expr *parse_postfix(Parser *parser) {
    Expr *expr = parse_primary(parser);
    while (expr && (token_is(parser->token, ".") || token_is(parser->token, "->"))) {
        const bool has_arrow = token_is(parser->token++, "->");
        if (!is_name(parser->token)) {
            return expected(parser, "a name");
        }
        Expr *outer = new_expr(parser, OP_PROPERTY, parser->token++);
        outer->has_arrow = has_arrow;
        expr = parse_pre(parser, with_operand(parser, outer, expr));
        if (expr && (has_arrow || token_is(parser->token, "("))) {
            expr->op = OP_CALL;
            expr = parse_arguments(parser, expr);
        }
    }
    if (expr && token_is(parser->token, "@")) {
        return fail(parser,
                    STR("@pre goes right after a name, as in self.size@pre or self.nested@pre(Item)"));
    }
    return expr;
}

/* unary = ("not" | "-") unary | postfix */
static Expr *parse_unary(Parser *parser) {
    const Token *token = parser->token;
    if (++parser->depth > LIMIT_EXPRESSION_DEPTH) {
        return too_deep(parser);
    }
    Expr *expr = NULL;
    if (eat(parser, "not") || eat(parser, "-")) {
        expr = new_expr(parser, token_is(token, "not") ? OP_NOT : OP_NEGATE, token);
        expr = with_operand(parser, expr, parse_unary(parser));
    } else {
        expr = parse_postfix(parser);
    }
    parser->depth--;
    return expr;
}

static const Infix *find_infix(const Token *token, int lowest) {
    for (size_t i = 0; i < COUNT_OF(INFIXES); i++) {
        if (INFIXES[i].level >= lowest && token_is(token, INFIXES[i].text)) {
            return &INFIXES[i];
        }
    }
    return NULL;
}

/* binary = unary (infix binary)*, grouped by level and then from the left */
static Expr *parse_binary(Parser *parser, int lowest) {
    Expr *left = parse_unary(parser);
    for (const Infix *infix = find_infix(parser->token, lowest); left && infix;
         infix = find_infix(parser->token, lowest)) {
        Expr *expr = with_operand(parser, new_expr(parser, infix->op, parser->token++), left);
        left = expr ? with_operand(parser, expr, parse_binary(parser, infix->level + 1)) : NULL;
    }
    return left;
}

static Expr *parse_expression(Parser *parser) {
    return parse_binary(parser, 0);
}

static Expr *parse_all(Parser *parser) {
    Expr *expr = parse_expression(parser);
    return !expr || parser->token->kind == TOKEN_END ? expr : expected(parser, "an operator");
}

Expr *ocl_parse(Arena *arena, Str text, OclProblem *problem) {
    ARENA_ON_STACK(scratch);
    Tokens tokens = {0};
    *problem = (OclProblem){0};
    Expr *expr = ocl_lex(arena, &scratch, text, &tokens, problem)
                     ? parse_all(&(Parser){.arena = arena, .token = tokens.items, .problem = problem})
                     : NULL;
    arena_free(&scratch);
    return expr;
}
