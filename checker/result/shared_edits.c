#include "result/shared_edits.h"

#include "adjust/anchors.h"

static bool may_be_shared(const Repair *repair) {
    const FileSyntax *syntax = repair->field.entity->file->syntax;
    return syntax && syntax->tree.has_alias;
}

/* The repairs that do replace some text, by the alias that they read and by its anchor. */
static Map makers_by_site(Arena *arena, const Plan *plan) {
    Map makers = {0};
    VEC_EACH (group, &plan->groups) {
        VEC_EACH (repair, &group->repairs) {
            if (may_be_shared(repair) && repair->rewrite.replacement.data) {
                map_put(arena, &makers, repair_site_key(arena, repair, false), repair);
                map_put(arena, &makers, repair_site_key(arena, repair, true), repair);
            }
        }
    }
    return makers;
}

Map find_shared_edits(Arena *arena, const Plan *plan) {
    const Map makers = makers_by_site(arena, plan);
    Map shared = {0};
    VEC_EACH (group, &plan->groups) {
        VEC_EACH (repair, &group->repairs) {
            if (!may_be_shared(repair) || repair->rewrite.replacement.data) {
                continue;
            }
            const Repair *maker = map_get(&makers, repair_site_key(arena, repair, false));
            if (!maker) {
                maker = map_get(&makers, repair_site_key(arena, repair, true));
            }
            if (maker) {
                map_put(arena, &shared, KEY_OF(repair), maker);
            }
        }
    }
    return shared;
}
