#include "language/rules.h"

#include "support/path.h"
#include "support/text.h"

Rule *rules_find(Arena *arena, const RuleSet *rules, Str id, Str *hint) {
    VEC_EACH (rule, &rules->rules) {
        if (str_equal((*rule)->id, id)) {
            return *rule;
        }
    }
    Suggestion suggestion = {.wanted = id};
    for (size_t i = 0; hint && i < rules->rules.count; i++) {
        const Rule *rule = rules->rules.items[i];
        if (rule->is_listed && str_equal(path_name(rule->id), id)) {
            *hint = str_format(arena, "; did you mean '%.*s'?", STR_ARG(rule->id));
            return NULL;
        }
        if (rule->is_listed) {
            suggestion_offer(&suggestion, rule->id);
        }
    }
    if (hint) {
        *hint = suggestion_hint(arena, &suggestion);
    }
    return NULL;
}
