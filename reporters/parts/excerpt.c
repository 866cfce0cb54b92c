#include "reporters/parts/excerpt.h"

#include "support/text.h"

/* In characters: the most that is shown, and how much of a long line comes before the location. */
enum { WINDOW = 110, LEAD = 40, TAB_CELLS = 4 };

typedef struct WidthRange {
    uint32_t first, last;
    unsigned cells;
} WidthRange;

/* The main blocks of combining, East Asian and emoji characters. wcwidth would make the output depend on the
 * locale. The first match counts. */
static const WidthRange WIDTHS[] = {
    {0x0300, 0x036F, 0},   {0x1AB0, 0x1AFF, 0},   {0x1DC0, 0x1DFF, 0},   {0x200B, 0x200F, 0},
    {0x20D0, 0x20FF, 0},   {0x3099, 0x309A, 0},   {0xFE00, 0xFE0F, 0},   {0xFE20, 0xFE2F, 0},
    {0xFEFF, 0xFEFF, 0},   {0x1100, 0x115F, 2},   {0x2705, 0x2705, 2},   {0x2728, 0x2728, 2},
    {0x274C, 0x274C, 2},   {0x2B50, 0x2B50, 2},   {0x2E80, 0xA4CF, 2},   {0xAC00, 0xD7A3, 2},
    {0xF900, 0xFAFF, 2},   {0xFE30, 0xFE6F, 2},   {0xFF01, 0xFF60, 2},   {0xFFE0, 0xFFE6, 2},
    {0x1F300, 0x1F64F, 2}, {0x1F680, 0x1F6FF, 2}, {0x1F7E0, 0x1F7EB, 2}, {0x1F900, 0x1FAFF, 2},
    {0x20000, 0x3FFFD, 2},
};

static size_t cells_of(uint32_t code) {
    for (size_t i = 0; i < COUNT_OF(WIDTHS); i++) {
        if (code >= WIDTHS[i].first && code <= WIDTHS[i].last) {
            return WIDTHS[i].cells;
        }
    }
    return 1;
}

/* Appends one character as it is to be shown, and returns its width. */
static size_t add_character(Buf *line, Str bytes, uint32_t code) {
    if (code == '\t') {
        buf_repeat(line, ' ', TAB_CELLS);
        return TAB_CELLS;
    }
    /* GitHub's runner obeys "##[command]" anywhere in a line of a log. */
    const bool opens_command = code == '[' && str_ends(buf_str(line), STR("##"));
    const Str shown = opens_command ? STR("\\x5b") : text_printable(line->arena, bytes);
    buf_add(line, shown);
    return str_equal(shown, bytes) ? cells_of(code) : shown.length;
}

static size_t window_start(size_t length, size_t first_marked) {
    if (length <= WINDOW || first_marked <= LEAD) {
        return 0;
    }
    return first_marked - LEAD < length - WINDOW ? first_marked - LEAD : length - WINDOW;
}

Excerpt excerpt_of(Arena *arena, const Location *location) {
    const Str source = location->excerpt;
    const size_t start = window_start(utf8_length(source), location->column ? location->column - 1 : 0);
    const size_t end_column = location->end_line > location->line ? SIZE_MAX : location->end_column;
    Buf line = {.arena = arena};
    buf_text(&line, start ? "..." : "");
    Excerpt excerpt = {.indent = line.length};
    size_t at = 0;
    for (size_t column = 1; at < source.length && column <= start + WINDOW; column++) {
        uint32_t code = 0;
        const size_t size = utf8_decode(source, at, &code);
        const Str bytes = str_slice(source, at, at + (size ? size : 1));
        const size_t cells = column > start ? add_character(&line, bytes, code) : 0;
        if (column < location->column) {
            excerpt.indent += cells;
        } else if (column < end_column) {
            excerpt.carets += cells;
        }
        at += bytes.length;
    }
    buf_text(&line, at < source.length ? "..." : "");
    excerpt.text = buf_str(&line);
    excerpt.carets = excerpt.carets ? excerpt.carets : 1;
    return excerpt;
}
