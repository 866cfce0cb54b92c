#include "support/names.h"

#include <ctype.h>

enum { MOST_LETTERS = 96, SHORTEST_STEM = 4, SHORTEST_DISTINCTIVE_NAME = 8 };
static const double ALIKE = 0.6;

typedef struct Letters {
    char bytes[MOST_LETTERS];
    size_t count;
} Letters;

static bool is_letter_or_digit(char byte) {
    return isalnum((unsigned char)byte) || (unsigned char)byte >= 0x80;
}

static Letters letters_of(Str name) {
    Letters letters = {0};
    for (size_t i = 0; i < name.length && letters.count < MOST_LETTERS; i++) {
        if (is_letter_or_digit(name.data[i])) {
            letters.bytes[letters.count++] = (char)tolower((unsigned char)name.data[i]);
        }
    }
    return letters;
}

static Str text_of(const Letters *letters) {
    return (Str){letters->bytes, letters->count};
}

static bool has_letter(Str name) {
    for (size_t i = 0; i < name.length; i++) {
        if (is_letter_or_digit(name.data[i]) && !isdigit((unsigned char)name.data[i])) {
            return true;
        }
    }
    return false;
}

static bool has_digit(Str text) {
    for (size_t i = 0; i < text.length; i++) {
        if (isdigit((unsigned char)text.data[i])) {
            return true;
        }
    }
    return false;
}

/* 0 without one. */
static int first_letter(Str name) {
    for (size_t i = 0; i < name.length; i++) {
        if (is_letter_or_digit(name.data[i])) {
            return tolower((unsigned char)name.data[i]);
        }
    }
    return 0;
}

bool names_have_same_words(Str left, Str right) {
    if (first_letter(left) != first_letter(right)) {
        return false;
    }
    const Letters first = letters_of(left);
    const Letters second = letters_of(right);
    return has_letter(left) && first.count < MOST_LETTERS && str_equal(text_of(&first), text_of(&second));
}

/* The share of pairs of neighbouring letters that both have. */
static double letters_similarity(const Letters *first, const Letters *second) {
    bool is_taken[MOST_LETTERS] = {0};
    size_t shared = 0;
    for (size_t i = 0; i + 1 < first->count; i++) {
        for (size_t j = 0; j + 1 < second->count; j++) {
            if (!is_taken[j] && memcmp(first->bytes + i, second->bytes + j, 2) == 0) {
                is_taken[j] = true;
                shared++;
                break;
            }
        }
    }
    return shared ? 2.0 * (double)shared / (double)(first->count + second->count - 2) : 0;
}

double names_similarity(Str left, Str right) {
    const Letters first = letters_of(left);
    const Letters second = letters_of(right);
    return letters_similarity(&first, &second);
}

static bool holds_stem(const Letters *longer, const Letters *stem) {
    return stem->count >= SHORTEST_STEM && str_contains(text_of(longer), text_of(stem));
}

bool names_are_alike(Str left, Str right) {
    const Letters first = letters_of(left);
    const Letters second = letters_of(right);
    if (!has_letter(left) || !has_letter(right)) {
        return false;
    }
    return str_equal(text_of(&first), text_of(&second)) || holds_stem(&first, &second) ||
           holds_stem(&second, &first) || letters_similarity(&first, &second) >= ALIKE;
}

static bool same_byte_from_start(Str left, Str right, size_t at) {
    return at < left.length && at < right.length && left.data[at] == right.data[at];
}

static bool same_byte_from_end(Str left, Str right, size_t at) {
    return at < left.length && at < right.length &&
           left.data[left.length - 1 - at] == right.data[right.length - 1 - at];
}

static Str without_ends(Str name, size_t start, size_t end) {
    return start + end < name.length ? str_slice(name, start, name.length - end) : STR("");
}

bool name_is_closer(Str name, Str chosen, Str rival) {
    if (!names_are_alike(name, chosen) || names_similarity(name, chosen) <= names_similarity(name, rival)) {
        return false;
    }
    size_t start = 0;
    size_t end = 0;
    while (same_byte_from_start(name, chosen, start) && same_byte_from_start(name, rival, start)) {
        start++;
    }
    while (same_byte_from_end(name, chosen, end) && same_byte_from_end(name, rival, end)) {
        end++;
    }
    const Str own_part = without_ends(name, start, end);
    return !has_letter(own_part) || names_are_alike(own_part, without_ends(chosen, start, end));
}

static size_t length_of_word_at(Str name, size_t at) {
    size_t start = at;
    while (start > 0 && is_letter_or_digit(name.data[start - 1])) {
        start--;
    }
    while (at < name.length && is_letter_or_digit(name.data[at])) {
        at++;
    }
    return at - start;
}

bool name_is_slip(Str written, Str meant) {
    enum { SHORTEST_WORD = 4 };
    size_t start = 0;
    size_t end = 0;
    while (start < written.length && start < meant.length && written.data[start] == meant.data[start]) {
        start++;
    }
    while (start + end < written.length && start + end < meant.length &&
           same_byte_from_end(written, meant, end)) {
        end++;
    }
    const Str wrong = without_ends(written, start, end);
    const Str right = without_ends(meant, start, end);
    if (!has_letter(meant) || !has_letter(written) || str_equal(wrong, right)) {
        return false;
    }
    const bool is_swap = wrong.length == 2 && right.length == 2 && wrong.data[0] == right.data[1] &&
                         wrong.data[1] == right.data[0];
    const bool is_typing_error =
        (is_swap || (wrong.length <= 1 && right.length <= 1)) && !has_digit(wrong) && !has_digit(right) &&
        length_of_word_at(written.length > meant.length ? written : meant, start) >= SHORTEST_WORD;
    return is_typing_error || names_have_same_words(written, meant);
}

bool name_is_distinctive(Str name) {
    bool is_compound = false;
    for (size_t i = 1; i + 1 < name.length; i++) {
        is_compound |= !is_letter_or_digit(name.data[i]);
    }
    return is_compound && has_letter(name) && name.length >= SHORTEST_DISTINCTIVE_NAME;
}

static bool is_name_byte(char byte) {
    return is_letter_or_digit(byte) || byte == '-' || byte == '_';
}

static bool is_ascii_letter_or_digit(char byte) {
    return isalnum((unsigned char)byte);
}

static Str next_run(Str text, size_t *offset, bool (*belongs)(char)) {
    while (*offset < text.length && !belongs(text.data[*offset])) {
        ++*offset;
    }
    const size_t start = *offset;
    while (*offset < text.length && belongs(text.data[*offset])) {
        ++*offset;
    }
    return str_slice(text, start, *offset);
}

Str name_next(Str text, size_t *offset) {
    return next_run(text, offset, is_name_byte);
}

Str name_next_part(Str text, size_t *offset) {
    return next_run(text, offset, is_ascii_letter_or_digit);
}

size_t name_find(Str text, Str name, size_t from) {
    for (size_t at = from; name.length && (at = str_find(text, name, at)) != STR_NOT_FOUND; at++) {
        const size_t end = at + name.length;
        if ((at == 0 || !is_name_byte(text.data[at - 1])) &&
            (end == text.length || !is_name_byte(text.data[end]))) {
            return at;
        }
    }
    return STR_NOT_FOUND;
}
