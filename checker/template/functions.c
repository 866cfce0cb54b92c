#include "template/functions.h"

Function function_named(Str name) {
    static const struct {
        const char *name;
        Function function;
    } KNOWN[] = {
        {"include", FUNCTION_INCLUDE}, {"tpl", FUNCTION_TPL},
        {"index", FUNCTION_INDEX},     {"get", FUNCTION_INDEX},
        {"hasKey", FUNCTION_HAS_KEY},  {"dig", FUNCTION_DIG},
        {"pluck", FUNCTION_PLUCK},     {"pick", FUNCTION_PICK},
        {"omit", FUNCTION_OMIT},       {"unset", FUNCTION_OMIT},
        {"set", FUNCTION_SET},         {"dict", FUNCTION_DICT},
        {"list", FUNCTION_LIST},       {"tuple", FUNCTION_LIST},
        {"append", FUNCTION_APPEND},   {"mustAppend", FUNCTION_APPEND},
        {"first", FUNCTION_ITEM},      {"last", FUNCTION_ITEM},
        {"merge", FUNCTION_MERGE},     {"mergeOverwrite", FUNCTION_MERGE},
        {"mustMerge", FUNCTION_MERGE}, {"mustMergeOverwrite", FUNCTION_MERGE},
        {"deepCopy", FUNCTION_MERGE},  {"mustDeepCopy", FUNCTION_MERGE},
        {"default", FUNCTION_CHOICE},  {"coalesce", FUNCTION_CHOICE},
        {"required", FUNCTION_CHOICE}, {"ternary", FUNCTION_TERNARY},
        {"and", FUNCTION_LOGIC},       {"or", FUNCTION_LOGIC},
        {"not", FUNCTION_TEST},        {"empty", FUNCTION_TEST},
        {"eq", FUNCTION_TEST},         {"ne", FUNCTION_TEST},
        {"all", FUNCTION_TEST},        {"any", FUNCTION_TEST},
        {"kindIs", FUNCTION_TEST},     {"kindOf", FUNCTION_TEST},
        {"typeIs", FUNCTION_TEST},     {"typeOf", FUNCTION_TEST},
    };
    for (size_t i = 0; name.length && i < COUNT_OF(KNOWN); i++) {
        if (KNOWN[i].name[0] == name.data[0] && str_is(name, KNOWN[i].name)) {
            return KNOWN[i].function;
        }
    }
    return FUNCTION_OTHER;
}

bool function_takes_key(Function function, size_t position, size_t count) {
    switch (function) {
    case FUNCTION_INDEX:
    case FUNCTION_PICK:
    case FUNCTION_OMIT:
        return position > 0;
    case FUNCTION_HAS_KEY:
    case FUNCTION_SET:
        return position == 1;
    case FUNCTION_DIG:
        return position + 2 < count;
    case FUNCTION_PLUCK:
        return position == 0;
    default:
        return false;
    }
}
