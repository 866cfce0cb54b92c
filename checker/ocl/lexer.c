#include "ocl/lexer.h"

#include <ctype.h>

#include "support/text.h"

typedef struct Lexer {
    Arena *arena;
    Str text;
    size_t offset;
    OclProblem *problem;
} Lexer;

static unsigned char peek(const Lexer *lexer, size_t ahead) {
    return lexer->offset + ahead < lexer->text.length ? (unsigned char)lexer->text.data[lexer->offset + ahead]
                                                      : 0;
}

static void skip_blanks(Lexer *lexer) {
    for (;;) {
        if (isspace(peek(lexer, 0))) {
            lexer->offset++;
        } else if (peek(lexer, 0) == '-' && peek(lexer, 1) == '-') {
            lexer->offset = text_next_line(lexer->text, lexer->offset);
        } else {
            return;
        }
    }
}

static bool fail(Lexer *lexer, size_t offset, const char *message) {
    *lexer->problem = (OclProblem){.message = str_from(message), .offset = offset};
    return false;
}

static char unescape(char letter) {
    switch (letter) {
    case 'n':
        return '\n';
    case 't':
        return '\t';
    default:
        return letter;
    }
}

/* An unknown escape keeps its backslash, so that a pattern can be written '\d+'. */
static bool lex_string(Lexer *lexer, Token *token) {
    Buf value = {.arena = lexer->arena};
    for (lexer->offset++; lexer->offset < lexer->text.length; lexer->offset++) {
        char byte = (char)peek(lexer, 0);
        const char next = (char)peek(lexer, 1);
        if (byte == '\'') {
            lexer->offset++;
            token->text = buf_str(&value);
            return true;
        }
        if (byte == '\\' && next && strchr("\\'nt", next)) {
            byte = unescape(next);
            lexer->offset++;
        }
        buf_char(&value, byte);
    }
    return fail(lexer, token->offset, "this string has no closing quote");
}

static void skip_digits(Lexer *lexer) {
    while (isdigit(peek(lexer, 0))) {
        lexer->offset++;
    }
}

static bool lex_number(Lexer *lexer) {
    const size_t start = lexer->offset;
    skip_digits(lexer);
    if (peek(lexer, 0) == '.' && isdigit(peek(lexer, 1))) {
        lexer->offset++;
        skip_digits(lexer);
    }
    const size_t sign = peek(lexer, 1) == '-' || peek(lexer, 1) == '+';
    if (tolower(peek(lexer, 0)) == 'e' && isdigit(peek(lexer, 1 + sign))) {
        lexer->offset += 1 + sign;
        skip_digits(lexer);
    }
    return !isalpha(peek(lexer, 0)) ||
           fail(lexer, start, "write a number with a unit in quotes, as in '512Mi'");
}

static bool is_word_byte(unsigned char byte) {
    return isalnum(byte) || byte == '_' || byte == '$' || byte >= 0x80;
}

static bool lex_symbol(Lexer *lexer) {
    static const char *const SYMBOLS[] = {"->", "<>", "<=", ">=", "::", "<", ">", "=", "+", "-", "*",
                                          "/",  "(",  ")",  "{",  "}",  ",", ".", "|", ":", "@"};
    const Str rest = str_skip(lexer->text, lexer->offset);
    if (str_starts(rest, STR("==")) || str_starts(rest, STR("!="))) {
        return fail(lexer, lexer->offset, "OCL compares with '=' and '<>'");
    }
    if (str_starts(rest, STR("&&")) || str_starts(rest, STR("||")) || str_starts(rest, STR("!"))) {
        return fail(lexer, lexer->offset, "OCL has 'and', 'or' and 'not'");
    }
    for (size_t i = 0; i < COUNT_OF(SYMBOLS); i++) {
        if (rest.data[0] == SYMBOLS[i][0] && str_starts(rest, str_from(SYMBOLS[i]))) {
            lexer->offset += strlen(SYMBOLS[i]);
            return true;
        }
    }
    return fail(lexer, lexer->offset,
                peek(lexer, 0) == '"' ? "OCL writes strings in single quotes" : "unexpected character");
}

static bool lex_token(Lexer *lexer, Token *token) {
    const bool is_escaped = peek(lexer, 0) == '_' && peek(lexer, 1) == '\'';
    if (is_escaped || peek(lexer, 0) == '\'') {
        token->kind = is_escaped ? TOKEN_ESCAPED_NAME : TOKEN_STRING;
        lexer->offset += is_escaped;
        return lex_string(lexer, token);
    }
    bool lexed = true;
    if (isdigit(peek(lexer, 0))) {
        token->kind = TOKEN_NUMBER;
        lexed = lex_number(lexer);
    } else if (is_word_byte(peek(lexer, 0))) {
        token->kind = TOKEN_WORD;
        while (is_word_byte(peek(lexer, 0))) {
            lexer->offset++;
        }
    } else {
        token->kind = TOKEN_SYMBOL;
        lexed = lex_symbol(lexer);
    }
    token->text = str_slice(lexer->text, token->offset, lexer->offset);
    return lexed;
}

bool ocl_lex(Arena *arena, Arena *scratch, Str text, Tokens *tokens, OclProblem *problem) {
    Lexer lexer = {.arena = arena, .text = text, .problem = problem};
    for (skip_blanks(&lexer); lexer.offset < text.length; skip_blanks(&lexer)) {
        Token token = {.offset = lexer.offset};
        if (!lex_token(&lexer, &token)) {
            return false;
        }
        VEC_PUSH(scratch, tokens, token);
    }
    VEC_PUSH(scratch, tokens, (Token){.kind = TOKEN_END, .offset = str_trim(text).length});
    return true;
}
