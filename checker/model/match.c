/* Tells which entity of the base became which entity of the head. */
#include "model/content.h"
#include "support/path.h"

/* Above a half, which entities of one shape reach without sharing any value. */
static const double ALIKE = 0.62;

typedef struct Candidate {
    const Entity *entity;
    Features content, nameless_content;
} Candidate;

/* Entities of one type that are still unmatched. */
typedef struct Candidates {
    Candidate *sides[REVISIONS];
    size_t counts[REVISIONS];
} Candidates;

typedef struct Sides {
    Entities of[REVISIONS];
} Sides;

static void pair(const Entity *old, const Entity *new) {
    old->file->entities.items[old->index]->counterpart = new;
    new->file->entities.items[new->index]->counterpart = old;
}

static bool has_key(const EntityType *type) {
    return type_name_attribute(type) != NULL;
}

static uint64_t hash_reading(Field field) {
    const Value value = field_value(field);
    const Reading *reading = field_reading(field);
    return value.kind == VALUE_NUMBER    ? str_hash(KEY_OF(value.number))
           : value.kind == VALUE_BOOLEAN ? value.boolean
                                         : str_hash((Str){reading->data, reading->length});
}

typedef uint64_t Identity(const Entity *entity);

static uint64_t type_identity(const Entity *entity) {
    return entity->type->id;
}

/* Without a key, all of an entity's values identify it. */
static uint64_t key_identity(const Entity *entity) {
    const bool keyed = has_key(entity->type);
    uint64_t hash = hash_mix(entity->type->id, keyed ? 0 : entity->shape);
    VEC_EACH (attribute, &entity->type->attributes) {
        hash =
            !keyed || (*attribute)->is_key ? hash_mix(hash, hash_reading((Field){entity, *attribute})) : hash;
    }
    return hash;
}

/* A change of a fixed part of the key makes another thing, not a renamed one. */
static uint64_t kind_identity(const Entity *entity) {
    uint64_t hash = hash_mix(entity->type->id, has_key(entity->type) ? 0 : entity->shape);
    const Attribute *name = type_name_attribute(entity->type);
    VEC_EACH (attribute, &entity->type->attributes) {
        const bool tells_kind = (*attribute)->is_key && (*attribute)->is_fixed && *attribute != name;
        hash = tells_kind ? hash_mix(hash, hash_reading((Field){entity, *attribute})) : hash;
    }
    return hash;
}

typedef void BucketVisit(Arena *scratch, const Sides *bucket);

