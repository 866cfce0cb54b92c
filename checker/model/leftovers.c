#include "model/leftovers.h"

#include "model/candidates.h"
#include "model/renames.h"

Sides sides_unpaired(Arena *arena, const Sides *sides) {
    Sides unpaired = {0};
    for (Revision revision = BASE; revision < REVISIONS; revision++) {
        VEC_EACH (entity, &sides->of[revision]) {
            if (!entity_counterpart(*entity)) {
                VEC_PUSH(arena, &unpaired.of[revision], *entity);
            }
        }
    }
    return unpaired;
}

/* 0 for a candidate that it cannot tell. */
typedef uint64_t Trait(const Candidate *candidate);

static uint64_t hash_content(const Content *content) {
    const Str all = {(const char *)content->all.items, content->all.count * sizeof *content->all.items};
    return content->telling.count ? str_hash(all) : 0;
}

static uint64_t content_trait(const Candidate *candidate) {
    return hash_content(&candidate->content);
}

static uint64_t nameless_content_trait(const Candidate *candidate) {
    return hash_content(&candidate->nameless_content);
}

static uint64_t place_trait(const Candidate *candidate) {
    const uintptr_t place[] = {(uintptr_t)candidate->before, (uintptr_t)candidate->after, candidate->rank,
                               candidate->gap_size};
    return str_hash(KEY_OF(place));
}

static bool keeps_a_telling_value(const Candidate *old, const Candidate *new) {
    return !old->nameless_content.telling.count ||
           features_similarity(&old->content.telling, &new->content.telling) > 0 ||
           features_similarity(&old->nameless_content.telling, &new->nameless_content.telling) > 0;
}

typedef struct Holders {
    const Candidate *last[REVISIONS];
    size_t count[REVISIONS];
} Holders;

/* Pairs two when no other candidate has their trait. */
static void pair_by_trait(Arena *scratch, const Candidates *sides, Trait *trait) {
    Map by_trait = {0};
    VEC(Holders *) all = {0};
    for (Revision revision = BASE; revision < REVISIONS; revision++) {
        VEC_EACH (candidate, &sides[revision]) {
            const uint64_t hash = entity_counterpart(candidate->entity) ? 0 : trait(candidate);
            if (hash) {
                Holders *holders = MAP_ENSURE(scratch, &by_trait, KEY_OF(hash), Holders);
                holders->last[revision] = candidate;
                holders->count[revision]++;
                VEC_PUSH(scratch, &all, holders);
            }
        }
    }
    VEC_EACH (item, &all) {
        const Holders *holders = *item;
        if (holders->count[BASE] == 1 && holders->count[HEAD] == 1 &&
            keeps_a_telling_value(holders->last[BASE], holders->last[HEAD])) {
            entities_pair(holders->last[BASE]->entity, holders->last[HEAD]->entity);
        }
    }
}

static void pair_by_traits(Arena *scratch, const Sides *leftovers, bool uses_places) {
    if (!leftovers->of[BASE].count || !leftovers->of[HEAD].count) {
        return;
    }
    Candidates sides[REVISIONS] = {candidates_describe(scratch, &leftovers->of[BASE]),
                                   candidates_describe(scratch, &leftovers->of[HEAD])};
    pair_by_trait(scratch, sides, content_trait);
    pair_by_trait(scratch, sides, nameless_content_trait);
    if (uses_places) {
        candidates_find_places(&sides[BASE]);
        candidates_find_places(&sides[HEAD]);
        pair_by_trait(scratch, sides, place_trait);
    }
}

void pair_unchanged(Arena *scratch, const Sides *leftovers) {
    pair_by_traits(scratch, leftovers, false);
}

void pair_as_intended(const Model *model, Arena *scratch, const Sides *leftovers) {
    Map by_name = {0};
    for (size_t i = leftovers->of[HEAD].count; i-- > 0;) {
        const Entity *new = leftovers->of[HEAD].items[i];
        Entities *namesakes = MAP_ENSURE(scratch, &by_name, entity_name(new), Entities);
        VEC_PUSH(scratch, namesakes, new);
    }
    Sides rest = {.of[HEAD] = leftovers->of[HEAD]};
    VEC_EACH (old, &leftovers->of[BASE]) {
        const Intent *intent = model ? model_intent(model, *old) : NULL;
        if (intent && intent->kind == INTENT_REMOVED) {
            continue;
        }
        Entities *named = intent ? map_get(&by_name, intent->new_text) : NULL;
        if (named && named->count) {
            entities_pair(*old, named->items[--named->count]);
        } else {
            VEC_PUSH(scratch, &rest.of[BASE], *old);
        }
    }
    rest = sides_unpaired(scratch, &rest);
    pair_by_traits(scratch, &rest, true);
}
