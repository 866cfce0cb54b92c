#include "yaml/pointer.h"

#include <ctype.h>
#include <stdlib.h>

static bool has_any(Str text, const char *bytes) {
    for (; *bytes; bytes++) {
        if (text.length && memchr(text.data, *bytes, text.length)) {
            return true;
        }
    }
    return false;
}

static Str replace_all(Arena *arena, Str text, Str old, Str new) {
    Buf out = {.arena = arena};
    for (size_t at = 0; (at = str_find(text, old, 0)) != STR_NOT_FOUND;) {
        buf_add(&out, str_slice(text, 0, at));
        buf_add(&out, new);
        text = str_skip(text, at + old.length);
    }
    return out.length ? str_concat(arena, buf_str(&out), text) : text;
}

static Str spell_json(Arena *arena, Str name) {
    return replace_all(arena, replace_all(arena, name, STR("~"), STR("~0")), STR("/"), STR("~1"));
}

static Str percent_encode(Arena *arena, Str text, const char *also_kept) {
    Buf out = {.arena = arena};
    for (size_t i = 0; i < text.length; i++) {
        const unsigned char byte = (unsigned char)text.data[i];
        if (isalnum(byte) || (byte && (strchr("-._~!$&'()*+,;=:@?", byte) || strchr(also_kept, byte)))) {
            buf_char(&out, text.data[i]);
        } else {
            buf_format(&out, "%%%02X", byte);
        }
    }
    return out.length ? buf_str(&out) : text;
}

static Str spell_fragment(Arena *arena, Str name) {
    return percent_encode(arena, spell_json(arena, name), "");
}

/* Many write "#/paths/~1pets~1{id}", though a URI wants "%7Bid%7D". An edit keeps to the author's way. */
static Str spell_fragment_with_braces(Arena *arena, Str name) {
    return percent_encode(arena, spell_json(arena, name), "{}");
}

static Str percent_decode(Arena *arena, Str text) {
    if (!has_any(text, "%")) {
        return text;
    }
    Buf out = {.arena = arena};
    for (size_t i = 0; i < text.length; i++) {
        if (text.data[i] == '%' && i + 2 < text.length && isxdigit((unsigned char)text.data[i + 1]) &&
            isxdigit((unsigned char)text.data[i + 2])) {
            const char digits[] = {text.data[i + 1], text.data[i + 2], '\0'};
            buf_char(&out, (char)strtol(digits, NULL, 16));
            i += 2;
        } else {
            buf_char(&out, text.data[i]);
        }
    }
    return buf_str(&out);
}

static bool parse_json(Arena *arena, Str text, bool is_fragment, PointerSteps *steps) {
    size_t start = is_fragment;
    if ((is_fragment && !str_starts(text, STR("#"))) || (start < text.length && text.data[start] != '/')) {
        return false;
    }
    Speller *spell = spell_json;
    if (is_fragment) {
        spell = has_any(text, "{}") ? spell_fragment_with_braces : spell_fragment;
    }
    while (start++ < text.length) {
        const size_t slash = str_find(text, STR("/"), start);
        const size_t end = slash == STR_NOT_FOUND ? text.length : slash;
        Str name = str_slice(text, start, end);
        name = is_fragment ? percent_decode(arena, name) : name;
        name = replace_all(arena, replace_all(arena, name, STR("~1"), STR("/")), STR("~0"), STR("~"));
        VEC_PUSH(arena, steps, (PointerStep){STEP_NAME, name, STR_NONE, {start, end}, spell});
        start = end;
    }
    return true;
}

static Str spell_selected(Arena *arena, Str name) {
    (void)arena;
    return has_any(name, "[]\\") ? STR_NONE : name;
}

static Str spell_bracketed(Arena *arena, Str name) {
    return has_any(name, "=") ? STR_NONE : spell_selected(arena, name);
}

static Str spell_field(Arena *arena, Str name) {
    const Str plain = spell_bracketed(arena, name);
    return has_any(plain, ".") ? str_format(arena, "[%.*s]", STR_ARG(plain)) : plain;
}

static Str spell_escaped_field(Arena *arena, Str name) {
    const Str plain = spell_bracketed(arena, name);
    return plain.data ? replace_all(arena, plain, STR("."), STR("\\.")) : plain;
}

