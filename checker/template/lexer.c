#include "template/lexer.h"

static char peek(const TemplateLexer *lexer, size_t ahead) {
    if (lexer->offset + ahead < lexer->text.length) {
        return lexer->text.data[lexer->offset + ahead];
    }
    return '\0';
}

static bool is_space(char byte) {
    return byte == ' ' || byte == '\t' || byte == '\r' || byte == '\n';
}

static bool is_digit(char byte) {
    return byte >= '0' && byte <= '9';
}

/* Go takes any Unicode letter. */
static bool is_letter(char byte) {
    return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') || byte == '_' ||
           (unsigned char)byte >= 0x80;
}

bool template_is_identifier(Str name) {
    for (size_t i = 0; i < name.length; i++) {
        if (!is_letter(name.data[i]) && !(i > 0 && is_digit(name.data[i]))) {
            return false;
        }
    }
    return name.length > 0;
}

static bool accept(TemplateLexer *lexer, const char *text) {
    const Str wanted = str_from(text);
    if (!str_starts(str_skip(lexer->text, lexer->offset), wanted)) {
        return false;
    }
    lexer->offset += wanted.length;
    return true;
}

static LexemeKind mistake(TemplateLexer *lexer, const char *cause) {
    lexer->mistake = cause;
    return LEXEME_MISTAKE;
}

static LexemeKind scan_comment(TemplateLexer *lexer) {
    const size_t end = str_find(lexer->text, STR("*/"), lexer->offset);
    if (end == STR_NOT_FOUND) {
        return mistake(lexer, "this comment has no end");
    }
    lexer->offset = end + 2;
    if (is_space(peek(lexer, 0)) && peek(lexer, 1) == '-') {
        lexer->offset += 2;
    }
    return accept(lexer, "}}") ? LEXEME_COMMENT : mistake(lexer, "a comment must fill its action");
}

/* The dash of "{{-3}}" is a sign. */
static LexemeKind scan_opening(TemplateLexer *lexer) {
    lexer->offset += 2;
    if (peek(lexer, 0) == '-' && is_space(peek(lexer, 1))) {
        lexer->offset += 2;
    }
    if (accept(lexer, "/*")) {
        return scan_comment(lexer);
    }
    lexer->is_in_action = true;
    return LEXEME_OPEN;
}

static LexemeKind scan_quoted(TemplateLexer *lexer, LexemeKind kind) {
    const char quote = peek(lexer, 0);
    const bool is_raw = quote == '`';
    for (lexer->offset++; lexer->offset < lexer->text.length; lexer->offset++) {
        const char byte = peek(lexer, 0);
        if (byte == quote) {
            lexer->offset++;
            return kind;
        }
        if (byte == '\n' && !is_raw) {
            break;
        }
        if (byte == '\\' && !is_raw && peek(lexer, 1) != '\n' && peek(lexer, 1) != '\0') {
            lexer->offset++;
        }
    }
    return mistake(lexer, "this string has no end");
}

static LexemeKind scan_name(TemplateLexer *lexer, LexemeKind kind) {
    do {
        lexer->offset++;
    } while (is_letter(peek(lexer, 0)) || is_digit(peek(lexer, 0)));
    return kind;
}

static bool continues_number(char previous, char byte) {
    const bool is_exponent = previous == 'e' || previous == 'E' || previous == 'p' || previous == 'P';
    return is_digit(byte) || is_letter(byte) || byte == '.' || (is_exponent && (byte == '+' || byte == '-'));
}

static LexemeKind scan_number(TemplateLexer *lexer) {
    while (continues_number(peek(lexer, 0), peek(lexer, 1))) {
        lexer->offset++;
    }
    lexer->offset++;
    return LEXEME_NUMBER;
}

static LexemeKind scan_punctuation(TemplateLexer *lexer) {
    static const struct {
        const char *text;
        LexemeKind kind;
    } MARKS[] = {{".", LEXEME_DOT},   {"(", LEXEME_LEFT},     {")", LEXEME_RIGHT}, {"|", LEXEME_PIPE},
                 {",", LEXEME_COMMA}, {":=", LEXEME_DECLARE}, {"=", LEXEME_ASSIGN}};
    for (size_t i = 0; i < COUNT_OF(MARKS); i++) {
        if (accept(lexer, MARKS[i].text)) {
            return MARKS[i].kind;
        }
    }
    return mistake(lexer, lexer->offset < lexer->text.length ? "an action cannot hold this character"
                                                             : "the last action is not closed");
}

static LexemeKind scan_in_action(TemplateLexer *lexer, bool is_spaced) {
    const char byte = peek(lexer, 0);
    const char next = peek(lexer, 1);
    if (accept(lexer, "}}") || (is_spaced && accept(lexer, "-}}"))) {
        lexer->is_in_action = false;
        return LEXEME_CLOSE;
    }
    if (byte == '"' || byte == '`' || byte == '\'') {
        return scan_quoted(lexer, byte == '\'' ? LEXEME_NUMBER : LEXEME_STRING);
    }
    const bool is_sign = (byte == '-' || byte == '+') && (is_digit(next) || next == '.');
    if (is_digit(byte) || is_sign || (byte == '.' && is_digit(next))) {
        return scan_number(lexer);
    }
    if (byte == '.' && is_letter(next)) {
        return scan_name(lexer, LEXEME_FIELD);
    }
    if (byte == '$' || is_letter(byte)) {
        return scan_name(lexer, byte == '$' ? LEXEME_VARIABLE : LEXEME_WORD);
    }
    return scan_punctuation(lexer);
}

Lexeme template_lexer_next(TemplateLexer *lexer) {
    Lexeme lexeme = {.kind = LEXEME_END_OF_TEXT};
    if (lexer->is_in_action) {
        for (; is_space(peek(lexer, 0)); lexer->offset++) {
            lexeme.is_spaced = true;
        }
        lexeme.span.start = lexer->offset;
        lexeme.kind = scan_in_action(lexer, lexeme.is_spaced);
    } else {
        const size_t opening = str_find(lexer->text, STR("{{"), lexer->offset);
        lexeme.span.start = lexer->offset = opening == STR_NOT_FOUND ? lexer->text.length : opening;
        if (opening != STR_NOT_FOUND) {
            lexeme.kind = scan_opening(lexer);
        }
    }
    lexeme.span.end = lexer->offset;
    return lexeme;
}
