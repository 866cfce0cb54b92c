/* Byte strings. A Str borrows its bytes and may hold NULs; a Buf builds one in an arena. */
#ifndef KNOCKON_SUPPORT_STR_H
#define KNOCKON_SUPPORT_STR_H

#include <assert.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "support/arena.h"

/* `data` is NULL for "absent", which has no length and which most callers treat as empty. */
typedef struct Str {
    const char *data;
    size_t length;
} Str;

typedef VEC(Str) StrList;

#define STR(literal) ((Str){"" literal, sizeof(literal) - 1})
#define STR_NONE ((Str){NULL, 0})
/* The two arguments of "%.*s". */
#define STR_ARG(text) (int)(text).length, (text).data ? (text).data : ""
#define STR_NOT_FOUND SIZE_MAX

static inline Str str_from(const char *text) {
    return (Str){text, text ? strlen(text) : 0};
}

static inline bool str_equal(Str left, Str right) {
    if (left.length != right.length || left.length == 0) {
        return left.length == right.length;
    }
    assert(left.data && right.data);
    // The last byte settles most comparisons without a call.
    return left.data[left.length - 1] == right.data[left.length - 1] &&
           memcmp(left.data, right.data, left.length) == 0;
}

static inline bool str_is(Str text, const char *other) {
    return str_equal(text, str_from(other));
}

/* Both bounds are clamped to the string. */
static inline Str str_slice(Str text, size_t start, size_t end) {
    end = end < text.length ? end : text.length;
    start = start < end ? start : end;
    assert(text.data || !text.length);
    return text.data ? (Str){text.data + start, end - start} : STR_NONE;
}

static inline Str str_skip(Str text, size_t count) {
    return str_slice(text, count, text.length);
}

static inline bool str_starts(Str text, Str prefix) {
    return text.length >= prefix.length && str_equal((Str){text.data, prefix.length}, prefix);
}

static inline bool str_ends(Str text, Str suffix) {
    return text.length >= suffix.length && str_equal(str_skip(text, text.length - suffix.length), suffix);
}

Str str_trim(Str text);
int str_compare(Str left, Str right);
size_t str_find(Str text, Str needle, size_t from);
size_t str_find_last(Str text, char byte);
bool str_contains(Str text, Str needle);
bool str_list_contains(const StrList *list, Str text);
uint64_t str_hash(Str text);
uint64_t hash_mix(uint64_t left, uint64_t right);

/* Cuts the text before the next `separator` off `rest`. False once `rest` is empty. */
bool str_next(Str *rest, char separator, Str *piece);

/* These give NUL-terminated strings that the arena owns. */
Str str_convert(Arena *arena, Str text, int (*convert)(int)); /* each ASCII byte, as by tolower */
Str str_copy(Arena *arena, Str text);
Str str_concat(Arena *arena, Str left, Str right);
Str str_format(Arena *arena, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Start with {.arena = arena}. The contents are always NUL-terminated. */
typedef struct Buf {
    Arena *arena;
    char *data;
    size_t length, capacity;
} Buf;

/* Makes room for `extra` more bytes and returns where they go. */
char *buf_reserve(Buf *buf, size_t extra) __attribute__((returns_nonnull));
void buf_add(Buf *buf, Str text);
void buf_text(Buf *buf, const char *text);
void buf_char(Buf *buf, char byte);
void buf_repeat(Buf *buf, char byte, size_t count);
void buf_format(Buf *buf, const char *format, ...) __attribute__((format(printf, 2, 3)));
void buf_vformat(Buf *buf, const char *format, va_list arguments) __attribute__((format(printf, 2, 0)));
Str buf_str(const Buf *buf);

#endif
