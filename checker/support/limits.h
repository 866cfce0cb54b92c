/* What knockon refuses to go past. docs/safety.md states each of these. */
#ifndef KNOCKON_SUPPORT_LIMITS_H
#define KNOCKON_SUPPORT_LIMITS_H

enum {
    LIMIT_FILE_MIB = 32,
    LIMIT_FILE_BYTES = LIMIT_FILE_MIB * 1024 * 1024,
    LIMIT_DIFF_MIB = 256,
    LIMIT_NESTING = 200,
    LIMIT_FILE_VALUES = 4000000,
    LIMIT_ALIAS_VALUES = 1000000,
    LIMIT_ALIAS_BYTES_PER_VALUE = 100,
    LIMIT_TAG_DIRECTIVES = 1000,
    LIMIT_FILE_ENTITIES = 1000000,
    LIMIT_EXPRESSION_DEPTH = 200,
    LIMIT_EXPRESSION_TERMS = 1000000,
    LIMIT_EXPRESSION_ROUTES = 1000,
    LIMIT_RULE_INSTANCES = 1000000,
    LIMIT_ENCODING_WORK = 1000000,
    LIMIT_UNIT_PIECES = 2000000,
    LIMIT_FILE_UNITS = 10000,
    LIMIT_MEMORY_MIB = 4096,
    DEFAULT_TIMEOUT_SECONDS = 10,
};

/* These are macros so that fixed messages can quote them. */
#define LIMIT_RULE_STEPS 20000000
#define LIMIT_REGEX_STEPS 10000000

#define LIMIT_DIGITS(number) #number
#define LIMIT_TEXT(limit) LIMIT_DIGITS(limit)
#define PAST_RULE_STEPS "its evaluation passes the limit of " LIMIT_TEXT(LIMIT_RULE_STEPS) " steps"
#define PAST_REGEX_STEPS "a pattern backtracks past the limit of " LIMIT_TEXT(LIMIT_REGEX_STEPS) " steps"
#define PAST_NUMBER_BITS "a number passes the limit of 64 bits"

#endif
