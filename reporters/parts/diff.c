#include "reporters/parts/diff.h"

#include <inttypes.h>

static void add_path_byte(Buf *out, char byte) {
    static const char SPECIAL[] = "\a\b\t\n\v\f\r\"\\";
    static const char LETTERS[] = "abtnvfr\"\\";
    const char *special = memchr(SPECIAL, byte, sizeof SPECIAL - 1);
    if (special) {
        buf_format(out, "\\%c", LETTERS[special - SPECIAL]);
    } else if ((unsigned char)byte < 0x20 || (unsigned char)byte >= 0x7F) {
        buf_format(out, "\\%03o", (unsigned char)byte);
    } else {
        buf_char(out, byte);
    }
}

void diff_write_header(Buf *out, Str file) {
    Buf escaped = {.arena = out->arena};
    for (size_t i = 0; i < file.length; i++) {
        add_path_byte(&escaped, file.data[i]);
    }
    const char *name = buf_str(&escaped).data;
    const char *quote = escaped.length == file.length ? "" : "\"";
    /* The tab tells patch(1) where a name with spaces ends. */
    const char *tab = str_contains(file, STR(" ")) ? "\t" : "";
    buf_format(out, "diff --git %sa/%s%s %sb/%s%s\n", quote, name, quote, quote, name, quote);
    buf_format(out, "--- %sa/%s%s%s\n", quote, name, quote, tab);
    buf_format(out, "+++ %sb/%s%s%s\n", quote, name, quote, tab);
}

static void add_range(Buf *out, char sign, uint32_t start, uint32_t count) {
    buf_format(out, " %c%" PRIu32, sign, start);
    if (count != 1) {
        buf_format(out, ",%" PRIu32, count);
    }
}

void diff_write_hunk(Buf *out, const Hunk *hunk) {
    buf_text(out, "@@");
    add_range(out, '-', hunk->old_start, hunk->old_count);
    add_range(out, '+', hunk->new_start, hunk->new_count);
    buf_text(out, " @@\n");
    VEC_EACH (line, &hunk->lines) {
        buf_char(out, line->marker);
        buf_add(out, line->bytes);
        if (!str_ends(line->bytes, STR("\n"))) {
            buf_text(out, "\n\\ No newline at end of file\n");
        }
    }
}
