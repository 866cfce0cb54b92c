#include "support/regex.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

#include "support/limits.h"

enum { HEAP_LIMIT_KIB = 64 * 1024, FREE_STEPS = 10000, LONG_SUBJECT = 512 };

struct Regex {
    pcre2_code *code;
    Str pattern;
};

struct Matcher {
    pcre2_match_data *data;
    pcre2_match_context *context;
    const Regex *regex;
    Str subject;
    Str valid; /* the last long subject, if it was valid UTF-8 */
    size_t spent;
};

static void *allocate(size_t size, void *arena) {
    return arena_alloc(arena, 1, size);
}

static void leave_to_arena(void *memory, void *arena) {
    (void)memory;
    (void)arena;
}

const Regex *regex_compile(Arena *arena, Str pattern, bool whole, Str *problem, size_t *offset) {
    pcre2_general_context *memory = pcre2_general_context_create(allocate, leave_to_arena, arena);
    const uint32_t options = PCRE2_UTF | PCRE2_NEVER_BACKSLASH_C | PCRE2_DUPNAMES | PCRE2_DOLLAR_ENDONLY |
                             (whole ? PCRE2_ANCHORED | PCRE2_ENDANCHORED : 0);
    Regex *regex = ARENA_NEW(arena, Regex);
    regex->pattern = str_copy(arena, pattern);
    int failure = 0;
    regex->code = pcre2_compile((PCRE2_SPTR)regex->pattern.data, pattern.length, options, &failure, offset,
                                pcre2_compile_context_create(memory));
    if (!regex->code) {
        PCRE2_UCHAR message[256] = {0};
        pcre2_get_error_message(failure, message, sizeof message);
        *problem = str_format(arena, "bad pattern: %s", (const char *)message);
        return NULL;
    }
    uint32_t groups = 0;
    pcre2_pattern_info(regex->code, PCRE2_INFO_CAPTURECOUNT, &groups);
    if (groups >= REGEX_MOST_GROUPS) {
        *offset = 0;
        *problem = str_format(arena, "a pattern may have at most %d groups", REGEX_MOST_GROUPS - 1);
        return NULL;
    }
    return regex;
}

StrList regex_group_names(Arena *arena, const Regex *regex) {
    uint32_t count = 0;
    uint32_t size = 0;
    const char *table = NULL;
    pcre2_pattern_info(regex->code, PCRE2_INFO_NAMECOUNT, &count);
    pcre2_pattern_info(regex->code, PCRE2_INFO_NAMEENTRYSIZE, &size);
    pcre2_pattern_info(regex->code, PCRE2_INFO_NAMETABLE, (void *)&table);
    StrList names = {0};
    for (size_t i = 0; i < count; i++) {
        VEC_PUSH(arena, &names, str_from(table + i * size + 2));
    }
    return names;
}

Matcher *matcher_new(Arena *arena) {
    pcre2_general_context *memory = pcre2_general_context_create(allocate, leave_to_arena, arena);
    Matcher *matcher = ARENA_NEW(arena, Matcher);
    matcher->data = pcre2_match_data_create(REGEX_MOST_GROUPS, memory);
    matcher->context = pcre2_match_context_create(memory);
    pcre2_set_heap_limit(matcher->context, HEAP_LIMIT_KIB);
    return matcher;
}

void matcher_renew(Matcher *matcher) {
    matcher->spent = 0;
}

/* PCRE2 does not say how many steps a search took. So one that needs more than its length accounts for is
 * tried again with a doubled allowance, and pays for each allowance that it used up. */
static int match_within_budget(Matcher *matcher, size_t from, uint32_t options) {
    enum { FREE_STEPS_PER_BYTE = 4 };
    const Str subject = matcher->subject;
    size_t allowance = FREE_STEPS + FREE_STEPS_PER_BYTE * (subject.length - from);
    for (;; allowance *= 2) {
        allowance = allowance < LIMIT_REGEX_STEPS ? allowance : LIMIT_REGEX_STEPS;
        pcre2_set_match_limit(matcher->context, (uint32_t)allowance);
        const int outcome = pcre2_match(matcher->regex->code, (PCRE2_SPTR)subject.data, subject.length, from,
                                        options, matcher->data, matcher->context);
        matcher->spent += outcome == PCRE2_ERROR_MATCHLIMIT ? allowance : 0;
        if (outcome != PCRE2_ERROR_MATCHLIMIT || matcher->spent >= LIMIT_REGEX_STEPS) {
            return outcome;
        }
    }
}

RegexOutcome regex_search(Matcher *matcher, const Regex *regex, Str subject, size_t from) {
    subject.data = subject.data ? subject.data : "";
    /* A search that resumes has had its subject checked already, even if short ones came between. Checking
     * again would take quadratic time. */
    const bool resumed =
        from > 0 && subject.data == matcher->valid.data && subject.length == matcher->valid.length;
    while (from < subject.length && ((unsigned char)subject.data[from] & 0xC0U) == 0x80) {
        from++;
    }
    matcher->regex = regex;
    matcher->subject = subject;
    const int outcome = match_within_budget(matcher, from, resumed ? PCRE2_NO_UTF_CHECK : 0);
    if (from == 0 && subject.length >= LONG_SUBJECT) {
        matcher->valid = outcome >= 0 ? subject : STR_NONE;
    }
    if (outcome >= 0) {
        return REGEX_MATCH;
    }
    matcher->subject = STR_NONE;
    const bool past_limit = outcome == PCRE2_ERROR_MATCHLIMIT || outcome == PCRE2_ERROR_HEAPLIMIT ||
                            outcome == PCRE2_ERROR_DEPTHLIMIT;
    return past_limit ? REGEX_PAST_LIMIT : REGEX_NO_MATCH;
}

static Str numbered_group(const Matcher *matcher, size_t number) {
    const PCRE2_SIZE *bounds = pcre2_get_ovector_pointer(matcher->data) + 2 * number;
    return bounds[0] == PCRE2_UNSET ? STR_NONE : str_slice(matcher->subject, bounds[0], bounds[1]);
}

Str matcher_match(const Matcher *matcher) {
    return numbered_group(matcher, 0);
}

Str matcher_group(const Matcher *matcher, const char *name) {
    PCRE2_SPTR entry = NULL;
    PCRE2_SPTR last = NULL;
    const int size = pcre2_substring_nametable_scan(matcher->regex->code, (PCRE2_SPTR)name, &entry, &last);
    for (; size > 0 && entry <= last; entry += size) {
        const Str group = numbered_group(matcher, (size_t)entry[0] << 8U | entry[1]);
        if (group.data) {
            return group;
        }
    }
    return STR_NONE;
}
