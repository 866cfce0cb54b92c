#include "language/names.h"

#include "language/released.h"
#include "support/text.h"

typedef enum Rank { RANK_UNSEEN, RANK_SEEN, RANK_RELEASED, RANK_ASKED_FOR, RANK_OWN } Rank;

static bool is_users(NameScope scope) {
    return scope.pack.length == 0;
}

/* `qualifier` is the pack that was written before the name, if any. */
static Rank rank_type(NameScope scope, const EntityType *type, Str qualifier) {
    if (qualifier.data) {
        return str_equal(type->pack, qualifier) ? RANK_SEEN : RANK_UNSEEN;
    }
    const bool is_built_in = !type->pack.data;
    if (!is_built_in && str_equal(type->pack, scope.pack)) {
        return RANK_OWN;
    }
    const bool is_required = str_list_contains(scope.required, type->pack);
    if (!is_users(scope)) {
        return is_built_in || is_required ? RANK_SEEN : RANK_UNSEEN;
    }
    // No older file can require a newer pack, so one that does has said which `Job` it means.
    if (is_required && !released_has_pack(type->pack)) {
        return RANK_ASKED_FOR;
    }
    return released_has_type(type->pack, type->class.name) ? RANK_RELEASED : RANK_SEEN;
}

static Str nearest_type(Arena *arena, const RuleSet *rules, NameScope scope, Str qualifier, Str name) {
    Suggestion suggestion = {.wanted = name};
    VEC_EACH (type, &rules->types) {
        if (rank_type(scope, *type, qualifier) != RANK_UNSEEN) {
            suggestion_offer(&suggestion, (*type)->class.name);
        }
    }
    return suggestion_hint(arena, &suggestion);
}

static const char *qualified(Arena *arena, const EntityType *type) {
    return str_format(arena, "%.*s::%.*s", STR_ARG(type->pack), STR_ARG(type->class.name)).data;
}

/* The type of another pack that tells its entities apart by this word, as Kubernetes' Resource does by the
 * kind "Secret". NULL when there is none. */
static const Attribute *attribute_with_value(const RuleSet *rules, Str word, Str other_than_pack) {
    VEC_EACH (type, &rules->types) {
        const bool is_other_pack = (*type)->pack.length && !str_equal((*type)->pack, other_than_pack);
        VEC_EACH (dispatch, &(*type)->dispatches) {
            const Attribute *attribute = dispatch->attribute;
            if (is_other_pack && attribute && attribute->is_key && map_get(&dispatch->places, word)) {
                return attribute;
            }
        }
    }
    return NULL;
}

const EntityType *names_find_type(Arena *arena, const RuleSet *rules, NameScope scope, Str written,
                                  Str *hint) {
    const size_t colons = str_find(written, STR("::"), 0);
    const Str qualifier = colons == STR_NOT_FOUND ? STR_NONE : str_slice(written, 0, colons);
    const Str name = qualifier.data ? str_skip(written, colons + 2) : written;
    const EntityType *best = NULL;
    const EntityType *rival = NULL;
    Rank best_rank = RANK_UNSEEN;
    VEC_EACH (type, &rules->types) {
        if (!str_equal((*type)->class.name, name)) {
            continue;
        }
        const Rank rank = rank_type(scope, *type, qualifier);
        if (rank > best_rank) {
            best = *type;
            best_rank = rank;
            rival = NULL;
        } else if (best && rank == best_rank) {
            rival = *type;
        }
    }
    if (rival) {
        *hint = str_format(arena, "; write '%s' or '%s'", qualified(arena, best), qualified(arena, rival));
        return NULL;
    }
    if (!best) {
        const Attribute *kind = attribute_with_value(rules, name, STR_NONE);
        *hint = kind ? str_format(arena, "; that is the %.*s of a %s, which an item of 'references' can name",
                                  STR_ARG(kind->member.name), qualified(arena, kind->owner))
                     : nearest_type(arena, rules, scope, qualifier, name);
    }
    return best;
}

static bool is_released(const EntityType *type, Str member) {
    return released_has_member(type->pack, type->class.name, member);
}

int names_rank_member(NameScope scope, const Member *member) {
    if (!is_users(scope)) {
        return member->is_users ? RANK_UNSEEN : RANK_SEEN;
    }
    // The user's and the released are equals: in `xs->exists(name = 'a')`, the innermost that has one wins.
    return member->is_users || is_released(type_of_class(member->owner), member->name) ? RANK_RELEASED
                                                                                       : RANK_SEEN;
}

const Member *names_find_member(NameScope scope, const EntityType *type, Str name) {
    const Member *best = NULL;
    int best_rank = RANK_UNSEEN;
    VEC_EACH (member, &type->class.members) {
        const int rank = str_equal((*member)->name, name) ? names_rank_member(scope, *member) : RANK_UNSEEN;
        if (rank > best_rank) {
            best = *member;
            best_rank = rank;
        }
    }
    return best;
}

bool names_member_is_taken(NameScope scope, const EntityType *type, Str name) {
    VEC_EACH (member, &type->class.members) {
        if (str_equal((*member)->name, name) &&
            ((*member)->is_users == is_users(scope) || is_released(type, name))) {
            return true;
        }
    }
    return false;
}

Str names_other_meanings(Arena *arena, const RuleSet *rules, const EntityType *type) {
    const Str name = type->class.name;
    Buf others = {.arena = arena};
    VEC_EACH (other, &rules->types) {
        if (*other != type && str_equal((*other)->class.name, name) && (*other)->pack.length) {
            buf_format(&others, "%s%s", others.length ? " or " : "", qualified(arena, *other));
        }
    }
    const Attribute *kind = attribute_with_value(rules, name, type->pack);
    if (kind) {
        buf_format(&others, "%sa %s whose %.*s is %.*s (for that, use 'references')",
                   others.length ? " or " : "", qualified(arena, kind->owner), STR_ARG(kind->member.name),
                   STR_ARG(name));
    }
    return others.length
               ? str_format(arena, "'%.*s' means %s here, not %s. Write '%s' if that is right", STR_ARG(name),
                            qualified(arena, type), others.data, qualified(arena, type))
               : STR_NONE;
}
