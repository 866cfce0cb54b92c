/* Values that depend on what the solver chooses. */
#ifndef KNOCKON_ADJUST_SYMBOL_H
#define KNOCKON_ADJUST_SYMBOL_H

#include "adjust/variable.h"
#include "ocl/evaluator.h"

/* A string or an entity is one of finitely many values, each under a guard. */
typedef struct Choice {
    Z3_ast guard;
    Value value;
    Variable *variable; /* when the value is one of its choices */
} Choice;

typedef struct Symbol {
    Z3_ast defined;
    Z3_ast present; /* of an item: whether its collection holds it */
    Z3_ast term;    /* of a boolean or a number; NULL otherwise */
    Scale *scale;
    VEC(Choice) choices;
    VEC(struct Symbol) items;
} Symbol;

typedef struct Encoder {
    const Terms *terms;
    Arena *arena;
    Validation *validation;
    Map variables; /* by cell */
    bool choices_grew;
    bool choices_were_cut; /* a string was not offered all that it is compared with */
    size_t work;
    View view;
    Evaluator evaluator;
    Symbol *locals;
} Encoder;

/* NULL when the solver may not change the field. */
Variable *variable_of(const Encoder *encoder, Field field);

Symbol symbol_constant(Encoder *encoder, Value value, Sort sort, Str written);
Symbol symbol_of_field(Encoder *encoder, Field field);
Symbol symbol_boolean(Z3_ast defined, Z3_ast term);
Z3_ast symbol_is(const Encoder *encoder, const Symbol *symbol, bool truth);
/* `left` where the condition holds, otherwise `right`. */
Symbol symbol_either(Encoder *encoder, Z3_ast condition, const Symbol *left, const Symbol *right);
/* A string that is compared with another may take the other's values. */
Symbol symbol_equal(Encoder *encoder, const Symbol *left, const Symbol *right);
/* Has the plain evaluator work out an operation on strings for each combination of their choices. */
Symbol symbol_tabulate(Encoder *encoder, const Expr *expr, const Symbol *operands);
/* Applies a comparison or an operator of numbers. */
Symbol symbol_apply(Encoder *encoder, const Expr *expr, const Symbol *left, const Symbol *right);

#endif