static size_t small_number(Str text) {
    enum { MOST_DIGITS = 9 };
    size_t number = 0;
    for (size_t i = 0; i < text.length; i++) {
        if (!isdigit((unsigned char)text.data[i]) || i == MOST_DIGITS) {
            return SIZE_MAX;
        }
        number = number * 10 + (size_t)(text.data[i] - '0');
    }
    return text.length ? number : SIZE_MAX;
}

/* As in "ports[0]". */
static bool starts_index(Str text, size_t at) {
    const size_t end = text.data[at] == '[' ? str_find(text, STR("]"), at) : STR_NOT_FOUND;
    return end != STR_NOT_FOUND && small_number(str_slice(text, at + 1, end)) != SIZE_MAX;
}

/* A dot ends a field, unless it follows a backslash or stands in brackets that the field starts with. */
static size_t field_end(Str text, size_t start) {
    const size_t bracket = text.data[start] == '[' ? str_find(text, STR("]"), start) : STR_NOT_FOUND;
    size_t end = bracket == STR_NOT_FOUND ? start : bracket;
    for (; end < text.length; end++) {
        const bool is_escaped = end > start && text.data[end - 1] == '\\';
        if ((text.data[end] == '.' && !is_escaped) || (end > start && starts_index(text, end))) {
            break;
        }
    }
    return end;
}

static PointerStep field_step(Arena *arena, Str text, Span span) {
    const Str written = str_slice(text, span.start, span.end);
    if (!str_starts(written, STR("[")) || !str_ends(written, STR("]"))) {
        return (PointerStep){str_is(written, "*") ? STEP_EVERY : STEP_NAME,
                             replace_all(arena, written, STR("\\."), STR(".")), STR_NONE, span,
                             has_any(written, "\\") ? spell_escaped_field : spell_field};
    }
    const Str inside = str_slice(written, 1, written.length - 1);
    const size_t equals = str_find(inside, STR("="), 0);
    if (equals == STR_NOT_FOUND) {
        return (PointerStep){STEP_NAME, inside, STR_NONE, {span.start + 1, span.end - 1}, spell_bracketed};
    }
    return (PointerStep){STEP_SELECT,
                         str_skip(inside, equals + 1),
                         str_slice(inside, 0, equals),
                         {span.start + equals + 2, span.end - 1},
                         spell_selected};
}

static bool parse_fields(Arena *arena, Str text, PointerSteps *steps) {
    for (size_t start = str_starts(text, STR(".")); start < text.length;) {
        const size_t end = field_end(text, start);
        if (end == start) {
            return false;
        }
        VEC_PUSH(arena, steps, field_step(arena, text, (Span){start, end}));
        start = end + str_starts(str_skip(text, end), STR("."));
    }
    return steps->count > 0;
}

static Str spell_key(Arena *arena, Str name) {
    (void)arena;
    return name;
}

bool pointer_parse(Arena *arena, PointerSyntax syntax, Str text, PointerSteps *steps) {
    if (syntax == POINTER_KEY) {
        VEC_PUSH(arena, steps, (PointerStep){STEP_NAME, text, STR_NONE, {0, text.length}, spell_key});
        return true;
    }
    return syntax == POINTER_FIELDS ? parse_fields(arena, text, steps)
                                    : parse_json(arena, text, syntax == POINTER_FRAGMENT, steps);
}

void pointer_of_spot(Buf *out, const Spot *spot) {
    if (spot->parent) {
        pointer_of_spot(out, spot->parent);
        buf_char(out, '/');
        buf_add(out, spot->key ? spell_json(out->arena, spot_key_text(spot)) : STR("-"));
    }
}

size_t step_index(const PointerStep *step) {
    return step->kind == STEP_NAME ? small_number(step->name) : SIZE_MAX;
}

size_t step_index_from_end(const PointerStep *step) {
    if (step->kind != STEP_NAME || !str_starts(step->name, STR("-"))) {
        return 0;
    }
    const size_t distance = step->name.length == 1 ? 1 : small_number(str_skip(step->name, 1));
    return distance == SIZE_MAX ? 0 : distance;
}
