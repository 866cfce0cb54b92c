#include "yaml/scalar.h"

#include <ctype.h>

#include "support/text.h"

/* Whether the text is one of the space-separated words. */
static bool is_one_of(Str text, const char *words) {
    Str rest = str_from(words);
    for (Str word; str_next(&rest, ' ', &word);) {
        if (str_equal(word, text)) {
            return true;
        }
    }
    return false;
}

bool scalar_boolean(Str text, bool *value) {
    *value = is_one_of(text, "true True TRUE yes Yes YES on On ON");
    return *value || is_one_of(text, "false False FALSE no No NO off Off OFF");
}

/* Drops the leading bytes that are in `set`, and says whether there were any. */
static bool skip_any(Str *text, const char *set) {
    size_t count = 0;
    while (count < text->length && text->data[count] && strchr(set, text->data[count])) {
        count++;
    }
    *text = str_skip(*text, count);
    return count > 0;
}

static bool skip_one(Str *text, const char *set) {
    const bool found = text->length && text->data[0] && strchr(set, text->data[0]);
    *text = str_skip(*text, found);
    return found;
}

static bool skip_base_60(Str *text) {
    while (skip_one(text, ":")) {
        const bool could_be_tens = text->length && text->data[0] <= '5';
        if (!skip_one(text, "0123456789")) {
            return false;
        }
        if (could_be_tens) {
            skip_one(text, "0123456789");
        }
        if (text->length && isdigit((unsigned char)text->data[0])) {
            return false;
        }
    }
    return true;
}

static bool is_number(Str text) {
    skip_one(&text, "+-");
    if (is_one_of(text, ".inf .Inf .INF .nan .NaN .NAN")) {
        return true;
    }
    if (text.length > 2 && text.data[0] == '0' && text.data[1] && strchr("xXoObB", text.data[1])) {
        const char base = (char)tolower((unsigned char)text.data[1]);
        text = str_skip(text, 2);
        skip_any(&text, base == 'x' ? "0123456789abcdefABCDEF_" : base == 'o' ? "01234567_" : "01_");
        return !text.length;
    }
    bool has_digit = skip_one(&text, "0123456789");
    if (has_digit) {
        skip_any(&text, "0123456789_");
        if (!skip_base_60(&text)) {
            return false;
        }
    }
    if (skip_one(&text, ".")) {
        has_digit |= skip_any(&text, "0123456789_");
    }
    if (has_digit && skip_one(&text, "eE")) {
        skip_one(&text, "+-");
        has_digit = skip_any(&text, "0123456789");
    }
    return has_digit && !text.length;
}

static bool is_timestamp(Str text) {
    const size_t length = text.length;
    if (!skip_any(&text, "0123456789") || length - text.length != 4) {
        return false;
    }
    for (int part = 0; part < 2; part++) {
        if (!skip_one(&text, "-") || !skip_any(&text, "0123456789")) {
            return false;
        }
    }
    return !text.length ||
           (skip_any(&text, "Tt \t") && skip_any(&text, "0123456789") && skip_one(&text, ":"));
}

PlainType scalar_plain_type(Str text) {
    bool ignored = false;
    if (!text.length || is_one_of(text, "~ null Null NULL")) {
        return PLAIN_NULL;
    }
    if (scalar_boolean(text, &ignored) || is_one_of(text, "y Y n N")) {
        return PLAIN_BOOLEAN;
    }
    if (is_number(text)) {
        return PLAIN_NUMBER;
    }
    return is_timestamp(text) || is_one_of(text, "<< =") ? PLAIN_OTHER : PLAIN_STRING;
}

static bool needs_escape(uint32_t code) {
    return code < ' ' || (code >= 0x7F && code <= 0x9F) || code == 0x2028 || code == 0x2029 ||
           code == 0xFEFF || code == 0xFFFE || code == 0xFFFF;
}

