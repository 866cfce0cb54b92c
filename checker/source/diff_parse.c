#include "source/diff_parse.h"

#include "source/git_output.h"
#include "support/path.h"
#include "support/text.h"

typedef struct DiffParser {
    Arena *arena;
    Str name, rest;
    size_t line_number;
    Error *error;
} DiffParser;

static bool refuse(const DiffParser *parser, const char *why) {
    return FAIL(parser->error, "%.*s:%zu: %s", STR_ARG(parser->name), parser->line_number, why);
}

static bool next_line(DiffParser *parser, Str *line) {
    parser->line_number++;
    return str_next(&parser->rest, '\n', line);
}

static bool take_prefix(Str *text, const char *prefix) {
    const bool found = str_starts(*text, str_from(prefix));
    *text = str_skip(*text, found ? strlen(prefix) : 0);
    return found;
}

static bool is_octal(char byte) {
    return byte >= '0' && byte <= '7';
}

/* name = '"' C-style escapes '"' | bytes */
static Str unquote(Arena *arena, Str name) {
    static const char LETTERS[] = "abtnvfr";
    if (name.length < 2 || name.data[0] != '"' || !str_ends(name, STR("\""))) {
        return name;
    }
    Buf plain = {.arena = arena};
    for (size_t i = 1; i + 1 < name.length; i++) {
        char byte = name.data[i];
        if (byte == '\\' && i + 4 < name.length && is_octal(name.data[i + 1])) {
            byte = (char)((name.data[i + 1] & 3) << 6 | (name.data[i + 2] & 7) << 3 | (name.data[i + 3] & 7));
            i += 3;
        } else if (byte == '\\') {
            byte = name.data[++i];
            const char *letter = byte ? strchr(LETTERS, byte) : NULL;
            byte = (char)(letter ? '\a' + (letter - LETTERS) : byte);
        }
        buf_char(&plain, byte);
    }
    return buf_str(&plain);
}

static Str without_first_folder(Str path) {
    const size_t slash = str_find(path, STR("/"), 0);
    return slash == STR_NOT_FOUND ? STR_NONE : str_skip(path, slash + 1);
}

/* Unless the file moved, the header names it twice, with two different prefixes or with none. */
static Str name_in_header(Arena *arena, Str names) {
    enum { LONGEST_HEADER = 40000 };
    Str found = STR_NONE;
    Arena scratch = {0};
    for (size_t space = 0; names.length < LONGEST_HEADER && !found.data &&
                           (space = str_find(names, STR(" "), space + 1)) != STR_NOT_FOUND;) {
        const Str old = unquote(&scratch, str_slice(names, 0, space));
        const Str new = unquote(&scratch, str_skip(names, space + 1));
        if (str_equal(old, new)) {
            found = str_copy(arena, old);
        } else if (without_first_folder(old).length &&
                   str_equal(without_first_folder(old), without_first_folder(new))) {
            found = str_copy(arena, without_first_folder(old));
        }
        arena_reset(&scratch);
    }
    arena_free(&scratch);
    return found;
}

static bool take_count(Str *text, size_t *count) {
    enum { MOST_DIGITS = 9 };
    size_t digits = 0;
    for (*count = 0; digits < text->length && digits < MOST_DIGITS && text->data[digits] >= '0' &&
                     text->data[digits] <= '9';) {
        *count = *count * 10 + (size_t)(text->data[digits++] - '0');
    }
    *text = str_skip(*text, digits);
    return digits > 0;
}

/* range = start ["," count] */
static bool take_range(Str *text, size_t *start, size_t *count) {
    *count = 1;
    return take_count(text, start) && (!take_prefix(text, ",") || take_count(text, count));
}

/* hunk = "@@ -" range " +" range " @@" text LF { (" " | "-" | "+") line LF ["\" text LF] } */
static bool parse_hunk(DiffParser *parser, Str header, FileDiff *diff) {
    size_t starts[REVISIONS];
    size_t left[REVISIONS];
    if (!take_range(&header, &starts[BASE], &left[BASE]) || !take_prefix(&header, " +") ||
        !take_range(&header, &starts[HEAD], &left[HEAD]) || !take_prefix(&header, " @@")) {
        return refuse(parser, "a hunk's header is malformed");
    }
    const size_t old_line = starts[BASE] - (left[BASE] && starts[BASE]);
    Buf sides[REVISIONS] = {{.arena = parser->arena}, {.arena = parser->arena}};
    while (left[BASE] || left[HEAD]) {
        Str line;
        if (!next_line(parser, &line)) {
            return refuse(parser, "the diff ends in the middle of a hunk");
        }
        const char marker = (char)(line.length ? line.data[0] : ' ');
        const bool on_side[REVISIONS] = {marker == ' ' || marker == '-', marker == ' ' || marker == '+'};
        if ((!on_side[BASE] && !on_side[HEAD]) || (on_side[BASE] && !left[BASE]) ||
            (on_side[HEAD] && !left[HEAD])) {
            return refuse(parser, "a hunk does not have the lines that its header counts");
        }
        Str note;
        const bool lacks_break = str_starts(parser->rest, STR("\\")) && next_line(parser, &note);
        for (Revision side = BASE; side < REVISIONS; side++) {
            if (on_side[side]) {
                buf_add(&sides[side], str_skip(line, 1));
                buf_text(&sides[side], lacks_break ? "" : "\n");
                left[side]--;
            }
        }
    }
    VEC_PUSH(parser->arena, &diff->hunks, (DiffHunk){old_line, buf_str(&sides[BASE]), buf_str(&sides[HEAD])});
    return true;
}

