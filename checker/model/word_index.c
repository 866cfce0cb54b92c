#include "model/word_index.h"

#include <limits.h>
#include <stdlib.h>

#include "yaml/encoding.h"

enum { BYTES_PER_SLOT = 64 };

static bool is_word_byte(char byte) {
    // A row for each 32 codes. Every byte of the repository passes through here, so it is a table.
    static const char IS_WORD_BYTE[UCHAR_MAX + 1] =
        "\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"
        "\0\0\0\0\0\0\0\0\0\0\0\0\0-.\0"
        "0123456789\0\0\0\0\0\0"
        "\0ABCDEFGHIJKLMNOPQRSTUVWXYZ\0\0\0\0_"
        "\0abcdefghijklmnopqrstuvwxyz";
    return IS_WORD_BYTE[(unsigned char)byte];
}

/* Case does not count, so that the filter also serves a word that may be written in any. */
static uint64_t add_to_sum(uint64_t sum, char byte) {
    enum { SMALL_LETTER_BIT = 0x20 };
    return sum * 33 + ((unsigned char)byte | SMALL_LETTER_BIT);
}

static uint64_t hash_of_sum(uint64_t sum) {
    const uint64_t mixed = sum * UINT64_C(0x9E3779B97F4A7C15);
    return mixed ^ mixed >> 32U;
}

static uint64_t hash_word(Str word) {
    uint64_t sum = 0;
    for (size_t i = 0; i < word.length; i++) {
        sum = add_to_sum(sum, word.data[i]);
    }
    return hash_of_sum(sum);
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

static void note_hash(uint64_t *filter, size_t slots, uint64_t hash) {
    filter[hash & (slots - 1)] |= bits_of(hash);
}

static bool has_hash(const WordIndex *word_index, uint64_t hash) {
    return (word_index->filter[hash & (word_index->slots - 1)] & bits_of(hash)) == bits_of(hash);
}

static void note_word(uint64_t *filter, size_t slots, Str word) {
    note_hash(filter, slots, hash_word(word));
}

static void note_all_words(uint64_t *filter, size_t slots, Str bytes) {
    for (size_t at = 0; at < bytes.length; at++) {
        if (is_word_byte(bytes.data[at])) {
            uint64_t sum = 0;
            do {
                sum = add_to_sum(sum, bytes.data[at++]);
            } while (at < bytes.length && is_word_byte(bytes.data[at]));
            note_hash(filter, slots, hash_of_sum(sum));
        }
    }
}

static uint64_t as_top_key(uint64_t hash) {
    return hash_mix(hash, 1);
}

static bool is_blank_or_comment(Str line) {
    const Str content = str_trim(line);
    return !content.length || content.data[0] == '#';
}

static bool starts_document(Str line) {
    return str_starts(line, STR("---")) || str_starts(line, STR("..."));
}

/* Others may start a flow collection, or bring in keys that are written elsewhere. */
static bool starts_plain_key(Str line) {
    return line.length && line.data[0] != '-' && (is_word_byte(line.data[0]) || line.data[0] == '$');
}

/* YAML also ends a line at a lone carriage return, at U+0085, U+2028 and U+2029. */
static bool has_other_line_break(Str bytes) {
    for (size_t at = str_find(bytes, STR("\r"), 0); at != STR_NOT_FOUND;
         at = str_find(bytes, STR("\r"), at + 1)) {
        if (!str_starts(str_skip(bytes, at + 1), STR("\n"))) {
            return true;
        }
    }
    return !encoding_is_ascii(bytes) &&
           (str_contains(bytes, STR("\xC2\x85")) || str_contains(bytes, STR("\xE2\x80\xA8")) ||
            str_contains(bytes, STR("\xE2\x80\xA9")));
}

/* This tells Compose's `volumes:` from a pod's `      volumes:`. False unless each document is a block
 * mapping whose keys start their lines. */
static bool note_top_keys(uint64_t *filter, size_t slots, Str bytes) {
    bool is_in_mapping = false;
    Str rest = bytes;
    for (Str line; str_next(&rest, '\n', &line);) {
        const bool is_nested = str_starts(line, STR(" ")) || str_starts(line, STR("- "));
        if (is_in_mapping && is_nested) {
            continue;
        }
        if (starts_document(line) && is_blank_or_comment(str_skip(line, sizeof "---" - 1))) {
            is_in_mapping = false;
        } else if (starts_plain_key(line) && !starts_document(line)) {
            is_in_mapping = true;
            for (size_t position = 0; position < line.length;) {
                note_hash(filter, slots, as_top_key(hash_word(next_word(line, &position))));
            }
        } else if (!is_blank_or_comment(line)) {
            return false;
        }
    }
    return !has_other_line_break(bytes);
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
    for (size_t i = 1; i < escape.length && i < sizeof digits; i++) {
        digits[i - 1] = escape.data[i];
    }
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

WordIndex word_index_of(Arena *arena, Str bytes) {
    WordIndex word_index = {.bytes = bytes, .slots = 1};
    if (encoding_detect(bytes) != ENCODING_UTF8) {
        return word_index;
    }
    while (word_index.slots * BYTES_PER_SLOT < bytes.length) {
        word_index.slots *= 2;
    }
    uint64_t *filter = ARENA_ARRAY(arena, uint64_t, word_index.slots);
    note_all_words(filter, word_index.slots, bytes);
    word_index.filter =
        !bytes.length || note_words_after_escapes(filter, word_index.slots, bytes) ? filter : NULL;
    word_index.knows_top_keys = note_top_keys(filter, word_index.slots, bytes);
    return word_index;
}

bool word_index_may_show(const WordIndex *word_index, const Words *words) {
    if (!word_index->filter) {
        return true;
    }
    VEC_EACH (word, words) {
        if ((word->is_whole && !has_hash(word_index, word->hash)) ||
            (word->is_top_key && word_index->knows_top_keys &&
             !has_hash(word_index, as_top_key(word->hash)))) {
            return false;
        }
    }
    VEC_EACH (word, words) {
        if (!word->ignores_case && !str_contains(word_index->bytes, word->text)) {
            return false;
        }
    }
    return true;
}

void words_add(Arena *arena, Words *words, Str text, bool is_whole) {
    size_t end = 0;
    for (Str word = next_word(text, &end); word.length; word = next_word(text, &end)) {
        const bool touches_edge = word.data == text.data || end == text.length;
        VEC_PUSH(arena, words, (Word){word, hash_word(word), is_whole || !touches_edge, false, false});
    }
}

void words_add_in_any_case(Arena *arena, Words *words, Str text, bool is_whole) {
    const size_t first = words->count;
    words_add(arena, words, text, is_whole);
    for (size_t i = first; i < words->count; i++) {
        words->items[i].ignores_case = true;
    }
}

void words_add_top_key(Arena *arena, Words *words, Str key) {
    const size_t first = words->count;
    words_add(arena, words, key, true);
    for (size_t i = first; i < words->count; i++) {
        words->items[i].is_top_key = true;
    }
}
