#ifndef KNOCKON_OCL_LEXER_H
#define KNOCKON_OCL_LEXER_H

#include "ocl/expr.h"

/* A word may be a keyword; an escaped name, _'like-this', never is. */
typedef enum TokenKind {
    TOKEN_END,
    TOKEN_WORD,
    TOKEN_ESCAPED_NAME,
    TOKEN_NUMBER,
    TOKEN_STRING,
    TOKEN_SYMBOL
} TokenKind;

typedef struct Token {
    TokenKind kind;
    Str text; /* decoded */
    size_t offset;
} Token;

typedef VEC(Token) Tokens;

/* The last token is TOKEN_END. False, with `problem`, at the first thing that is no token. `scratch` owns the
 * list, and `arena` its texts. */
bool ocl_lex(Arena *arena, Arena *scratch, Str text, Tokens *tokens, OclProblem *problem);

#endif
