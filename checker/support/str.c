#include "support/str.h"

#include <stdio.h>

static bool is_space(char byte) {
    return byte == ' ' || byte == '\t' || byte == '\r' || byte == '\n';
}

Str str_trim(Str text) {
    while (text.length && is_space(text.data[0])) {
        text.data++;
        text.length--;
    }
    while (text.length && is_space(text.data[text.length - 1])) {
        text.length--;
    }
    return text;
}

int str_compare(Str left, Str right) {
    const size_t shared = left.length < right.length ? left.length : right.length;
    const int order = shared ? memcmp(left.data, right.data, shared) : 0;
    return order ? order : ORDER_OF(left.length, right.length);
}

size_t str_find(Str text, Str needle, size_t from) {
    if (from > text.length || needle.length > text.length - from) {
        return STR_NOT_FOUND;
    }
    if (needle.length == 0) {
        return from;
    }
    const char *found = memmem(text.data + from, text.length - from, needle.data, needle.length);
    return found ? (size_t)(found - text.data) : STR_NOT_FOUND;
}

size_t str_find_last(Str text, char byte) {
    for (size_t i = text.length; i > 0; i--) {
        if (text.data[i - 1] == byte) {
            return i - 1;
        }
    }
    return STR_NOT_FOUND;
}

bool str_contains(Str text, Str needle) {
    return str_find(text, needle, 0) != STR_NOT_FOUND;
}

bool str_list_contains(const StrList *list, Str text) {
    VEC_EACH (item, list) {
        if (str_equal(*item, text)) {
            return true;
        }
    }
    return false;
}

uint64_t hash_mix(uint64_t left, uint64_t right) {
    uint64_t mixed = (left * 0x9E3779B97F4A7C15U + right) * 0xD6E8FEB86659FD93U;
    mixed ^= mixed >> 32U;
    return mixed;
}

uint64_t str_hash(Str text) {
    uint64_t hash = text.length;
    size_t at = 0;
    for (; at + sizeof hash <= text.length; at += sizeof hash) {
        uint64_t word = 0;
        memcpy(&word, text.data + at, sizeof word);
        hash = hash_mix(hash, word);
    }
    uint64_t tail = 0;
    for (; at < text.length; at++) {
        tail = tail << 8U | (unsigned char)text.data[at];
    }
    return hash_mix(hash, tail);
}

bool str_next(Str *rest, char separator, Str *piece) {
    if (rest->length == 0) {
        return false;
    }
    const char *found = memchr(rest->data, separator, rest->length);
    const size_t length = found ? (size_t)(found - rest->data) : rest->length;
    *piece = (Str){rest->data, length};
    *rest = str_skip(*rest, length + 1);
    return true;
}

Str str_concat(Arena *arena, Str left, Str right) {
    char *joined = ARENA_ARRAY(arena, char, left.length + right.length + 1);
    if (left.length) {
        memcpy(joined, left.data, left.length);
    }
    if (right.length) {
        memcpy(joined + left.length, right.data, right.length);
    }
    return (Str){joined, left.length + right.length};
}

Str str_copy(Arena *arena, Str text) {
    return str_concat(arena, text, STR_NONE);
}

Str str_format(Arena *arena, const char *format, ...) {
    Buf buf = {.arena = arena};
    va_list arguments;
    va_start(arguments, format);
    buf_vformat(&buf, format, arguments);
    va_end(arguments);
    return buf_str(&buf);
}

char *buf_reserve(Buf *buf, size_t extra) {
    if (!buf->data || buf->capacity - buf->length <= extra) {
        const size_t needed = buf->length + extra + 1;
        buf->capacity = needed > buf->capacity * 2 ? needed + 16 : buf->capacity * 2;
        char *grown = ARENA_ARRAY(buf->arena, char, buf->capacity);
        if (buf->data) {
            memcpy(grown, buf->data, buf->length);
        }
        buf->data = grown;
    }
    return buf->data + buf->length;
}

void buf_add(Buf *buf, Str text) {
    char *end = buf_reserve(buf, text.length);
    if (text.length) {
        memcpy(end, text.data, text.length);
    }
    end[text.length] = '\0';
    buf->length += text.length;
}

void buf_text(Buf *buf, const char *text) {
    buf_add(buf, str_from(text));
}

void buf_char(Buf *buf, char byte) {
    buf_add(buf, (Str){&byte, 1});
}

void buf_repeat(Buf *buf, char byte, size_t count) {
    char *end = buf_reserve(buf, count);
    memset(end, byte, count);
    end[count] = '\0';
    buf->length += count;
}

void buf_vformat(Buf *buf, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    const int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    if (length > 0) {
        (void)vsnprintf(buf_reserve(buf, (size_t)length), (size_t)length + 1, format, arguments);
        buf->length += (size_t)length;
    }
}

void buf_format(Buf *buf, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    buf_vformat(buf, format, arguments);
    va_end(arguments);
}

Str buf_str(const Buf *buf) {
    return (Str){buf->data ? buf->data : "", buf->length};
}

Str str_convert(Arena *arena, Str text, int (*convert)(int)) {
    Buf converted = {.arena = arena};
    for (size_t i = 0; i < text.length; i++) {
        const unsigned char byte = (unsigned char)text.data[i];
        buf_char(&converted, (char)(byte < 0x80 ? convert(byte) : byte));
    }
    return buf_str(&converted);
}
