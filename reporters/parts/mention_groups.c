#include "reporters/parts/mention_groups.h"

#include "reporters/parts/excerpt.h"
#include "support/map.h"

static bool is_first_on_line(Arena *arena, Map *lines, const MentionGroup *group, const Location *location) {
    const uint64_t key[] = {(uintptr_t)group, str_hash(location->file), location->line};
    return map_add(arena, lines, KEY_OF(key));
}

MentionGroups mention_groups(Arena *arena, const Result *result, bool edited) {
    MentionGroups groups = {0};
    Map by_name = {0};
    Map lines = {0};
    VEC_EACH (mention, &result->mentions) {
        if (mention->is_edited != edited) {
            continue;
        }
        const uint64_t key[] = {str_hash(mention->change.old_value), str_hash(mention->change.new_value)};
        MentionGroup *group = MAP_ENSURE(arena, &by_name, KEY_OF(key), MentionGroup);
        if (!group->count) {
            VEC_PUSH(arena, &groups, group);
        }
        if (is_first_on_line(arena, &lines, group, &mention->change.location)) {
            VEC_PUSH(arena, group, mention);
        }
    }
    return groups;
}

Str mention_group_title(const Wording *wording, const MentionGroup *group) {
    const ValueChange *change = &group->items[0]->change;
    const Str old = wording_value(wording, change->old_value);
    if (!change->new_value.data) {
        return str_format(wording->arena, "%.*s, which is gone", STR_ARG(old));
    }
    const Str new = wording_value(wording, change->new_value);
    return str_format(wording->arena, "%.*s, now %.*s", STR_ARG(old), STR_ARG(new));
}

Str mention_line(const Wording *wording, const Mention *mention) {
    const Str line = str_trim(excerpt_of(wording->arena, &mention->change.location).text);
    return line.length && wording->quote ? wording->quote(wording->arena, line) : line;
}
