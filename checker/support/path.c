#include "support/path.h"

#include <strings.h>

Str path_folder(Str path) {
    const size_t slash = str_find_last(path, '/');
    return slash == STR_NOT_FOUND ? STR("") : str_slice(path, 0, slash);
}

Str path_name(Str path) {
    const size_t slash = str_find_last(path, '/');
    return slash == STR_NOT_FOUND ? path : str_skip(path, slash + 1);
}

Str path_join(Arena *arena, Str folder, Str name) {
    Buf path = {.arena = arena};
    buf_reserve(&path, folder.length + name.length + 1);
    buf_add(&path, folder);
    buf_text(&path, folder.length && name.length ? "/" : "");
    buf_add(&path, name);
    return buf_str(&path);
}

Str path_resolve(Arena *arena, Str folder, Str relative) {
    if (str_starts(relative, STR("/"))) {
        return STR_NONE;
    }
    Buf path = {.arena = arena};
    buf_reserve(&path, folder.length + relative.length + 1);
    buf_add(&path, folder);
    for (Str piece; str_next(&relative, '/', &piece);) {
        if (str_is(piece, "..")) {
            if (path.length == 0) {
                return STR_NONE;
            }
            path.length = path_folder(buf_str(&path)).length;
            path.data[path.length] = '\0';
        } else if (piece.length && !str_is(piece, ".")) {
            buf_text(&path, path.length ? "/" : "");
            buf_add(&path, piece);
        }
    }
    return buf_str(&path);
}

size_t path_shared_depth(Str left, Str right) {
    size_t depth = 0;
    for (Str one, other;
         str_next(&left, '/', &one) && str_next(&right, '/', &other) && str_equal(one, other);) {
        depth++;
    }
    return depth;
}

bool path_lies_in(Str path, Str folder) {
    return !folder.length ||
           (str_starts(path, folder) && (path.length == folder.length || path.data[folder.length] == '/'));
}

Str path_relative(Arena *arena, Str folder, Str target) {
    Str piece;
    for (size_t shared = path_shared_depth(folder, target); shared > 0; shared--) {
        str_next(&folder, '/', &piece);
        str_next(&target, '/', &piece);
    }
    Str way = STR("");
    while (str_next(&folder, '/', &piece)) {
        way = path_join(arena, way, STR(".."));
    }
    way = path_join(arena, way, target);
    return way.length ? way : STR(".");
}

static bool ends_in_any_case(Str text, const char *ending) {
    const size_t length = strlen(ending);
    return text.length >= length && strncasecmp(text.data + text.length - length, ending, length) == 0;
}

bool path_is_safe(Str path) {
    if (path.length == 0 || str_ends(path, STR("/")) || memchr(path.data, '\0', path.length)) {
        return false;
    }
    for (Str piece; str_next(&path, '/', &piece);) {
        if (piece.length == 0 || str_is(piece, ".") || str_is(piece, "..") ||
            (piece.length == 4 && ends_in_any_case(piece, ".git"))) {
            return false;
        }
    }
    return true;
}

bool path_is_yaml(Str path) {
    return ends_in_any_case(path, ".yaml") || ends_in_any_case(path, ".yml") ||
           ends_in_any_case(path, ".json");
}

/* Bounds the backtracking of a glob with many stars; no real path comes near it. */
enum { GLOB_STEPS = 1000000 };

/* What is left of the glob after the choice that is being tried. */
typedef struct GlobRest {
    Str glob;
    const struct GlobRest *then;
} GlobRest;

static bool match_glob(Str glob, const GlobRest *then, Str path, size_t *steps);

static bool set_contains(Str set, char byte) {
    const bool negated = str_starts(set, STR("!")) || str_starts(set, STR("^"));
    bool found = false;
    for (size_t i = negated; i < set.length; i++) {
        const char low = set.data[i];
        i += i + 2 < set.length && set.data[i + 1] == '-' ? 2 : 0;
        found |= byte >= low && byte <= set.data[i];
    }
    return found != negated;
}

