/* The tokens of a Go template. The text between actions gives none. */
#ifndef KNOCKON_TEMPLATE_LEXER_H
#define KNOCKON_TEMPLATE_LEXER_H

#include "yaml/scalar.h"

typedef enum LexemeKind {
    LEXEME_END_OF_TEXT,
    LEXEME_MISTAKE,
    LEXEME_COMMENT, /* with its braces */
    LEXEME_OPEN,    /* {{ or {{- */
    LEXEME_CLOSE,
    LEXEME_WORD, /* a keyword or a function */
    LEXEME_DOT,
    LEXEME_FIELD,    /* .name */
    LEXEME_VARIABLE, /* $name or $ */
    LEXEME_STRING,   /* with its quotes */
    LEXEME_NUMBER,   /* or a character in single quotes */
    LEXEME_LEFT,
    LEXEME_RIGHT,
    LEXEME_PIPE,
    LEXEME_COMMA,
    LEXEME_DECLARE,
    LEXEME_ASSIGN,
} LexemeKind;

typedef struct Lexeme {
    LexemeKind kind;
    Span span;
    bool is_spaced; /* white space comes before it */
} Lexeme;

/* Start with {.text = text}. A copy reads ahead without moving the original. */
typedef struct TemplateLexer {
    Str text;
    size_t offset;
    bool is_in_action;
    const char *mistake; /* the cause of the last LEXEME_MISTAKE */
} TemplateLexer;

Lexeme template_lexer_next(TemplateLexer *lexer);

/* Whether the name can follow a dot. */
bool template_is_identifier(Str name);

#endif
