#include "ocl/op.h"

OpFamily op_family(Op op) {
    switch (op) {
    case OP_NOT:
    case OP_AND:
    case OP_OR:
    case OP_XOR:
    case OP_IMPLIES:
        return FAMILY_LOGIC;
    case OP_EQUAL:
    case OP_UNEQUAL:
    case OP_LESS:
    case OP_AT_MOST:
    case OP_GREATER:
    case OP_AT_LEAST:
        return FAMILY_COMPARISON;
    case OP_NEGATE:
    case OP_ABS:
    case OP_ADD:
    case OP_SUBTRACT:
    case OP_MULTIPLY:
    case OP_DIVIDE:
    case OP_DIV:
    case OP_MOD:
    case OP_MIN:
    case OP_MAX:
        return FAMILY_ARITHMETIC;
    case OP_LENGTH:
    case OP_CONCAT:
    case OP_STARTS_WITH:
    case OP_ENDS_WITH:
    case OP_MATCHES:
    case OP_TO_LOWER:
    case OP_TO_UPPER:
    case OP_INDEX_OF:
    case OP_SUBSTRING:
    case OP_REPLACE_ALL:
        return FAMILY_STRING;
    case OP_FOR_ALL:
    case OP_EXISTS:
    case OP_ONE:
    case OP_SELECT:
    case OP_REJECT:
    case OP_COLLECT:
    case OP_IS_UNIQUE:
        return FAMILY_ITERATION;
    case OP_SIZE:
    case OP_SUM:
    case OP_LEAST:
    case OP_GREATEST:
    case OP_IS_EMPTY:
    case OP_NOT_EMPTY:
    case OP_INCLUDES:
    case OP_EXCLUDES:
    case OP_INCLUDES_ALL:
    case OP_AS_SET:
        return FAMILY_QUERY;
    default:
        return FAMILY_STRUCTURE;
    }
}
