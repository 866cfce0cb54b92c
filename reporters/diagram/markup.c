#include "reporters/diagram/markup.h"

#include <inttypes.h>

#include "reporters/parts/wording.h"
#include "support/text.h"

/* In characters. */
enum { MAX_WIDTH = 40, ONE_LINE_WIDTH = 32, LEAD_IN = 12, PARAGRAPH_WIDTH = 110 };
enum { PARAGRAPH_LINES = 3 };

/* The text after its first `count` characters. */
static Str skip_characters(Str text, size_t count) {
    for (; count > 0 && text.length > 0; count--) {
        uint32_t code = 0;
        const size_t size = utf8_decode(text, 0, &code);
        text = str_skip(text, size ? size : 1);
    }
    return text;
}

static void add_escaped(const Markup *markup, Buf *out, Str text) {
    const Str printable = text_printable(out->arena, text);
    for (size_t at = 0; at < printable.length;) {
        uint32_t code = 0;
        at += utf8_decode(printable, at, &code);
        markup->escape(out, code);
    }
}

/* What fits of the text from character `start` on. Quotes show emptiness and spaces at either end. */
static const char *excerpt(const Markup *markup, Str text, size_t start) {
    const Str rest = skip_characters(text, start);
    const size_t cut = skip_characters(rest, MAX_WIDTH).length;
    const bool quoted = text.length == 0 || str_starts(text, STR(" ")) || str_ends(text, STR(" "));
    Buf out = {.arena = markup->arena};
    buf_format(&out, "%s%s", quoted ? "“" : "", start > 0 ? "…" : "");
    add_escaped(markup, &out, str_slice(rest, 0, rest.length - cut));
    buf_format(&out, "%s%s", cut > 0 ? "…" : "", quoted ? "”" : "");
    return out.data;
}

const char *markup_text(const Markup *markup, Str text) {
    return text.data ? excerpt(markup, text, 0) : "(absent)";
}

const char *markup_paragraph(const Markup *markup, Str text) {
    Buf out = {.arena = markup->arena};
    Str rest = str_trim(text);
    for (unsigned row = 0; row < PARAGRAPH_LINES && rest.length > 0; row++) {
        Str line = str_slice(rest, 0, rest.length - skip_characters(rest, PARAGRAPH_WIDTH).length);
        if (line.length < rest.length) {
            line = str_slice(line, 0, str_find_last(line, ' '));
        }
        buf_text(&out, row > 0 ? "<br/>" : "");
        add_escaped(markup, &out, line);
        rest = str_trim(str_skip(rest, line.length));
    }
    buf_text(&out, rest.length > 0 || out.length == 0 ? "…" : "");
    return out.data;
}

const char *markup_location(const Markup *markup, const Location *location) {
    const size_t width = utf8_length(location->file);
    Buf out = {.arena = markup->arena};
    buf_text(&out, excerpt(markup, location->file, width > MAX_WIDTH ? width - MAX_WIDTH : 0));
    if (location_has_line(location)) {
        buf_format(&out, ":%" PRIu32, location->line);
    }
    buf_text(&out, location->in_base ? " (in the base)" : "");
    return out.data;
}

static size_t common_width(Str left, Str right) {
    size_t size = 0;
    while (size < left.length && size < right.length && left.data[size] == right.data[size]) {
        size++;
    }
    return utf8_length(str_slice(left, 0, size));
}

const char *markup_change(const Markup *markup, Str old_value, Str new_value) {
    const size_t common = common_width(old_value, new_value);
    const size_t old_width = utf8_length(old_value);
    const size_t new_width = utf8_length(new_value);
    const bool is_cut = old_width > MAX_WIDTH || new_width > MAX_WIDTH;
    const size_t start = is_cut && common > MAX_WIDTH - LEAD_IN ? common - LEAD_IN : 0;
    return str_format(markup->arena, "%s%s→ %s",
                      old_value.data ? excerpt(markup, old_value, start) : "(absent)",
                      old_width + new_width > ONE_LINE_WIDTH ? "<br/>" : " ",
                      new_value.data ? excerpt(markup, new_value, start) : "(removed)")
        .data;
}
