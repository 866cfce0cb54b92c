#include "model/words.h"

#include <stdlib.h>

#include "yaml/encoding.h"

enum { BYTES_PER_SLOT = 64 };

static bool is_word_byte(char byte) {
    // One bit for each ASCII character.
    static const uint64_t WORD_BYTES[4] = {UINT64_C(0x03FF600000000000), UINT64_C(0x07FFFFFE87FFFFFE)};
    const unsigned code = (unsigned char)byte;
    return WORD_BYTES[code / 64] >> code % 64 & 1U;
}

/* The first word at or after `*position`, which moves past it. Empty at the end. */
static Str next_word(Str text, size_t *position) {
    size_t start = *position;
    while (start < text.length && !is_word_byte(text.data[start])) {
        start++;
    }
    size_t end = start;
    while (end < text.length && is_word_byte(text.data[end])) {
        end++;
    }
    *position = end;
    return end > start ? (Str){text.data + start, end - start} : STR_NONE;
}

static uint64_t bits_of(uint64_t hash) {
    return UINT64_C(1) << (hash >> 58U) | UINT64_C(1) << (hash >> 52U) % 64 |
           UINT64_C(1) << (hash >> 46U) % 64;
}

static void note_word(uint64_t *filter, size_t slots, Str word) {
    const uint64_t hash = str_hash(word);
    filter[hash & (slots - 1)] |= bits_of(hash);
}

/* How many bytes after a backslash belong to its escape. */
static size_t escape_length(char letter) {
    switch (letter) {
    case 'x':
        return sizeof "x00" - 1;
    case 'u':
        return sizeof "u0000" - 1;
    case 'U':
        return sizeof "U00000000" - 1;
    default:
        return 1;
    }
}

/* "c\x61rt" is "cart". */
static bool spells_word_byte(Str escape) {
    char digits[sizeof "00000000"] = {0};
    memcpy(digits, escape.data + 1, escape.length - 1);
    const unsigned long code = strtoul(digits, NULL, 16);
    return code < 0x80 && is_word_byte((char)code);
}

/* So is "ca" with a backslash at the end of its line, and "rt" on the next. */
static bool may_join_words(Str bytes, size_t backslash) {
    const Str rest = str_skip(bytes, backslash + 1);
    const bool ends_line = str_starts(rest, STR("\n")) || str_starts(rest, STR("\r"));
    if (!ends_line || backslash == 0 || !is_word_byte(bytes.data[backslash - 1])) {
        return false;
    }
    return !str_starts(str_trim(rest), STR("\\ "));
}

/* In "a\nb" the bytes show the word "nb", and the value has "b". False when an escape hides a word. */
static bool note_words_after_escapes(uint64_t *filter, size_t slots, Str bytes) {
    for (const char *at = bytes.data; (at = memchr(at, '\\', bytes.length - (size_t)(at - bytes.data)));
         at++) {
        const size_t backslash = (size_t)(at - bytes.data);
        if (backslash + 1 == bytes.length) {
            break;
        }
        size_t after = backslash + 1 + escape_length(at[1]);
        if (spells_word_byte(str_slice(bytes, backslash + 1, after)) || may_join_words(bytes, backslash)) {
            return false;
        }
        if (after < bytes.length && is_word_byte(bytes.data[after])) {
            note_word(filter, slots, next_word(bytes, &after));
        }
    }
    return true;
}

Glance glance_at(Arena *arena, Str bytes) {
    Glance glance = {.bytes = bytes, .slots = 1};
    if (encoding_detect(bytes) != ENCODING_UTF8) {
        return glance;
    }
    while (glance.slots * BYTES_PER_SLOT < bytes.length) {
        glance.slots *= 2;
    }
    uint64_t *filter = ARENA_ARRAY(arena, uint64_t, glance.slots);
    for (size_t position = 0; position < bytes.length;) {
        note_word(filter, glance.slots, next_word(bytes, &position));
    }
    glance.filter = !bytes.length || note_words_after_escapes(filter, glance.slots, bytes) ? filter : NULL;
    return glance;
}

bool glance_may_show(const Glance *glance, const Words *words) {
    if (!glance->filter) {
        return true;
    }
    VEC_EACH (word, words) {
        const uint64_t bits = bits_of(word->hash);
        if (word->is_whole && (glance->filter[word->hash & (glance->slots - 1)] & bits) != bits) {
            return false;
        }
    }
    VEC_EACH (word, words) {
        if (!str_contains(glance->bytes, word->text)) {
            return false;
        }
    }
    return true;
}

void words_add(Arena *arena, Words *words, Str text, bool is_whole) {
    size_t end = 0;
    for (Str word = next_word(text, &end); word.length; word = next_word(text, &end)) {
        const bool touches_edge = word.data == text.data || end == text.length;
        VEC_PUSH(arena, words, (Word){word, str_hash(word), is_whole || !touches_edge});
    }
}
