#include "infer/siblings.h"

#include "model/renames.h"

static void note_common_values(Arena *arena, Siblings *siblings, const Entity *survivor) {
    Arena scratch = {0};
    const Content content = entity_content(&scratch, survivor, (BlankedNames){0}, &(LastString){0});
    VEC_EACH (value, &content.telling) {
        map_add(arena, &siblings->common, KEY_OF(*value));
    }
    arena_free(&scratch);
}

typedef struct ContentKeys {
    uint64_t of[2]; /* with the name, and without */
} ContentKeys;

static uint64_t hash_features(const Features *features) {
    return str_hash((Str){(const char *)features->items, features->count * sizeof *features->items});
}

static ContentKeys content_keys(const Candidate *candidate) {
    return (ContentKeys){
        {hash_features(&candidate->content.all), ~hash_features(&candidate->nameless_content.all)}};
}

static void describe_side(Arena *arena, Siblings *siblings, const Entity *member, Revision revision) {
    Entities all = {0};
    Entities open = {0};
    entity_add_children(arena, member->parent, member->type, &all);
    VEC_EACH (sibling, &all) {
        if (entity_kind_hash(*sibling) != entity_kind_hash(member)) {
            continue;
        }
        if (!entity_counterpart(*sibling) || entity_is_renamed(*sibling)) {
            *MAP_ENSURE(arena, &siblings->positions[revision], KEY_OF(*sibling), size_t) = open.count;
            VEC_PUSH(arena, &open, *sibling);
        } else if (revision == BASE) {
            note_common_values(arena, siblings, *sibling);
        }
    }
    siblings->open[revision] = candidates_describe(arena, &open);
    candidates_find_places(&siblings->open[revision]);
    VEC_EACH (candidate, &siblings->open[revision]) {
        const ContentKeys keys = content_keys(candidate);
        for (size_t i = 0; i < COUNT_OF(keys.of); i++) {
            ++*MAP_ENSURE(arena, &siblings->contents[revision], KEY_OF(keys.of[i]), size_t);
        }
    }
}

static const Candidate *candidate_for(const Siblings *siblings, const Entity *entity, Revision revision) {
    const size_t *position = map_get(&siblings->positions[revision], KEY_OF(entity));
    return &siblings->open[revision].items[*position];
}

Rename rename_among_siblings(Model *model, Map *known, const Entity *entity) {
    const Entity *old = entity_counterpart(entity);
    const uintptr_t key[] = {(uintptr_t)entity->parent, (uintptr_t)old->parent,
                             (uintptr_t)entity_kind_hash(entity)};
    Siblings *siblings = MAP_ENSURE(model->arena, known, KEY_OF(key), Siblings);
    if (!siblings->positions[HEAD].count) {
        describe_side(model->arena, siblings, old, BASE);
        describe_side(model->arena, siblings, entity, HEAD);
    }
    return (Rename){siblings, candidate_for(siblings, old, BASE), candidate_for(siblings, entity, HEAD)};
}

bool rename_is_of_unique_content(const Rename *rename) {
    const ContentKeys keys[REVISIONS] = {content_keys(rename->old), content_keys(rename->new)};
    bool is_same = false;
    for (size_t i = 0; i < COUNT_OF(keys[BASE].of); i++) {
        const bool is_shared = keys[BASE].of[i] == keys[HEAD].of[i];
        is_same |= is_shared;
        for (Revision revision = BASE; revision < REVISIONS; revision++) {
            const size_t *others =
                map_get(&rename->siblings->contents[!revision], KEY_OF(keys[revision].of[i]));
            if (others && *others > (size_t)is_shared) {
                return false;
            }
        }
    }
    return is_same;
}

/* It keeps them when it has at least half. */
static OwnValues compare_own_values(const Siblings *siblings, const Features *old, const Features *new) {
    enum { TELLING_ENOUGH = 2 };
    size_t own = 0;
    size_t kept = 0;
    size_t next = 0;
    VEC_EACH (value, old) {
        while (next < new->count &&new->items[next] < *value) {
            next++;
        }
        if (!map_get(&siblings->common, KEY_OF(*value))) {
            own++;
            kept += next < new->count &&new->items[next] == *value;
        }
    }
    if (own >= TELLING_ENOUGH && kept * 2 < own) {
        return OWN_VALUES_LOST;
    }
    return kept >= TELLING_ENOUGH ? OWN_VALUES_KEPT : OWN_VALUES_NONE;
}

/* A rename may or may not take along the values that repeat the name, so the kinder reading counts. */
OwnValues rename_own_values(const Rename *rename) {
    const Candidate *old = rename->old;
    const Candidate *new = rename->new;
    const OwnValues plain =
        compare_own_values(rename->siblings, &old->content.telling, &new->content.telling);
    const OwnValues nameless =
        compare_own_values(rename->siblings, &old->nameless_content.telling, &new->nameless_content.telling);
    if (plain == OWN_VALUES_KEPT || nameless == OWN_VALUES_KEPT) {
        return OWN_VALUES_KEPT;
    }
    return plain == nameless ? plain : OWN_VALUES_NONE;
}

bool rename_is_all_that_changed(const Rename *rename) {
    if (shared_content(rename->old, rename->new) >= 1) {
        return true;
    }
    const Str old = rename->old->name;
    const Str new = rename->new->name;
    const BlankedNames both = {{old.length > new.length ? old : new, old.length > new.length ? new : old}};
    Arena scratch = {0};
    const Content before = entity_content(&scratch, rename->old->entity, both, &(LastString){0});
    const Content after = entity_content(&scratch, rename->new->entity, both, &(LastString){0});
    const bool is_same = features_similarity(&before.all, &after.all) >= 1;
    arena_free(&scratch);
    return is_same;
}
