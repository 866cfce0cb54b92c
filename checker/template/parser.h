/* A Go template as a tree of actions that know their bytes. */
#ifndef KNOCKON_TEMPLATE_PARSER_H
#define KNOCKON_TEMPLATE_PARSER_H

#include "template/functions.h"
#include "yaml/scalar.h"

typedef struct Action Action;
typedef struct Pipeline Pipeline;
typedef struct Template Template;

typedef enum Spelling {
    SPELLING_DOTTED,   /* .name */
    SPELLING_QUOTED,   /* "name", with no escape in it */
    SPELLING_INDIRECT, /* an expression or an escape gives it, so it cannot be edited */
} Spelling;

/* A place where the template names a key of its data, a named template or a variable. */
typedef struct Word {
    Str text;  /* of an expression, its source */
    Span span; /* without the dot, the dollar or the quotes */
    Spelling spelling;
    const Action *action;
    const Template *template;
    const struct Word *scope; /* of a variable: the last declaration that is visible there, or NULL */
} Word;

typedef VEC(const Word *) Words;

typedef enum OperandKind {
    OPERAND_DOT,
    OPERAND_VARIABLE,
    OPERAND_FUNCTION, /* also true, false and nil */
    OPERAND_STRING,
    OPERAND_NUMBER,
    OPERAND_PIPELINE,
} OperandKind;

/* `$a.b.c` is the variable `$a` with two fields, and `.b` is the dot with one. */
typedef struct Operand {
    OperandKind kind;
    Span span;
    Str text; /* a name, a number, or a string's decoded value */
    const Pipeline *pipeline;
    Words fields;
    const Word *word;       /* when the function takes it as a key, or as the name of a template */
    const Template *inside; /* of a string that is given to tpl */
} Operand;

/* A function and its arguments, or one operand alone. */
typedef struct Command {
    VEC(Operand) operands;
    Function function;
} Command;

struct Pipeline {
    StrList variables; /* that it declares or assigns */
    bool assigns;
    VEC(Command) commands;
};

typedef enum ActionKind {
    ACTION_COMMENT,
    ACTION_OUTPUT,
    ACTION_VARIABLE, /* it sets one, and writes nothing */
    ACTION_CALL,     /* template */
    ACTION_JUMP,     /* break, continue */
    ACTION_IF,
    ACTION_WITH,
    ACTION_RANGE,
    ACTION_DEFINE,
    ACTION_BLOCK, /* a define that is called at once */
    ACTION_ELSE,
    ACTION_END,
} ActionKind;

typedef VEC(const Action *) Actions;

struct Action {
    ActionKind kind;
    Span span;       /* from its opening braces to its closing ones */
    size_t end;      /* of its {{ end }} when it has one, otherwise of the span */
    size_t body_end; /* where its {{ end }} starts */
    bool is_else;    /* {{ else if ... }}, which is all of the `otherwise` of the action before */
    const Pipeline *pipeline;
    const Word *name; /* of the template that it defines or calls */
    Actions body, otherwise;
};

/* Each list is in the order in which the parser finished its items. Those of a string that is given to tpl
 * are in the lists of the template around it, but for its `body` and `actions`. */
struct Template {
    Str text;
    Actions body;    /* the top level */
    Actions actions; /* at all levels, with each else and end */
    Actions defines;
    Words keys, calls;
    Words declarations, variables; /* and the uses of those; without `$` and `$_` */
    VEC(const Pipeline *) pipelines;
    Str problem; /* why it did not parse */
    size_t problem_offset;
};

/* Never NULL; look at `problem`. The arena owns the result, which borrows `text`. */
const Template *template_parse(Arena *arena, Str text);

bool action_has_body(const Action *action);

#endif