bool scalar_is_printable(Str text) {
    for (size_t offset = 0; offset < text.length;) {
        uint32_t code = 0;
        const size_t size = utf8_decode(text, offset, &code);
        if (!size || needs_escape(code)) {
            return false;
        }
        offset += size;
    }
    return true;
}

bool scalar_can_be_plain(Str text, bool in_flow) {
    if (!text.length || !scalar_is_printable(text) || str_starts(text, STR("---")) ||
        str_starts(text, STR("..."))) {
        return false;
    }
    const char first = text.data[0];
    const char last = text.data[text.length - 1];
    const bool stands_alone = text.length == 1 || text.data[1] == ' ';
    if (strchr(" ,[]{}#&*!|>'\"%@`", first) || (strchr("-?:", first) && stands_alone) || last == ' ' ||
        last == ':' || (in_flow && first == ':')) {
        return false;
    }
    for (size_t i = 0; in_flow && i < text.length; i++) {
        if (strchr(",[]{}?", text.data[i])) {
            return false;
        }
    }
    return !str_contains(text, STR(": ")) && !str_contains(text, STR(" #"));
}

Str scalar_escape(Arena *arena, Str text, NodeStyle style) {
    Buf out = {.arena = arena};
    buf_reserve(&out, text.length);
    for (size_t offset = 0; offset < text.length;) {
        uint32_t code = '?';
        const size_t size = utf8_decode(text, offset, &code);
        if (style == STYLE_DOUBLE && code == '\n') {
            buf_text(&out, "\\n");
        } else if (style == STYLE_DOUBLE && size && needs_escape(code)) {
            buf_format(&out, "\\u%04X", (unsigned)code);
        } else {
            buf_repeat(&out, '\\', style == STYLE_DOUBLE && (code == '"' || code == '\\'));
            buf_repeat(&out, '\'', style == STYLE_SINGLE && code == '\'');
            buf_add(&out, str_slice(text, offset, offset + (size ? size : 1)));
        }
        offset += size ? size : 1;
    }
    return buf_str(&out);
}

Str scalar_double_quote(Arena *arena, Str text) {
    const Str escaped = scalar_escape(arena, text, STYLE_DOUBLE);
    return str_concat(arena, STR("\""), str_concat(arena, escaped, STR("\"")));
}

static size_t count_before(Str text, Str needle, size_t end) {
    size_t count = 0;
    for (size_t at = str_find(text, needle, 0); at < end; at = str_find(text, needle, at + 1)) {
        count++;
    }
    return count;
}

bool scalar_locate(const Tree *tree, const Node *scalar, Span part, Span *source) {
    const Str value = node_text(scalar);
    const size_t first = scalar->style == STYLE_BLOCK ? text_next_line(tree->text, scalar->start)
                                                      : scalar->start + (scalar->style != STYLE_PLAIN);
    const Str written = str_slice(tree->text, first, scalar->end);
    if (value.data == written.data || str_starts(written, str_slice(value, 0, part.end))) {
        *source = (Span){first + part.start, first + part.end};
        return true;
    }
    // Indentation, folding and escapes shift the part, but its n-th occurrence stays the n-th.
    const Str needle = str_slice(value, part.start, part.end);
    if (!needle.length ||
        count_before(value, needle, value.length) != count_before(written, needle, written.length)) {
        return false;
    }
    size_t at = str_find(written, needle, 0);
    for (size_t earlier = count_before(value, needle, part.start); earlier > 0; earlier--) {
        at = str_find(written, needle, at + 1);
    }
    *source = (Span){first + at, first + at + needle.length};
    return true;
}

const Node *scalar_around(const Node *node, Span span) {
    if (span.start < node->start || node->end < span.end) {
        return NULL;
    }
    for (const Node *child = node_children(node); child; child = child->next) {
        const Node *found = scalar_around(child, span);
        if (found) {
            return found;
        }
    }
    return node->kind == NODE_SCALAR ? node : NULL;
}
