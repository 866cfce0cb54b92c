#include "readers/markers.h"

#include <ctype.h>

#include "support/text.h"

static bool is_word_byte(char byte) {
    return isalnum((unsigned char)byte) || byte == '_' || (unsigned char)byte >= 0x80;
}

static bool is_digit_at(Str text, size_t at) {
    return at < text.length && isdigit((unsigned char)text.data[at]);
}

/* How many bytes at the end of the text open a comment; 0 when none do. */
static size_t comment_opener_length(Str before) {
    static const char *const OPENERS[] = {"{{- /*", "{{/*", "<!--", "{#", "/*", "(*", "//",
                                          "--",     "::",   "REM",  "#",  ";",  "%"};
    for (size_t i = 0; i < COUNT_OF(OPENERS); i++) {
        if (str_ends(before, str_from(OPENERS[i]))) {
            return strlen(OPENERS[i]);
        }
    }
    return 0;
}

static Span trimmed(Str text, size_t start, size_t end) {
    start += str_starts(str_skip(text, start), STR("\xEF\xBB\xBF")) ? 3 : 0;
    const Str content = str_trim(str_slice(text, start, end));
    return content.length ? (Span){(size_t)(content.data - text.data),
                                   (size_t)(content.data - text.data) + content.length}
                          : (Span){end, end};
}

static Str name_at(Str text, size_t start) {
    const Span rest = trimmed(text, start, text_line_end(text, start));
    size_t end = rest.start;
    while (end < rest.end &&
           (is_word_byte(text.data[end]) ||
            (strchr("-./", text.data[end]) && end + 1 < rest.end && is_word_byte(text.data[end + 1])))) {
        end++;
    }
    return rest.start > start ? str_slice(text, rest.start, end) : STR_NONE;
}

/* What stands on the marker's line before its comment. False when the marker is in none. */
static bool find_content(Str text, size_t marker, Span *content) {
    *content = trimmed(text, text_line_start(text, marker), marker);
    size_t opener = comment_opener_length(str_slice(text, content->start, content->end));
    const bool is_comment = opener > 0;
    for (; opener; opener = comment_opener_length(str_slice(text, content->start, content->end))) {
        content->end -= opener;
        if (content->end == content->start || isspace((unsigned char)text.data[content->end - 1])) {
            break;
        }
    }
    *content = trimmed(text, content->start, content->end);
    return is_comment;
}

/* A marker that stands alone marks the next line that is not just another marker. */
static Span marked_content(Str text, size_t marker, Span content) {
    while (content.start == content.end && text_next_line(text, marker) < text.length) {
        const size_t start = text_next_line(text, marker);
        const size_t end = text_line_end(text, start);
        marker = str_find(str_slice(text, 0, end), STR("knockon:"), start);
        if (marker == STR_NOT_FOUND || !find_content(text, marker, &content)) {
            return trimmed(text, start, end);
        }
    }
    return content;
}

MarkedLines marked_lines(Arena *arena, Str text) {
    MarkedLines lines = {0};
    for (size_t at = 0; (at = str_find(text, STR(SAME_MARKER), at)) != STR_NOT_FOUND;
         at = text_line_end(text, at)) {
        const Str name = name_at(text, at + strlen(SAME_MARKER));
        Span content;
        if (name.length && find_content(text, at, &content)) {
            VEC_PUSH(arena, &lines, (MarkedLine){name, marked_content(text, at, content)});
        }
    }
    return lines;
}

/* Whether the byte carries on the word before it. */
static bool continues_word(Str text, size_t at) {
    return is_word_byte(text.data[at]) ||
           (text.data[at] == '.' && is_digit_at(text, at - 1) && is_digit_at(text, at + 1));
}

Words words_in(Arena *arena, Str text, Span span) {
    text = str_slice(text, 0, span.end);
    Words words = {0};
    for (size_t at = span.start; at < text.length; at++) {
        if (!is_word_byte(text.data[at])) {
            continue;
        }
        Span word = {at + (text.data[at] == 'v' && is_digit_at(text, at + 1)), at + 1};
        while (word.end < span.end && continues_word(text, word.end)) {
            word.end++;
        }
        VEC_PUSH(arena, &words, word);
        at = word.end - 1;
    }
    return words;
}

Words words_find(Arena *arena, Str text, Span span, Str wanted) {
    const Words words = words_in(arena, text, span);
    Words found = {0};
    VEC_EACH (first, &words) {
        const Span candidate = {first->start, first->start + wanted.length};
        const Span *last = first;
        while (last->end < candidate.end && last + 1 < words.items + words.count) {
            last++;
        }
        if (last->end == candidate.end &&
            str_equal(str_slice(text, candidate.start, candidate.end), wanted)) {
            VEC_PUSH(arena, &found, candidate);
        }
    }
    return found;
}
