#include "mentions/words.h"

#include <ctype.h>

#include "support/map.h"

/* A text such as cart.example.org is filed under its longest run of word characters. */
typedef struct FiledWord {
    size_t index;
    size_t run_offset;
} FiledWord;

typedef VEC(FiledWord) FiledWords;

/* The C library finds this many texts one by one faster than a pass over the words finds them all. */
enum { FEW_WORDS = 4 };

struct WordFinder {
    StrList words;
    Map by_run;
    uint64_t run_lengths[UINT8_MAX + 1]; /* by first byte, a bit for each length, to spare most lookups */
    FiledWords without_run;
};

static bool is_run_byte(char byte) {
    return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') || (byte >= '0' && byte <= '9');
}

static uint64_t length_bit(Span run) {
    return (uint64_t)1 << ((run.end - run.start) % 64);
}

static void file_word(Arena *arena, WordFinder *finder, size_t index) {
    const Str word = finder->words.items[index];
    Span longest = {0};
    for (Span run = word_next(word, 0); run.start < run.end; run = word_next(word, run.end)) {
        longest = run.end - run.start > longest.end - longest.start ? run : longest;
    }
    FiledWords *filed = &finder->without_run;
    if (longest.end && finder->words.count > FEW_WORDS) {
        finder->run_lengths[(uint8_t)word.data[longest.start]] |= length_bit(longest);
        filed = MAP_ENSURE(arena, &finder->by_run, str_slice(word, longest.start, longest.end), FiledWords);
    }
    VEC_PUSH(arena, filed, (FiledWord){index, longest.start});
}

const WordFinder *word_finder_new(Arena *arena, const StrList *words) {
    WordFinder *finder = ARENA_NEW(arena, WordFinder);
    finder->words = *words;
    for (size_t i = 0; i < words->count; i++) {
        if (words->items[i].length) {
            file_word(arena, finder, i);
        }
    }
    return finder;
}

/* The two-byte characters from U+00C0 on are letters. Longer ones are punctuation, or of scripts that put no
 * space between words. */
static bool starts_letter(Str text, size_t offset) {
    const uint8_t byte = (uint8_t)text.data[offset];
    return is_run_byte(text.data[offset]) || byte == '_' || (byte >= 0xC3 && byte <= 0xDF);
}

static bool word_goes_on_before(Str text, size_t offset) {
    if (!offset) {
        return false;
    }
    if (text.data[offset - 1] == '-') {
        return offset < 2 || text.data[offset - 2] != ':'; // ${HOST:-cart}
    }
    const bool ends_long_character = ((uint8_t)text.data[offset - 1] & 0xC0) == 0x80 && offset > 1;
    return ends_long_character ? (uint8_t)text.data[offset - 2] >= 0xC3 && starts_letter(text, offset - 2)
                               : starts_letter(text, offset - 1);
}

static bool word_goes_on_at(Str text, size_t offset) {
    return offset < text.length && (text.data[offset] == '-' || starts_letter(text, offset));
}

static void add_if_whole(Arena *arena, WordMatches *matches, Str text, WordMatch match) {
    if (!word_goes_on_before(text, match.span.start) && !word_goes_on_at(text, match.span.end)) {
        VEC_PUSH(arena, matches, match);
    }
}

static void match_run(Arena *arena, const WordFinder *finder, Str text, Span run, WordMatches *matches) {
    const FiledWords *filed = map_get(&finder->by_run, str_slice(text, run.start, run.end));
    for (size_t i = 0; filed && i < filed->count; i++) {
        const FiledWord candidate = filed->items[i];
        const Str word = finder->words.items[candidate.index];
        const size_t start = run.start - candidate.run_offset;
        if (candidate.run_offset <= run.start && str_starts(str_skip(text, start), word)) {
            add_if_whole(arena, matches, text, (WordMatch){candidate.index, {start, start + word.length}});
        }
    }
}

WordMatches word_finder_search(Arena *arena, const WordFinder *finder, Str text) {
    WordMatches matches = {0};
    for (Span run = word_next(text, 0); finder->by_run.count && run.start < run.end;
         run = word_next(text, run.end)) {
        if (finder->run_lengths[(uint8_t)text.data[run.start]] & length_bit(run)) {
            match_run(arena, finder, text, run, &matches);
        }
    }
    VEC_EACH (filed, &finder->without_run) {
        const Str word = finder->words.items[filed->index];
        for (size_t at = 0; (at = str_find(text, word, at)) != STR_NOT_FOUND; at++) {
            add_if_whole(arena, &matches, text, (WordMatch){filed->index, {at, at + word.length}});
        }
    }
    return matches;
}

bool word_finder_test(const void *finder, Arena *scratch, Str bytes) {
    const Str text = encoding_decode(scratch, bytes, encoding_detect(bytes));
    return word_finder_search(scratch, finder, text).count > 0;
}

Span word_next(Str text, size_t from) {
    while (from < text.length && !starts_letter(text, from)) {
        from++;
    }
    size_t end = from;
    while (word_goes_on_at(text, end)) {
        end += (uint8_t)text.data[end] >= 0x80 && end + 1 < text.length ? 2 : 1;
    }
    return (Span){from, end};
}

Span word_before(Str text, size_t end) {
    size_t start = end;
    while (start && word_goes_on_at(text, start - 1)) {
        start--;
    }
    return (Span){start, end};
}

bool word_is_number_or_version(Str word) {
    enum { DIGITS_OF_A_DIGEST = 5 };
    size_t digits = 0;
    for (size_t i = 0; i < word.length; i++) {
        digits += isdigit((unsigned char)word.data[i]) != 0;
    }
    const size_t first = word.length > 1 && tolower((unsigned char)word.data[0]) == 'v';
    return digits >= DIGITS_OF_A_DIGEST || (digits && isdigit((unsigned char)word.data[first]));
}

bool word_is_distinctive(Str word) {
    enum { SHORTEST = 6 };
    bool is_compound = false;
    bool has_small_letter = false;
    for (size_t i = 1; i < word.length; i++) {
        const unsigned char byte = (unsigned char)word.data[i];
        is_compound |= (ispunct(byte) && i + 1 < word.length) ||
                       (isupper(byte) && islower((unsigned char)word.data[i - 1]));
        has_small_letter |= !isupper(byte) && !isdigit(byte);
    }
    return word.length >= SHORTEST && (is_compound || !has_small_letter);
}
