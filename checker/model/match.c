#include "model/match.h"

#include "model/candidates.h"
#include "model/renames.h"
#include "support/path.h"

typedef struct Matching {
    Arena *scratch;
    Renamer renamer;
} Matching;

static bool has_key(const EntityType *type) {
    return type_name_attribute(type) != NULL;
}

typedef uint64_t Identity(const Entity *entity);

static uint64_t type_identity(const Entity *entity) {
    return entity->type->id;
}

static uint64_t key_identity(const Entity *entity) {
    return hash_mix(entity_key_hash(entity), has_key(entity->type) ? 0 : entity->shape);
}

/* What a pattern found is best known by the text that it matched. */
static uint64_t text_identity(const Entity *entity) {
    const bool is_match = entity->length && !has_key(entity->type);
    const Str whole =
        is_match ? node_text(node_resolve(entity->file->syntax->nodes[entity->node])) : STR_NONE;
    return hash_mix(entity_key_hash(entity),
                    str_hash(str_slice(whole, entity->offset, entity->offset + entity->length)));
}

static uint64_t exact_identity(const Entity *entity) {
    return hash_mix(key_identity(entity), text_identity(entity));
}

typedef void BucketVisit(const Matching *matching, const Sides *bucket);

/* Visits the unmatched entities that share an identity, where both revisions have some. */
static void each_bucket(const Matching *matching, const Sides *sides, Identity *identity,
                        BucketVisit *visit) {
    Arena *scratch = matching->scratch;
    Map by_identity = {0};
    VEC(Sides *) buckets = {0};
    for (Revision revision = BASE; revision < REVISIONS; revision++) {
        VEC_EACH (entity, &sides->of[revision]) {
            if (entity_counterpart(*entity)) {
                continue;
            }
            const uint64_t hash = identity(*entity);
            Sides *bucket = MAP_ENSURE(scratch, &by_identity, KEY_OF(hash), Sides);
            VEC_PUSH(scratch, &bucket->of[revision], *entity);
            if (revision == HEAD && bucket->of[HEAD].count == 1 && bucket->of[BASE].count) {
                VEC_PUSH(scratch, &buckets, bucket);
            }
        }
    }
    VEC_EACH (bucket, &buckets) {
        visit(matching, *bucket);
    }
}

/* The context is an array of Candidates, by revision. */
static void pair_by_score(Arena *scratch, const Sides *bucket, PairScore *score) {
    Candidates sides[REVISIONS] = {candidates_describe(scratch, &bucket->of[BASE]),
                                   candidates_describe(scratch, &bucket->of[HEAD])};
    const size_t *pairs = pair_best(scratch, sides[BASE].count, sides[HEAD].count, score, sides);
    for (size_t i = 0; i < sides[BASE].count; i++) {
        if (pairs[i] != UNPAIRED) {
            entities_pair(bucket->of[BASE].items[i], bucket->of[HEAD].items[pairs[i]]);
        }
    }
}

static double score_namesakes(void *context, size_t left, size_t right) {
    const Candidates *sides = context;
    const Candidate *old = &sides[BASE].items[left];
    const Candidate *new = &sides[HEAD].items[right];
    const size_t depth = path_shared_depth(old->entity->file->source->path, new->entity->file->source->path);
    return 1 + (double)depth + shared_content(old, new);
}

static double score_twins(void *context, size_t left, size_t right) {
    const Candidates *sides = context;
    return 1 + shared_content(&sides[BASE].items[left], &sides[HEAD].items[right]);
}

/* Entities under one parent that share their key. What content cannot tell apart is taken in order. */
static void pair_twins(const Matching *matching, const Sides *bucket) {
    const Entities *old = &bucket->of[BASE];
    const Entities *new = &bucket->of[HEAD];
    if (old->count > 1 || new->count > 1) {
        pair_by_score(matching->scratch, bucket, score_twins);
    }
    for (size_t i = 0, j = 0; i < old->count && j < new->count;) {
        if (!entity_counterpart(old->items[i]) && !entity_counterpart(new->items[j])) {
            entities_pair(old->items[i], new->items[j]);
        }
        i += entity_counterpart(old->items[i]) != NULL;
        j += entity_counterpart(new->items[j]) != NULL;
    }
}

static void pair_across_files(const Matching *matching, const Sides *bucket) {
    if (!has_key(bucket->of[BASE].items[0]->type)) {
        return;
    }
    if (bucket->of[BASE].count == 1 && bucket->of[HEAD].count == 1) {
        entities_pair(bucket->of[BASE].items[0], bucket->of[HEAD].items[0]);
    } else {
        pair_by_score(matching->scratch, bucket, score_namesakes);
    }
}