/* The length of the set or choice that the glob starts with, or 0. One that is not closed is literal text. */
static size_t group_length(Str glob) {
    const size_t first = glob.data[0] == '[' ? 2 : 1;
    if ((glob.data[0] != '[' && glob.data[0] != '{') || glob.length <= first) {
        return 0;
    }
    const char *close = memchr(glob.data + first, glob.data[0] == '[' ? ']' : '}', glob.length - first);
    return close ? (size_t)(close - glob.data) + 1 : 0;
}

/* `token` is a set, a question mark or a literal byte. */
static bool token_matches(Str token, char byte) {
    if (token.length > 1) {
        return set_contains(str_slice(token, 1, token.length - 1), byte);
    }
    return token.data[0] == '?' ? byte != '/' : byte == token.data[0];
}

/* The glob's first token, when that takes exactly one byte. */
static Str single_token(Str glob) {
    if (!glob.length || glob.data[0] == '*') {
        return STR_NONE;
    }
    const size_t length = group_length(glob);
    return length && glob.data[0] == '{' ? STR_NONE : str_slice(glob, 0, length ? length : 1);
}

static bool match_star(Str glob, const GlobRest *then, Str path, size_t *steps) {
    const bool deep = str_starts(glob, STR("**"));
    const bool folders = str_starts(glob, STR("**/"));
    const Str rest = str_skip(glob, (size_t)1 + deep + folders);
    const Str next = single_token(rest);
    for (size_t taken = 0; taken <= path.length && *steps; taken++) {
        const bool after_slash = taken > 0 && path.data[taken - 1] == '/';
        if (after_slash && !deep) {
            return false;
        }
        const bool may_end_here = !folders || taken == 0 || after_slash;
        const bool may_go_on = !next.data || (taken < path.length && token_matches(next, path.data[taken]));
        if (may_end_here && may_go_on && match_glob(rest, then, str_skip(path, taken), steps)) {
            return true;
        }
    }
    return false;
}

static bool match_choice(Str choices, const GlobRest *then, Str path, size_t *steps) {
    bool matched = str_ends(choices, STR(",")) && match_glob(STR(""), then, path, steps);
    for (Str choice; !matched && str_next(&choices, ',', &choice);) {
        matched = match_glob(choice, then, path, steps);
    }
    return matched;
}

static bool match_glob(Str glob, const GlobRest *then, Str path, size_t *steps) {
    for (Str token = single_token(glob); token.data; token = single_token(glob)) {
        if (!path.length || !token_matches(token, path.data[0])) {
            return false;
        }
        glob = str_skip(glob, token.length);
        path = str_skip(path, 1);
    }
    if (!*steps) {
        return false;
    }
    --*steps;
    if (!glob.length) {
        return then ? match_glob(then->glob, then->then, path, steps) : path.length == 0;
    }
    if (glob.data[0] == '*') {
        return match_star(glob, then, path, steps);
    }
    const size_t length = group_length(glob);
    return match_choice(str_slice(glob, 1, length - 1), &(GlobRest){str_skip(glob, length), then}, path,
                        steps);
}

/* Most paths fail most globs by their last byte. */
static bool ends_otherwise(Str glob, Str path) {
    if (!glob.length || !path.length) {
        return false;
    }
    const char last = glob.data[glob.length - 1];
    return !strchr("*?]}/", last) && last != path.data[path.length - 1];
}

bool glob_matches(Str glob, Str path) {
    size_t steps = GLOB_STEPS;
    if (ends_otherwise(glob, path)) {
        return false;
    }
    if (!str_contains(glob, STR("/"))) {
        path = path_name(path);
    }
    const size_t root = str_starts(glob, STR("./")) ? 2 : str_starts(glob, STR("/")) ? 1 : 0;
    return match_glob(str_skip(glob, root), NULL, path, &steps);
}

bool globs_match(const StrList *globs, Str path) {
    VEC_EACH (glob, globs) {
        if (glob_matches(*glob, path)) {
            return true;
        }
    }
    return false;
}

Str path_top_folder(Str path) {
    Str top = STR("");
    return str_contains(path, STR("/")) && str_next(&path, '/', &top) ? top : STR("");
}

bool path_is_prose(Str path) {
    return glob_matches(STR("*.{md,markdown,mdx,rst,adoc,txt,html}"), path) ||
           glob_matches(STR("README*"), path);
}
