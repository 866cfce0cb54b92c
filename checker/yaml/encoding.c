#include "yaml/encoding.h"

#include "support/text.h"

enum { HIGH_SURROGATE = 0xD800, LOW_SURROGATE = 0xDC00, SURROGATE_BITS = 0x3FF, ASTRAL = 0x10000 };

Encoding encoding_detect(Str bytes) {
    if (bytes.length < 2) {
        return ENCODING_UTF8;
    }
    if (str_starts(bytes, STR("\xFF\xFE")) || (bytes.data[0] && !bytes.data[1])) {
        return ENCODING_UTF16_LITTLE;
    }
    if (str_starts(bytes, STR("\xFE\xFF")) || (!bytes.data[0] && bytes.data[1])) {
        return ENCODING_UTF16_BIG;
    }
    return ENCODING_UTF8;
}

static uint32_t read_unit(Str bytes, size_t offset, Encoding encoding) {
    const uint32_t first = (unsigned char)bytes.data[offset];
    const uint32_t second = (unsigned char)bytes.data[offset + 1];
    return encoding == ENCODING_UTF16_BIG ? first << 8 | second : second << 8 | first;
}

static bool is_surrogate(uint32_t unit, uint32_t kind) {
    return (unit & ~(uint32_t)SURROGATE_BITS) == kind;
}

Str encoding_decode(Arena *arena, Str bytes, Encoding encoding) {
    if (encoding == ENCODING_UTF8) {
        return bytes;
    }
    if (bytes.length % 2) {
        return STR_NONE;
    }
    Buf text = {.arena = arena};
    buf_reserve(&text, bytes.length / 2);
    for (size_t offset = 0; offset < bytes.length; offset += 2) {
        uint32_t code = read_unit(bytes, offset, encoding);
        if (is_surrogate(code, HIGH_SURROGATE)) {
            offset += 2;
            const uint32_t low = offset < bytes.length ? read_unit(bytes, offset, encoding) : 0;
            if (!is_surrogate(low, LOW_SURROGATE)) {
                return STR_NONE;
            }
            code = ASTRAL + ((code & SURROGATE_BITS) << 10 | (low & SURROGATE_BITS));
        } else if (is_surrogate(code, LOW_SURROGATE)) {
            return STR_NONE;
        }
        utf8_append(&text, code);
    }
    return buf_str(&text);
}

static void write_unit(Buf *bytes, uint32_t unit, Encoding encoding) {
    const bool big = encoding == ENCODING_UTF16_BIG;
    buf_char(bytes, (char)(big ? unit >> 8 : unit & 0xFF));
    buf_char(bytes, (char)(big ? unit & 0xFF : unit >> 8));
}

Str encoding_encode(Arena *arena, Str text, Encoding encoding) {
    if (encoding == ENCODING_UTF8) {
        return text;
    }
    Buf bytes = {.arena = arena};
    for (size_t offset = 0; offset < text.length;) {
        uint32_t code = '?';
        const size_t size = utf8_decode(text, offset, &code);
        offset += size ? size : 1;
        if (code >= ASTRAL) {
            write_unit(&bytes, HIGH_SURROGATE + ((code - ASTRAL) >> 10), encoding);
            code = LOW_SURROGATE + (code & SURROGATE_BITS);
        }
        write_unit(&bytes, code, encoding);
    }
    return buf_str(&bytes);
}

bool encoding_is_ascii(Str text) {
    uint64_t seen = 0;
    size_t offset = 0;
    for (; offset + sizeof seen <= text.length; offset += sizeof seen) {
        uint64_t word = 0;
        memcpy(&word, text.data + offset, sizeof word);
        seen |= word;
    }
    for (; offset < text.length; offset++) {
        seen |= (unsigned char)text.data[offset];
    }
    return (seen & UINT64_C(0x8080808080808080)) == 0;
}

Str encoding_repair(Arena *arena, Str text) {
    char *copy = NULL;
    for (size_t offset = 0; offset < text.length;) {
        uint32_t code = 0;
        const size_t size = (unsigned char)text.data[offset] < 0x80 ? 1 : utf8_decode(text, offset, &code);
        if (!size) {
            copy = copy ? copy : arena_copy(arena, text.data, text.length);
            copy[offset] = '?';
        }
        offset += size ? size : 1;
    }
    return copy ? (Str){copy, text.length} : text;
}
