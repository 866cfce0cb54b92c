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

static const char *quoted_path(Arena *arena, const char *prefix, Str file) {
    Buf escaped = {.arena = arena};
    for (size_t i = 0; i < file.length; i++) {
        add_path_byte(&escaped, file.data[i]);
    }
    const char *quote = escaped.length == file.length ? "" : "\"";
    return str_format(arena, "%s%s%s%s", quote, prefix, buf_str(&escaped).data, quote).data;
}

/* The tab tells patch(1) where a name with spaces ends. */
static void add_file_line(Buf *out, const char *marker, const char *name) {
    buf_format(out, "%s %s%s\n", marker, name, strchr(name, ' ') ? "\t" : "");
}

void diff_write_header(Buf *out, const FilePatch *patch) {
    const Str new_file = patch->new_file.data ? patch->new_file : patch->file;
    const char *old_name = quoted_path(out->arena, "a/", patch->file);
    const char *new_name = quoted_path(out->arena, "b/", new_file);
    buf_format(out, "diff --git %s %s\n", old_name, new_name);
    if (patch->is_deletion) {
        buf_format(out, "deleted file mode %s\n", patch->is_symlink ? "120000" : "100644");
    }
    if (patch->new_file.data) {
        buf_format(out, "rename from %s\n", quoted_path(out->arena, "", patch->file));
        buf_format(out, "rename to %s\n", quoted_path(out->arena, "", new_file));
    }
    if (patch->hunks.count) {
        add_file_line(out, "---", old_name);
        add_file_line(out, "+++", patch->is_deletion ? "/dev/null" : new_name);
    }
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
