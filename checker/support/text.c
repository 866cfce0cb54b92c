#include "support/text.h"

#include <ctype.h>

size_t utf8_decode(Str text, size_t offset, uint32_t *code) {
    static const uint32_t SMALLEST[] = {0, 0, 0x80, 0x800, 0x10000};
    if (offset >= text.length) {
        return 0;
    }
    const unsigned char *bytes = (const unsigned char *)text.data + offset;
    *code = bytes[0];
    if (bytes[0] < 0x80) {
        return 1;
    }
    const size_t size = bytes[0] >= 0xF0 ? 4 : bytes[0] >= 0xE0 ? 3 : 2;
    if (bytes[0] < 0xC0 || bytes[0] > 0xF4 || size > text.length - offset) {
        return 0;
    }
    uint32_t value = bytes[0] & (0x7FU >> size);
    for (size_t i = 1; i < size; i++) {
        if ((bytes[i] & 0xC0U) != 0x80) {
            return 0;
        }
        value = value << 6U | (bytes[i] & 0x3FU);
    }
    if (value < SMALLEST[size] || value > 0x10FFFF || (value >= 0xD800 && value <= 0xDFFF)) {
        return 0;
    }
    *code = value;
    return size;
}

void utf8_append(Buf *buf, uint32_t code) {
    static const uint32_t LEAD[] = {0, 0xC0, 0xE0, 0xF0};
    const unsigned extra = (unsigned)(code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    buf_char(buf, (char)(LEAD[extra] | code >> (6 * extra)));
    for (unsigned i = extra; i > 0; i--) {
        buf_char(buf, (char)(0x80U | (code >> (6 * (i - 1)) & 0x3FU)));
    }
}

size_t utf8_length(Str text) {
    size_t count = 0;
    for (size_t at = 0; at < text.length; count++) {
        uint32_t code = 0;
        const size_t size = utf8_decode(text, at, &code);
        at += size ? size : 1;
    }
    return count;
}

/* Whether a line ends with the byte at `offset`: LF, or CR on its own. */
static bool ends_line(Str text, size_t offset) {
    const char byte = text.data[offset];
    return byte == '\n' || (byte == '\r' && (offset + 1 == text.length || text.data[offset + 1] != '\n'));
}

size_t text_line_start(Str text, size_t offset) {
    offset = offset < text.length ? offset : text.length;
    while (offset > 0 && !ends_line(text, offset - 1)) {
        offset--;
    }
    return offset;
}

size_t text_line_end(Str text, size_t offset) {
    while (offset < text.length && text.data[offset] != '\n' && text.data[offset] != '\r') {
        offset++;
    }
    return offset;
}

size_t text_next_line(Str text, size_t offset) {
    while (offset < text.length && !ends_line(text, offset)) {
        offset++;
    }
    return offset < text.length ? offset + 1 : text.length;
}

Str text_line_at(Str text, size_t offset) {
    const size_t start = text_line_start(text, offset);
    return str_slice(text, start, text_line_end(text, start));
}

TextPosition text_position(Str text, size_t offset) {
    const size_t start = text_line_start(text, offset);
    TextPosition position = {1, (uint32_t)utf8_length(str_slice(text, start, offset)) + 1};
    for (size_t i = 0; i < start; i++) {
        position.line += ends_line(text, i);
    }
    return position;
}

static bool is_invisible(uint32_t code) {
    return (code >= 0x80 && code <= 0x9F) || (code >= 0x2028 && code <= 0x202E) ||
           (code >= 0x2066 && code <= 0x2069);
}

Str text_printable(Arena *arena, Str text) {
    Buf buf = {.arena = arena};
    buf_reserve(&buf, text.length);
    for (size_t at = 0; at < text.length;) {
        uint32_t code = 0;
        const size_t size = utf8_decode(text, at, &code);
        if (code == '\n' || code == '\r' || code == '\t') {
            buf_text(&buf, code == '\n' ? "\\n" : code == '\r' ? "\\r" : "\\t");
        } else if (size == 0 || code < 0x20 || code == 0x7F) {
            buf_format(&buf, "\\x%02x", code);
        } else if (is_invisible(code)) {
            buf_format(&buf, "\\u%04x", code);
        } else {
            buf_add(&buf, str_slice(text, at, at + size));
        }
        at += size ? size : 1;
    }
    return buf_str(&buf);
}

enum { LONGEST_NAME = 96 };

static size_t smaller(size_t left, size_t right) {
    return left < right ? left : right;
}

/* Edit distance that ignores case and counts a swap of neighbours as one. */
static size_t distance_between(Str left, Str right) {
    size_t rows[3][LONGEST_NAME + 1] = {{0}};
    for (size_t i = 0; i <= left.length; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i + 2) % 3];
        for (size_t j = 0; j <= right.length; j++) {
            if (i == 0 || j == 0) {
                row[j] = i + j;
                continue;
            }
            const bool same =
                tolower((unsigned char)left.data[i - 1]) == tolower((unsigned char)right.data[j - 1]);
            row[j] = smaller(above[j - 1] + !same, smaller(above[j], row[j - 1]) + 1);
            if (i > 1 && j > 1 && left.data[i - 1] == right.data[j - 2] &&
                left.data[i - 2] == right.data[j - 1]) {
                row[j] = smaller(row[j], rows[(i + 1) % 3][j - 2] + 1);
            }
        }
    }
    return rows[left.length % 3][right.length];
}

void suggestion_offer(Suggestion *suggestion, Str candidate) {
    const size_t distance = distance_between(str_slice(suggestion->wanted, 0, LONGEST_NAME),
                                             str_slice(candidate, 0, LONGEST_NAME));
    if (!suggestion->best.data || distance < suggestion->distance) {
        suggestion->best = candidate;
        suggestion->distance = distance;
    }
}

bool suggestion_is_close(const Suggestion *suggestion) {
    return suggestion->best.data && suggestion->distance <= 1 + smaller(suggestion->wanted.length / 5, 3);
}

Str suggestion_hint(Arena *arena, const Suggestion *suggestion) {
    if (!suggestion->best.data) {
        return STR("");
    }
    return str_format(arena,
                      suggestion_is_close(suggestion) ? "; did you mean '%.*s'?" : "; the nearest is '%.*s'",
                      STR_ARG(suggestion->best));
}
