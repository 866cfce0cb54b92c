#include "lsp/uri.h"

#include <ctype.h>
#include <stdlib.h>

/* file:/a, file:///a and file://localhost/a are the same. */
static Str escaped_path(Arena *arena, Str uri) {
    static const char *const STARTS[] = {"file:///", "file://localhost/", "file:/"};
    const Str lower = str_convert(arena, uri, tolower);
    for (size_t i = 0; i < COUNT_OF(STARTS); i++) {
        if (str_starts(lower, str_from(STARTS[i]))) {
            const Str path = str_skip(uri, strlen(STARTS[i]) - 1);
            return str_starts(path, STR("//")) ? STR_NONE : path;
        }
    }
    return STR_NONE;
}

/* 0 when it is not two hexadecimal digits. */
static char unescape(Str digits) {
    if (digits.length < 2 || !isxdigit((unsigned char)digits.data[0]) ||
        !isxdigit((unsigned char)digits.data[1])) {
        return '\0';
    }
    return (char)strtoul((const char[]){digits.data[0], digits.data[1], '\0'}, NULL, 16);
}

Str uri_to_path(Arena *arena, Str uri) {
    const Str escaped = escaped_path(arena, uri);
    Buf path = {.arena = arena};
    for (size_t i = 0; i < escaped.length; i++) {
        char byte = escaped.data[i];
        if (byte == '%') {
            byte = unescape(str_skip(escaped, i + 1));
            i += 2;
        }
        if (!byte) {
            return STR_NONE;
        }
        buf_char(&path, byte);
    }
    return path.length ? buf_str(&path) : STR_NONE;
}

Str uri_from_path(Arena *arena, Str path) {
    Buf uri = {.arena = arena};
    buf_text(&uri, "file://");
    for (size_t i = 0; i < path.length; i++) {
        const unsigned char byte = (unsigned char)path.data[i];
        if (isalnum(byte) || (byte && strchr("/-._~", byte))) {
            buf_char(&uri, (char)byte);
        } else {
            buf_format(&uri, "%%%02X", byte);
        }
    }
    return buf_str(&uri);
}
