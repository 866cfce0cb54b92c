#include "yaml/mask.h"

#include <ctype.h>

#include "support/text.h"

typedef struct Masking {
    Arena *arena;
    Str text;
    char *copy; /* made at the first change */
} Masking;

static void overwrite(Masking *masking, size_t offset, Str with) {
    if (!masking->copy) {
        masking->copy = arena_copy(masking->arena, masking->text.data, masking->text.length);
    }
    memcpy(masking->copy + offset, with.data, with.length);
}

static Str result_of(const Masking *masking) {
    return masking->copy ? (Str){masking->copy, masking->text.length} : masking->text;
}

/* An empty line takes the mark's place, so that what follows still starts a line. */
Str mask_inner_marks(Arena *arena, Str text) {
    Masking masking = {arena, text, NULL};
    for (size_t at = 0; (at = str_find(text, STR("\n\xEF\xBB\xBF"), at)) != STR_NOT_FOUND;) {
        overwrite(&masking, ++at, STR("  \n"));
    }
    return result_of(&masking);
}

static bool is_refused(uint32_t code) {
    return (code > 0 && code < ' ' && code != '\t' && code != '\n' && code != '\r') ||
           (code >= 0x7F && code <= 0x9F) || code == 0x2028 || code == 0x2029 || code == 0xFFFE ||
           code == 0xFFFF;
}

static bool is_surrogate_escape(Str text) {
    return text.length > 3 && text.data[1] == 'u' && tolower((unsigned char)text.data[2]) == 'd' &&
           text.data[3] > '7';
}

Str mask_refused(Arena *arena, Str text) {
    Masking masking = {arena, text, NULL};
    bool is_escaped = false;
    for (size_t at = 0; at < text.length;) {
        uint32_t code = (unsigned char)text.data[at];
        const size_t size = code < 0x80 ? 1 : utf8_decode(text, at, &code);
        is_escaped = code == '\\' && !is_escaped;
        if (is_refused(code)) {
            overwrite(&masking, at, str_slice(STR("___"), 0, size));
        } else if (is_escaped && is_surrogate_escape(str_skip(text, at))) {
            overwrite(&masking, at + 2, STR("e"));
        }
        at += size ? size : 1;
    }
    return result_of(&masking);
}

Str mask_go_spelling(Arena *arena, Str text, Str problem, size_t offset) {
    Masking masking = {arena, text, NULL};
    const Str rest = str_skip(text, offset);
    if (str_starts(problem, STR("found unknown escape")) && str_starts(rest, STR("\\'"))) {
        overwrite(&masking, offset + 1, STR("/"));
    } else if (str_starts(problem, STR("found unexpected ':'")) && str_starts(rest, STR(":"))) {
        overwrite(&masking, offset, STR("_"));
    }
    return result_of(&masking);
}