static double share_of_equal_readings(const Entity *old, const Entity *new) {
    size_t equal = 0;
    size_t all = 0;
    VEC_EACH (attribute, &old->type->attributes) {
        const Field field = {old, *attribute};
        if (field_reading(field)->origin == ORIGIN_WRITTEN) {
            all++;
            equal += fields_agree(field, (Field){new, *attribute});
        }
    }
    return all ? (double)equal / (double)all : 0;
}

static double score_keyless(void *context, size_t left, size_t right) {
    const Candidates *sides = context;
    return score_twins(context, left, right) +
           share_of_equal_readings(sides[BASE].items[left].entity, sides[HEAD].items[right].entity);
}

static uint64_t name_identity(const Entity *entity) {
    return str_hash(entity_name(entity));
}

/* They keep their name, and only another part of their key differs. */
static void pair_namesakes(const Matching *matching, const Sides *bucket) {
    pair_by_score(matching->scratch, bucket, score_twins);
}

static void pair_changed(const Matching *matching, const Sides *bucket) {
    if (!has_key(bucket->of[BASE].items[0]->type)) {
        pair_by_score(matching->scratch, bucket, score_keyless);
        return;
    }
    each_bucket(matching, bucket, name_identity, pair_namesakes);
    const Sides leftovers = sides_unpaired(matching->scratch, bucket);
    matching->renamer.pair(matching->renamer.model, matching->scratch, &leftovers);
}

static void pair_only_ones(const Matching *matching, const Sides *bucket) {
    (void)matching;
    const Entity *old = bucket->of[BASE].items[0];
    const Entity *new = bucket->of[HEAD].items[0];
    if (!has_key(old->type) && bucket->of[BASE].count == 1 && bucket->of[HEAD].count == 1 &&
        (!old->type->attributes.count || share_of_equal_readings(old, new) >= 1)) {
        entities_pair(old, new);
    }
}

/* What has no key keeps its identity when the key above it is renamed:
 *     digest: ${{ steps.bake.outputs.sum }}   ->   checksum: ${{ steps.bake.outputs.sum }} */
static void pair_shifted(const Matching *matching, const Sides *bucket) {
    const Entity *first = bucket->of[BASE].items[0];
    const bool says_something =
        first->length || share_of_equal_readings(first, bucket->of[HEAD].items[0]) >= 1;
    if (!has_key(first->type) && says_something) {
        pair_twins(matching, bucket);
    }
}

static void add_unpaired_children(Arena *scratch, const Entity *parent, Entities *found) {
    Entity *const *entities = parent->file->entities.items;
    for (size_t i = parent->index + 1; i < parent->end; i = entities[i]->end) {
        if (!entity_counterpart(entities[i])) {
            VEC_PUSH(scratch, found, entities[i]);
        }
    }
}

static Sides children_of(Arena *scratch, const Entity *new) {
    Sides sides = {0};
    add_unpaired_children(scratch, entity_counterpart(new), &sides.of[BASE]);
    add_unpaired_children(scratch, new, &sides.of[HEAD]);
    return sides;
}

static void pair_by_key(const Matching *matching, const Sides *sides) {
    each_bucket(matching, sides, exact_identity, pair_twins);
    each_bucket(matching, sides, key_identity, pair_twins);
}

static void pair_leftovers(const Matching *matching, const Sides *sides) {
    each_bucket(matching, sides, text_identity, pair_shifted);
    each_bucket(matching, sides, entity_kind_hash, pair_changed);
    each_bucket(matching, sides, type_identity, pair_only_ones);
}

static void match_top_level(const Matching *matching, const ModelFiles *changed) {
    Arena *scratch = matching->scratch;
    Sides everywhere = {0};
    VEC_EACH (file, &changed[HEAD]) {
        if (entity_counterpart(file_entity(*file))) {
            const Sides sides = children_of(scratch, file_entity(*file));
            pair_by_key(matching, &sides);
        }
    }
    for (Revision revision = BASE; revision < REVISIONS; revision++) {
        VEC_EACH (file, &changed[revision]) {
            add_unpaired_children(scratch, file_entity(*file), &everywhere.of[revision]);
        }
    }
    each_bucket(matching, &everywhere, key_identity, pair_across_files);
    VEC_EACH (file, &changed[HEAD]) {
        if (entity_counterpart(file_entity(*file))) {
            const Sides sides = children_of(scratch, file_entity(*file));
            pair_leftovers(matching, &sides);
        }
    }
}

