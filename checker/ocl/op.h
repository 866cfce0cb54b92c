/* The operations of expressions, and the families that are typed and evaluated alike. */
#ifndef KNOCKON_OCL_OP_H
#define KNOCKON_OCL_OP_H

typedef enum Op {
    /* The checker replaces these three. */
    OP_NAME,
    OP_PROPERTY,
    OP_CALL,

    OP_LITERAL,
    OP_VARIABLE,
    OP_MEMBER,   /* of its operand, or of each item of it; without an operand, allInstances() */
    OP_PREVIOUS, /* likewise, in the base: x.member@pre */
    OP_RAW_KEY,
    OP_CONVERT, /* a raw value to a sort, or one value to a collection */
    OP_COLLECTION,
    OP_IF,
    OP_LET,
    OP_IS_UNDEFINED,

    OP_NOT,
    OP_AND,
    OP_OR,
    OP_XOR,
    OP_IMPLIES,

    OP_EQUAL,
    OP_UNEQUAL,
    OP_LESS,
    OP_AT_MOST,
    OP_GREATER,
    OP_AT_LEAST,

    OP_NEGATE,
    OP_ABS,
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_DIV,
    OP_MOD,
    OP_MIN,
    OP_MAX,

    OP_LENGTH,
    OP_CONCAT,
    OP_STARTS_WITH,
    OP_ENDS_WITH,
    OP_MATCHES,
    OP_TO_LOWER,
    OP_TO_UPPER,
    OP_INDEX_OF,
    OP_SUBSTRING,
    OP_REPLACE_ALL,

    OP_FOR_ALL,
    OP_EXISTS,
    OP_ONE,
    OP_SELECT,
    OP_REJECT,
    OP_COLLECT,
    OP_IS_UNIQUE,

    OP_SIZE,
    OP_SUM,
    OP_LEAST,
    OP_GREATEST,
    OP_IS_EMPTY,
    OP_NOT_EMPTY,
    OP_INCLUDES,
    OP_EXCLUDES,
    OP_INCLUDES_ALL,
    OP_AS_SET,
} Op;

typedef enum OpFamily {
    FAMILY_STRUCTURE, /* names, navigation, conversions, if and let: each has rules of its own */
    FAMILY_LOGIC,
    FAMILY_COMPARISON,
    FAMILY_ARITHMETIC,
    FAMILY_STRING,
    FAMILY_ITERATION, /* of a collection, with a variable and a body */
    FAMILY_QUERY,     /* of a collection, without them */
} OpFamily;

OpFamily op_family(Op op);

#endif
