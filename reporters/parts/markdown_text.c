#include "reporters/parts/markdown_text.h"

#include <ctype.h>

#include "support/text.h"

/* Parsers limit the length of a fence, so a long run of backticks cannot be outbid. */
enum { LONGEST_RUN = 16 };

static Str break_long_runs(Arena *arena, Str text) {
    Buf buf = {.arena = arena};
    size_t run = 0;
    for (size_t i = 0; i < text.length; i++) {
        run = text.data[i] == '`' ? run + 1 : 0;
        buf_add(&buf, run > LONGEST_RUN ? STR("\\x60") : str_slice(text, i, i + 1));
    }
    return buf_str(&buf);
}

static Str fence_for(Arena *arena, Str text, size_t shortest) {
    Buf fence = {.arena = arena};
    buf_repeat(&fence, '`', shortest);
    while (str_contains(text, buf_str(&fence))) {
        buf_char(&fence, '`');
    }
    return buf_str(&fence);
}

Str markdown_code(Arena *arena, Str printable) {
    const Str text = break_long_runs(arena, printable);
    const Str fence = fence_for(arena, text, 1);
    const char *padding = fence.length > 1 || text.length == 0 ? " " : "";
    return str_format(arena, "%s%s%s%s%s", fence.data, padding, text.data, padding, fence.data);
}

/* Dots and colons inside a word make links and emoji, and "GH-1" names an issue. */
static bool is_plain_word(Str word) {
    for (size_t i = 0; i < word.length; i++) {
        const unsigned char byte = (unsigned char)word.data[i];
        const bool last = i + 1 == word.length;
        const bool plain = byte >= 0x80 || isalnum(byte) ||
                           strchr(last ? "\"'(),;?/=.:" : "\"'(),;?/=", byte) ||
                           (byte == '-' && (last || !isdigit((unsigned char)word.data[i + 1])));
        if (!plain) {
            return false;
        }
    }
    return true;
}

/* Messages set commands in backticks: "see `docker volume ls`." Cuts such a span, and a full stop or the like
 * after it, off the start of `rest`. Absent when there is none. */
static Str take_span(Arena *arena, Str *rest) {
    const size_t close = str_starts(*rest, STR("`")) ? str_find(*rest, STR("`"), 1) : STR_NOT_FOUND;
    if (close == STR_NOT_FOUND || close == 1) {
        return STR_NONE;
    }
    const size_t space = str_find(*rest, STR(" "), close);
    const Str ending = str_slice(*rest, close + 1, space);
    if (ending.length > 1 || !is_plain_word(ending)) {
        return STR_NONE;
    }
    const Str span = str_concat(arena, markdown_code(arena, str_slice(*rest, 1, close)), ending);
    *rest = str_skip(*rest, close + ending.length + 2);
    return span;
}

Str markdown_prose(Arena *arena, Str printable) {
    Buf buf = {.arena = arena};
    while (printable.length) {
        Str piece = take_span(arena, &printable);
        if (!piece.data) {
            str_next(&printable, ' ', &piece);
            piece = is_plain_word(piece) ? piece : markdown_code(arena, piece);
        }
        buf_text(&buf, buf.length ? " " : "");
        buf_add(&buf, piece);
    }
    return buf_str(&buf);
}

Str markdown_block_lines(Arena *arena, Str lines) {
    Buf buf = {.arena = arena};
    Str line;
    while (str_next(&lines, '\n', &line)) {
        line.length -= str_ends(line, STR("\r"));
        Str piece;
        for (Str rest = line; str_next(&rest, '\t', &piece);) {
            buf_add(&buf, text_printable(arena, piece));
            buf_text(&buf, rest.length || str_ends(line, STR("\t")) ? "\t" : "");
        }
        buf_char(&buf, '\n');
    }
    return break_long_runs(arena, buf_str(&buf));
}

Str markdown_fenced(Arena *arena, const char *language, Str lines) {
    const Str fence = fence_for(arena, lines, 3);
    return str_format(arena, "%s%s\n%.*s%s\n", fence.data, language, STR_ARG(lines), fence.data);
}
