/* What the functions of Go, Sprig and Helm do with the data that they are given, as far as it decides which
 * keys a template reads. */
#ifndef KNOCKON_TEMPLATE_FUNCTIONS_H
#define KNOCKON_TEMPLATE_FUNCTIONS_H

#include "support/str.h"

typedef enum Function {
    FUNCTION_OTHER,   /* it uses all of each argument, as toYaml and quote do */
    FUNCTION_INDEX,   /* index MAP KEY..., get MAP KEY */
    FUNCTION_HAS_KEY, /* hasKey MAP KEY */
    FUNCTION_DIG,     /* dig KEY... DEFAULT MAP */
    FUNCTION_PLUCK,   /* pluck KEY MAP... */
    FUNCTION_PICK,    /* pick MAP KEY... */
    FUNCTION_OMIT,    /* omit MAP KEY..., unset MAP KEY */
    FUNCTION_SET,     /* set MAP KEY VALUE */
    FUNCTION_DICT,
    FUNCTION_LIST,
    FUNCTION_APPEND,  /* append LIST ITEM */
    FUNCTION_ITEM,    /* first LIST */
    FUNCTION_MERGE,   /* it gives what all of its arguments hold */
    FUNCTION_CHOICE,  /* it gives an argument that is not empty, as default does */
    FUNCTION_TERNARY, /* ternary YES NO CONDITION */
    FUNCTION_LOGIC,   /* and, or: a choice that stops early */
    FUNCTION_TEST,    /* it only asks what its arguments are */
    FUNCTION_INCLUDE, /* include NAME DATA */
    FUNCTION_TPL,     /* tpl TEXT DATA */
} Function;

Function function_named(Str name);

/* Whether the argument at `position`, from 0, is a key of a map. `count` includes a piped argument. */
bool function_takes_key(Function function, size_t position, size_t count);

#endif