/* Parents come before their children, so each is matched by the time it is reached. */
static void match_range(const ModelFile *file, size_t first, size_t end, Renamer renamer) {
    Arena scratch = {0};
    const Matching matching = {&scratch, renamer};
    for (size_t i = first; i < end; i++) {
        const Entity *entity = file->entities.items[i];
        if (entity_counterpart(entity) && entity->end > entity->index + 1) {
            const Sides sides = children_of(&scratch, entity);
            pair_by_key(&matching, &sides);
            pair_leftovers(&matching, &sides);
            arena_reset(&scratch);
        }
    }
    arena_free(&scratch);
}

void match_inside(const Entity *parent, Renamer renamer) {
    match_range(parent->file, parent->index, parent->end, renamer);
}

void match_children(const Entity *parent) {
    match_inside(parent, (Renamer){pair_as_intended, NULL});
}

void match_files(const ModelFile *old, const ModelFile *new) {
    entities_pair(file_entity(old), file_entity(new));
    match_children(file_entity(new));
}

bool entity_values_differ(const Entity *entity) {
    const Entity *other = entity_counterpart(entity);
    for (size_t i = 0; other && i < entity->type->attributes.count; i++) {
        const Attribute *attribute = entity->type->attributes.items[i];
        if (!fields_agree((Field){entity, attribute}, (Field){other, attribute})) {
            return true;
        }
    }
    return !other;
}

bool entity_differs(const Entity *entity) {
    const Entity *other = entity_counterpart(entity);
    return !other || !str_equal(entity->file->source->path, other->file->source->path) ||
           entity_values_differ(entity);
}

void match_finish(Model *model) {
    for (Revision revision = BASE; revision < REVISIONS; revision++) {
        Arena scratch = {0};
        Entities changed = {0};
        VEC_EACH (file, &model->changed_files[revision]) {
            VEC_EACH (entity, &(*file)->entities) {
                if (entity_differs(*entity)) {
                    VEC_PUSH(&scratch, &changed, *entity);
                }
            }
        }
        model->changed[revision] = entities_copy(model->arena, &changed);
        arena_free(&scratch);
    }
}

static void pair_files(Arena *scratch, const ModelFiles *changed) {
    Map by_source = {0};
    VEC_EACH (old, &changed[BASE]) {
        map_put(scratch, &by_source, KEY_OF((*old)->source), *old);
    }
    VEC_EACH (file, &changed[HEAD]) {
        const ModelFile *old = map_get(&by_source, KEY_OF((*file)->source->counterpart));
        if (old) {
            entities_pair(file_entity(old), file_entity(*file));
        }
    }
}

static bool have_same_entities(const ModelFile *old, const ModelFile *new) {
    bool agree = old->entities.count == new->entities.count;
    for (size_t i = 1; agree && i < new->entities.count; i++) {
        const Entity *left = old->entities.items[i];
        const Entity *right = new->entities.items[i];
        agree = left->place == right->place && left->node == right->node && entities_share_key(left, right);
    }
    return agree;
}

/* Its new path may have other rules read it. Only then is there anything to compare. */
static void pair_verbatim(Model *model, ModelFile *new) {
    ModelFile *old = entity_counterpart(file_entity(new))->file;
    if (have_same_entities(old, new)) {
        for (size_t i = 1; i < new->entities.count; i++) {
            entities_pair(old->entities.items[i], new->entities.items[i]);
        }
        return;
    }
    ModelFile *const both[] = {old, new};
    for (size_t i = 0; i < COUNT_OF(both); i++) {
        if (both[i]->entities.count > 1 && !both[i]->syntax) {
            both[i]->syntax = syntax_parse(model->arena, both[i]);
        }
    }
}

void match_revisions(Model *model, Renamer renamer) {
    Arena scratch = {0};
    pair_files(&scratch, model->changed_files);
    VEC_EACH (file, &model->changed_files[HEAD]) {
        if ((*file)->source->is_verbatim) {
            pair_verbatim(model, *file);
        }
    }
    if (model->changed_files[BASE].count) {
        match_top_level(&(Matching){&scratch, renamer}, model->changed_files);
    }
    VEC_EACH (file, &model->changed_files[HEAD]) {
        match_range(*file, 1, (*file)->entities.count, renamer);
    }
    arena_free(&scratch);
}
