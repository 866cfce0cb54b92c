#include "links/family.h"

typedef enum Fragmentary { NOT_ASKED, WHOLE, FRAGMENT } Fragmentary;

bool entity_is_fragment(Linker *linker, const Entity *entity, Revision revision) {
    if (!entity->type->merges.count || entity->file->copy_number) {
        return false;
    }
    const uintptr_t key[] = {(uintptr_t)entity, revision};
    Fragmentary *answer = MAP_ENSURE(linker->arena, &linker->fragments, KEY_OF(key), Fragmentary);
    if (*answer == NOT_ASKED) {
        *answer = WHOLE;
        VEC_EACH (link, &entity->type->merges) {
            View view = {.linker = linker, .revision = revision};
            if (!(*link)->when || view_test(&view, (*link)->rule, (*link)->when, entity)) {
                *answer = FRAGMENT;
            }
        }
    }
    return *answer == FRAGMENT;
}

bool entity_lies_in_fragment(Linker *linker, const Entity *entity, Revision revision) {
    while (entity && !entity_is_fragment(linker, entity, revision)) {
        entity = entity->parent;
    }
    return entity != NULL;
}

static Entities relatives_of(Arena *arena, View view, const Entity *member, bool by_name_only) {
    Entities heads = {0};
    Entities relatives = {0};
    VEC_EACH (link, &member->type->merges) {
        const Entities targets =
            by_name_only && (*link)->within ? (Entities){0} : view_targets(&view, *link, member);
        VEC_EACH (target, &targets) {
            VEC_PUSH(arena, &heads, *target);
            VEC_PUSH(arena, &relatives, *target);
        }
    }
    const Entities whole = heads.count ? heads : (Entities){&member, 1, 1};
    VEC_EACH (head, &whole) {
        VEC_EACH (link, &member->type->merges) {
            const Entities fragments =
                by_name_only && (*link)->within ? (Entities){0} : view_referrers(&view, *link, *head);
            VEC_EACH (fragment, &fragments) {
                VEC_PUSH(arena, &relatives, *fragment);
            }
        }
    }
    entities_normalize(&relatives);
    return relatives;
}

/* A fragment still has the old key of what the change renamed. */
static bool stands_for(const Entity *other, const Entity *entity) {
    return entities_share_key(other, entity) ||
           (entity_counterpart(other) && entity_counterpart(entity) &&
            entities_share_key(entity_counterpart(other), entity_counterpart(entity)));
}

static Entities gather_family(Arena *arena, const View *view, const Entity *entity, bool by_name_only) {
    Entities family = {0};
    VEC_PUSH(arena, &family, entity);
    const Entity *member = entity->file->copy_number ? NULL : entity;
    while (member && !member->type->merges.count) {
        member = member->parent;
    }
    const Entities relatives = member ? relatives_of(arena, *view, member, by_name_only) : (Entities){0};
    Entities nested = {0};
    VEC_EACH (relative, &relatives) {
        nested.count = 0;
        if (*relative != member && member == entity) {
            VEC_PUSH(arena, &family, *relative);
        } else if (*relative != member) {
            entity_add_nested(arena, *relative, entity->type, &nested);
        }
        VEC_EACH (other, &nested) {
            if (stands_for(*other, entity)) {
                VEC_PUSH(arena, &family, *other);
            }
        }
    }
    return family;
}

static Entities family_of(const View *view, const Entity *entity, bool by_name_only) {
    ARENA_ON_STACK(scratch);
    const Entities gathered = gather_family(&scratch, view, entity, by_name_only);
    const Entities family = entities_copy(view->linker->arena, &gathered);
    arena_free(&scratch);
    return family;
}

Entities view_family(const View *view, const Entity *entity) {
    return family_of(view, entity, false);
}

Entities selector_family(const View *view, const Link *selector, const Entity *entity) {
    return family_of(view, entity, selector->is_beneath);
}
