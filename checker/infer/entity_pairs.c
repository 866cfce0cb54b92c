#include "infer/entity_pairs.h"

#include "infer/usage.h"
#include "model/match.h"
#include "model/renames.h"
#include "support/names.h"

double content_likeness(const Candidate *old, const Candidate *new) {
    enum { FEATURES_OF_ONE_VALUE = 2 };
    const size_t before = old->content.all.count;
    const size_t after = new->content.all.count;
    // `pgdata: {}` and `data: {driver: local}`.
    const bool is_all_but_empty = !before != !after && before + after <= FEATURES_OF_ONE_VALUE;
    return is_all_but_empty ? ALIKE : shared_content(old, new);
}

static bool share_rest_of_key(const Entity *old, const Entity *new) {
    VEC_EACH (attribute, &old->type->attributes) {
        if ((*attribute)->is_key && *attribute != type_name_attribute(old->type) &&
            !fields_agree((Field){old, *attribute}, (Field){new, *attribute})) {
            return false;
        }
    }
    return true;
}

/* Content decides. Names and places break its ties, and together they make up for it. */
static double score_rename(void *context, size_t left, size_t right) {
    const Candidates *sides = context;
    const Candidate *old = &sides[BASE].items[left];
    const Candidate *new = &sides[HEAD].items[right];
    const double alike = content_likeness(old, new);
    const bool is_in_place = have_same_neighbours(old, new) && old->rank == new->rank;
    if (alike < ALIKE && !is_in_place) {
        return 0;
    }
    const bool has_like_name = names_are_alike(old->name, new->name);
    if (alike < ALIKE) {
        return has_like_name ? ALIKE / 2 : 0;
    }
    const double by_name = has_like_name ? 1 + names_similarity(old->name, new->name) : 0;
    return alike + (by_name + (share_rest_of_key(old->entity, new->entity) + is_in_place) / 2.0) / 100;
}

static void pair_by_likeness(const Model *model, Arena *scratch, const Sides *leftovers) {
    (void)model;
    pair_unchanged(scratch, leftovers);
    const Sides rest = sides_unpaired(scratch, leftovers);
    Candidates sides[REVISIONS];
    for (Revision revision = BASE; revision < REVISIONS; revision++) {
        sides[revision] = candidates_describe(scratch, &rest.of[revision]);
        candidates_find_places(&sides[revision]);
    }
    const size_t *pairs = pair_best(scratch, sides[BASE].count, sides[HEAD].count, score_rename, sides);
    for (size_t i = 0; i < sides[BASE].count; i++) {
        if (pairs[i] != UNPAIRED) {
            entities_pair(rest.of[BASE].items[i], rest.of[HEAD].items[pairs[i]]);
        }
    }
}

static const Entity *added_sibling_named(const Entity *old, Str name) {
    const Entity *parent = entity_counterpart(old->parent);
    for (uint32_t i = parent->index + 1; i < parent->end; i = parent->file->entities.items[i]->end) {
        const Entity *new = parent->file->entities.items[i];
        if (!entity_counterpart(new) && entity_kind_hash(new) == entity_kind_hash(old) &&
            str_equal(entity_name(new), name)) {
            return new;
        }
    }
    return NULL;
}

/* Absent unless they all have the same. */
static Str only_name(const Writings *writings) {
    VEC_EACH (writing, writings) {
        if (!str_equal(writing->name, writings->items[0].name)) {
            return STR_NONE;
        }
    }
    return writings->count ? writings->items[0].name : STR_NONE;
}

/* Something that was renamed and rewritten at once is known by the references that went along. */
static void pair_by_references(Model *model, Renamer renamer) {
    const Usage usage = usage_gather(model);
    for (size_t i = 0; usage.rewritten.count && i < model->changed_files[BASE].count; i++) {
        VEC_EACH (item, &model->changed_files[BASE].items[i]->entities) {
            const Entity *old = *item;
            if (entity_counterpart(old) || !old->parent || !entity_counterpart(old->parent)) {
                continue;
            }
            const Writings rewritten = usage_rewritten(&usage, old);
            const Str name = only_name(&rewritten);
            const Entity *new = name.data ? added_sibling_named(old, name) : NULL;
            if (new) {
                entities_pair(old, new);
                match_inside(new, renamer);
            }
        }
    }
}

void propose_entity_pairs(Model *model) {
    const Renamer renamer = {pair_by_likeness, model};
    match_revisions(model, renamer);
    if (model->changed_files[BASE].count) {
        pair_by_references(model, renamer);
    }
    match_finish(model);
}
