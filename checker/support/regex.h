/* PCRE2 patterns, with a limit on backtracking. A compiled pattern may be shared between threads. */
#ifndef KNOCKON_SUPPORT_REGEX_H
#define KNOCKON_SUPPORT_REGEX_H

#include "support/str.h"

enum { REGEX_MOST_GROUPS = 64 };

typedef struct Regex Regex;
/* One thread's memory for matching, and its last match. */
typedef struct Matcher Matcher;

typedef enum RegexOutcome { REGEX_NO_MATCH, REGEX_MATCH, REGEX_PAST_LIMIT } RegexOutcome;

/* The arena owns the result. NULL for a bad pattern, with the cause and its byte offset. Several groups may
 * share a name. With `whole`, the pattern must match all of a subject. */
const Regex *regex_compile(Arena *arena, Str pattern, bool whole, Str *problem, size_t *offset);
StrList regex_group_names(Arena *arena, const Regex *regex);

/* It allocates from `arena` for as long as it is used. */
Matcher *matcher_new(Arena *arena);
/* The searches of a matcher share one limit. This starts it afresh. */
void matcher_renew(Matcher *matcher);
RegexOutcome regex_search(Matcher *matcher, const Regex *regex, Str subject, size_t from);

/* The slice of the subject that the last search matched, or that a group in it did. Absent when the group
 * took no part. `name` is NUL-terminated. */
Str matcher_match(const Matcher *matcher);
Str matcher_group(const Matcher *matcher, const char *name);

#endif