/* Visits the unmatched entities that share an identity, where both revisions have some. */
static void each_bucket(Arena *scratch, const Sides *sides, Identity *identity, BucketVisit *visit) {
    Map by_identity = {0};
    VEC(Sides *) buckets = {0};
    for (Revision revision = BASE; revision < REVISIONS; revision++) {
        VEC_EACH (entity, &sides->of[revision]) {
            if ((*entity)->counterpart) {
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
        visit(scratch, *bucket);
    }
}

static Candidates describe(Arena *scratch, const Sides *bucket) {
    Candidates candidates;
    for (Revision revision = BASE; revision < REVISIONS; revision++) {
        candidates.counts[revision] = bucket->of[revision].count;
        candidates.sides[revision] = ARENA_ARRAY(scratch, Candidate, candidates.counts[revision]);
        for (size_t i = 0; i < candidates.counts[revision]; i++) {
            const Entity *entity = bucket->of[revision].items[i];
            const Attribute *name = type_name_attribute(entity->type);
            const Features content = entity_content(scratch, entity, STR_NONE);
            const bool is_named = name && name->member.type.sort == SORT_STRING;
            candidates.sides[revision][i] = (Candidate){
                entity, content,
                is_named ? entity_content(scratch, entity, field_text((Field){entity, name})) : content};
        }
    }
    return candidates;
}

/* A rename may or may not take along the values that repeat the name. */
static double likeness(const Candidate *old, const Candidate *new) {
    const double plain = features_similarity(&old->content, &new->content);
    const double nameless = features_similarity(&old->nameless_content, &new->nameless_content);
    return plain > nameless ? plain : nameless;
}

static void pair_by_score(Arena *scratch, const Sides *bucket, PairScore *score) {
    Candidates candidates = describe(scratch, bucket);
    const size_t *pairs =
        pair_best(scratch, candidates.counts[BASE], candidates.counts[HEAD], score, &candidates);
    for (size_t i = 0; i < candidates.counts[BASE]; i++) {
        if (pairs[i] != UNPAIRED) {
            pair(bucket->of[BASE].items[i], bucket->of[HEAD].items[pairs[i]]);
        }
    }
}

static double score_namesakes(void *context, size_t left, size_t right) {
    const Candidates *candidates = context;
    const Candidate *old = &candidates->sides[BASE][left];
    const Candidate *new = &candidates->sides[HEAD][right];
    const size_t depth = path_shared_depth(old->entity->file->source->path, new->entity->file->source->path);
    return 1 + (double)depth + likeness(old, new);
}

static double score_twins(void *context, size_t left, size_t right) {
    const Candidates *candidates = context;
    return 1 + likeness(&candidates->sides[BASE][left], &candidates->sides[HEAD][right]);
}

/* Entities under one parent that share their key. What content cannot tell apart is taken in order. */
static void pair_twins(Arena *scratch, const Sides *bucket) {
    const Entities *old = &bucket->of[BASE];
    const Entities *new = &bucket->of[HEAD];
    if (old->count > 1 || new->count > 1) {
        pair_by_score(scratch, bucket, score_twins);
    }
    for (size_t i = 0, j = 0; i < old->count && j < new->count;) {
        if (!old->items[i]->counterpart && !new->items[j]->counterpart) {
            pair(old->items[i], new->items[j]);
        }
        i += old->items[i]->counterpart != NULL;
        j += new->items[j]->counterpart != NULL;
    }
}

static void pair_across_files(Arena *scratch, const Sides *bucket) {
    if (!has_key(bucket->of[BASE].items[0]->type)) {
        return;
    }
    if (bucket->of[BASE].count == 1 && bucket->of[HEAD].count == 1) {
        pair(bucket->of[BASE].items[0], bucket->of[HEAD].items[0]);
    } else {
        pair_by_score(scratch, bucket, score_namesakes);
    }
}

static double share_of_equal_readings(const Entity *old, const Entity *new, bool keys_only) {
    size_t equal = 0;
    size_t all = 0;
    VEC_EACH (attribute, &old->type->attributes) {
        const Field field = {old, *attribute};
        if (field_reading(field)->origin == ORIGIN_WRITTEN &&
            (!keys_only || ((*attribute)->is_key && !(*attribute)->is_fixed))) {
            all++;
            equal += fields_agree(field, (Field){new, *attribute});
        }
    }
    return all ? (double)equal / (double)all : 0;
}

static double score_renames(void *context, size_t left, size_t right) {
    const Candidates *candidates = context;
    const Candidate *old = &candidates->sides[BASE][left];
    const Candidate *new = &candidates->sides[HEAD][right];
    const double alike = likeness(old, new);
    if (!has_key(old->entity->type)) {
        return 1 + alike + share_of_equal_readings(old->entity, new->entity, false);
    }
    // One that keeps its name and only gains or loses another part of its key needs no other likeness.
    const Attribute *name = type_name_attribute(old->entity->type);
    if (fields_agree((Field){old->entity, name}, (Field){new->entity, name})) {
        return 2 + alike;
    }
    if (!old->content.count || !new->content.count) {
        const bool is_alone = candidates->counts[BASE] == 1 && candidates->counts[HEAD] == 1;
        return is_alone && old->content.count + new->content.count <= 2 ? ALIKE : 0;
    }
    return alike >= ALIKE ? alike + share_of_equal_readings(old->entity, new->entity, true) / 100 : 0;
}

static void pair_renamed(Arena *scratch, const Sides *bucket) {
    pair_by_score(scratch, bucket, score_renames);
}

/* What has no key may also have moved to other keys of its parent. */
static void pair_only_ones(Arena *scratch, const Sides *bucket) {
    (void)scratch;
    const Entity *old = bucket->of[BASE].items[0];
    const Entity *new = bucket->of[HEAD].items[0];
    if (!has_key(old->type) && bucket->of[BASE].count == 1 && bucket->of[HEAD].count == 1 &&
        (!old->type->attributes.count || share_of_equal_readings(old, new, false) >= 1)) {
        pair(old, new);
    }
}

static Sides children_of(Arena *scratch, const Entity *new) {
    Sides sides = {0};
    entity_add_children(scratch, new->counterpart, NULL, &sides.of[BASE]);
    entity_add_children(scratch, new, NULL, &sides.of[HEAD]);
    return sides;
}

static void pair_leftovers(Arena *scratch, const Sides *sides) {
    each_bucket(scratch, sides, kind_identity, pair_renamed);
    each_bucket(scratch, sides, type_identity, pair_only_ones);
}

static void match_top_level(Arena *scratch, const ModelFiles *changed) {
    Sides everywhere = {0};
    VEC_EACH (file, &changed[HEAD]) {
        if (file_entity(*file)->counterpart) {
            const Sides sides = children_of(scratch, file_entity(*file));
            each_bucket(scratch, &sides, key_identity, pair_twins);
        }
    }
    for (Revision revision = BASE; revision < REVISIONS; revision++) {
        VEC_EACH (file, &changed[revision]) {
            entity_add_children(scratch, file_entity(*file), NULL, &everywhere.of[revision]);
        }
    }
    each_bucket(scratch, &everywhere, key_identity, pair_across_files);
    VEC_EACH (file, &changed[HEAD]) {
        if (file_entity(*file)->counterpart) {
            const Sides sides = children_of(scratch, file_entity(*file));
            pair_leftovers(scratch, &sides);
        }
    }
}

/* Parents come before their children, so each is matched by the time it is reached. */
static void match_nested(const ModelFile *file) {
    Arena scratch = {0};
    for (size_t i = 1; i < file->entities.count; i++) {
        const Entity *entity = file->entities.items[i];
        if (entity->counterpart && entity->end > entity->index + 1) {
            const Sides sides = children_of(&scratch, entity);
            each_bucket(&scratch, &sides, key_identity, pair_twins);
            pair_leftovers(&scratch, &sides);
            arena_reset(&scratch);
        }
    }
    arena_free(&scratch);
}

void match_children(Model *model, const Entity *parent) {
    const Sides sides = children_of(model->arena, parent);
    each_bucket(model->arena, &sides, key_identity, pair_twins);
    pair_leftovers(model->arena, &sides);
}

static bool differs(const Entity *entity) {
    const Entity *other = entity->counterpart;
    if (!other || !str_equal(entity->file->source->path, other->file->source->path)) {
        return true;
    }
    VEC_EACH (attribute, &entity->type->attributes) {
        if (!fields_agree((Field){entity, *attribute}, (Field){other, *attribute})) {
            return true;
        }
    }
    return false;
}

static void collect_bundle(Model *model, const ModelFiles *files, Revision revision) {
    VEC_EACH (file, files) {
        VEC_EACH (entity, &(*file)->entities) {
            if (differs(*entity)) {
                VEC_PUSH(model->arena, &model->changed[revision], *entity);
            }
        }
    }
}

void match_revisions(Model *model) {
    Arena scratch = {0};
    ModelFiles *changed = model->changed_files;
    for (Revision revision = BASE; revision < REVISIONS; revision++) {
        VEC_EACH (file, &model->files[revision]) {
            if (!source_is_shared((*file)->source)) {
                VEC_PUSH(model->arena, &changed[revision], *file);
            }
        }
    }
    VEC_EACH (file, &changed[HEAD]) {
        const SourceFile *old = (*file)->source->counterpart;
        if (old) {
            pair(file_entity(model_find_file(model, BASE, old->path)), file_entity(*file));
        }
    }
    match_top_level(&scratch, changed);
    VEC_EACH (file, &changed[HEAD]) {
        match_nested(*file);
    }
    collect_bundle(model, &changed[BASE], BASE);
    collect_bundle(model, &changed[HEAD], HEAD);
    arena_free(&scratch);
}
