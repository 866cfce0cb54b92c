#include "links/helm/ignore.h"

#include "support/path.h"

static bool rule_matches(Str rule, Str path, bool is_folder) {
    if (str_ends(rule, STR("/")) && !is_folder) {
        return false;
    }
    rule = str_slice(rule, 0, rule.length - str_ends(rule, STR("/")));
    if (!str_contains(rule, STR("/"))) {
        return glob_matches(rule, path_name(path));
    }
    rule = str_skip(rule, str_starts(rule, STR("/")));
    return str_contains(rule, STR("/")) == str_contains(path, STR("/")) && glob_matches(rule, path);
}

/* Helm's `!` brings nothing back: it excludes all that does not match. Such a file is taken to exclude only
 * what its other rules do. */
static bool any_rule_matches(Str text, Str path, bool is_folder) {
    for (Str line; str_next(&text, '\n', &line);) {
        const Str rule = str_trim(line);
        if (rule.length && rule.data[0] != '#' && rule.data[0] != '!' &&
            rule_matches(rule, path, is_folder)) {
            return true;
        }
    }
    return false;
}

bool helmignore_excludes(Str text, Str path) {
    for (bool is_folder = false; text.length && path.length; path = path_folder(path), is_folder = true) {
        if (any_rule_matches(text, path, is_folder)) {
            return true;
        }
    }
    return false;
}