/* False for a line that is no part of a file's header. */
static bool parse_header_line(DiffParser *parser, Str line, FileDiff *diff) {
    if (take_prefix(&line, "new file mode ")) {
        diff->old_path = STR_NONE;
        diff->kind = git_kind_of_mode(line);
        diff->has_kind = true;
    } else if (take_prefix(&line, "deleted file mode ")) {
        diff->new_path = STR_NONE;
    } else if (take_prefix(&line, "copy from ")) {
        diff->old_path = unquote(parser->arena, line);
        diff->is_copy = true;
    } else if (take_prefix(&line, "rename from ")) {
        diff->old_path = unquote(parser->arena, line);
    } else if (take_prefix(&line, "rename to ") || take_prefix(&line, "copy to ")) {
        diff->new_path = unquote(parser->arena, line);
    } else if (take_prefix(&line, "Binary files ") || take_prefix(&line, "GIT binary patch")) {
        diff->is_binary = true;
    } else {
        static const char *const IGNORED[] = {"index ",         "old mode ", "new mode ", "similarity ",
                                              "dissimilarity ", "--- ",      "+++ "};
        for (size_t i = 0; i < COUNT_OF(IGNORED); i++) {
            if (take_prefix(&line, IGNORED[i])) {
                return true;
            }
        }
        return false;
    }
    return true;
}

/* file = "diff --git " names LF { header line } { hunk } */
static bool parse_file(DiffParser *parser, Str names, FileDiff *diff) {
    if (str_ends(names, STR("\r"))) {
        return refuse(parser, "the diff's line ends were converted to CRLF; pass it as git wrote it");
    }
    diff->old_path = diff->new_path = name_in_header(parser->arena, names);
    Str line;
    for (Str ahead = parser->rest; str_next(&ahead, '\n', &line) && parse_header_line(parser, line, diff);) {
        next_line(parser, &line);
    }
    if (!diff->old_path.data && !diff->new_path.data) {
        return refuse(parser, "cannot tell which file this part of the diff is about");
    }
    if ((diff->old_path.data && !path_is_safe(diff->old_path)) ||
        (diff->new_path.data && !path_is_safe(diff->new_path))) {
        return refuse(parser, "the diff names a path outside the repository");
    }
    while (str_starts(parser->rest, STR("@@ -")) && next_line(parser, &line)) {
        if (!parse_hunk(parser, str_skip(line, strlen("@@ -")), diff)) {
            return false;
        }
    }
    return true;
}

static const char *likely_cause(Str text) {
    if (str_contains(text, STR("d\0i\0f\0f\0"))) {
        return "; it is in UTF-16, as PowerShell's > writes it, so make it with `git diff --output=FILE`";
    }
    return str_contains(text, STR("\033[")) ? "; it is coloured, so make it with `git diff --no-color`"
                                            : "; make it with `git diff --no-ext-diff`";
}

bool diff_parse(Arena *arena, Str name, Str text, FileDiffs *diffs, Error *error) {
    DiffParser parser = {arena, name, text, 0, error};
    take_prefix(&parser.rest, "\xEF\xBB\xBF");
    for (Str line; next_line(&parser, &line);) {
        FileDiff diff = {0};
        if (take_prefix(&line, "diff --git ")) {
            if (!parse_file(&parser, line, &diff)) {
                return false;
            }
            VEC_PUSH(arena, diffs, diff);
        } else if (str_starts(line, STR("@@ -")) || str_starts(line, STR("@@@ -"))) {
            return refuse(&parser,
                          "a hunk stands outside a 'diff --git' section; pass the output of git diff");
        }
    }
    return diffs->count || str_trim(text).length == 0 ||
           FAIL(error, "%.*s: not a git diff: it has no 'diff --git' line%s", STR_ARG(name),
                likely_cause(text));
}
