#include "yaml/encoding.h"

#include "support/text.h"

enum {
    HIGH_SURROGATE = 0xD800,
    LOW_SURROGATE = 0xDC00,
    SURROGATE_BITS = 0x3FF,
    ASTRAL = 0x10000,
    LAST_CODE = 0x10FFFF,
    BYTE_ORDER_MARK = 0xFEFF,
};

size_t encoding_unit_bytes(Encoding encoding) {
    return encoding == ENCODING_UTF8 ? 1 : encoding <= ENCODING_UTF16_BIG ? 2 : 4;
}

/* How far byte `index` of a unit is shifted. */
static size_t shift_of(Encoding encoding, size_t index) {
    const bool big = encoding == ENCODING_UTF16_BIG || encoding == ENCODING_UTF32_BIG;
    return 8 * (big ? encoding_unit_bytes(encoding) - 1 - index : index);
}

static uint32_t read_unit(Str bytes, size_t offset, Encoding encoding) {
    uint32_t unit = 0;
    for (size_t i = 0; i < encoding_unit_bytes(encoding); i++) {
        unit |= (uint32_t)(unsigned char)bytes.data[offset + i] << shift_of(encoding, i);
    }
    return unit;
}

/* As in YAML, a file starts with a byte-order mark or with a character of one byte. */
Encoding encoding_detect(Str bytes) {
    for (Encoding encoding = ENCODING_UTF32_BIG; encoding > ENCODING_UTF8; encoding--) {
        const uint32_t first =
            bytes.length < encoding_unit_bytes(encoding) ? 0 : read_unit(bytes, 0, encoding);
        if (first == BYTE_ORDER_MARK || (first > 0 && first <= UINT8_MAX)) {
            return encoding;
        }
    }
    return ENCODING_UTF8;
}

static bool is_surrogate(uint32_t unit, uint32_t kind) {
    return (unit & ~(uint32_t)SURROGATE_BITS) == kind;
}

Str encoding_decode(Arena *arena, Str bytes, Encoding encoding) {
    const size_t width = encoding_unit_bytes(encoding);
    if (width == 1 || bytes.length % width) {
        return width == 1 ? bytes : STR_NONE;
    }
    Buf text = {.arena = arena};
    buf_reserve(&text, bytes.length / width);
    for (size_t offset = 0; offset < bytes.length; offset += width) {
        uint32_t code = read_unit(bytes, offset, encoding);
        const uint32_t low = width == 2 && is_surrogate(code, HIGH_SURROGATE) && offset + width < bytes.length
                                 ? read_unit(bytes, offset + width, encoding)
                                 : 0;
        if (is_surrogate(low, LOW_SURROGATE)) {
            code = ASTRAL + ((code & SURROGATE_BITS) << 10 | (low & SURROGATE_BITS));
            offset += width;
        }
        if (is_surrogate(code, HIGH_SURROGATE) || is_surrogate(code, LOW_SURROGATE) || code > LAST_CODE) {
            return STR_NONE;
        }
        utf8_append(&text, code);
    }
    return buf_str(&text);
}

static void write_unit(Buf *bytes, uint32_t unit, Encoding encoding) {
    for (size_t i = 0; i < encoding_unit_bytes(encoding); i++) {
        buf_char(bytes, (char)(unit >> shift_of(encoding, i) & UINT8_MAX));
    }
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
        if (code >= ASTRAL && encoding_unit_bytes(encoding) == 2) {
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
            copy[offset] = '_';
        }
        offset += size ? size : 1;
    }
    return copy ? (Str){copy, text.length} : text;
}
