#include "layers/copy.h"

#include "model/match.h"
#include "readers/builder.h"

typedef struct TreeOfPieces {
    TreeBuilder builder;
    VEC(const Piece *) pieces; /* by node */
    Arena *scratch;
} TreeOfPieces;

static void add_to_tree(TreeOfPieces *tree, const Piece *piece) {
    TreeBuilder *builder = &tree->builder;
    VEC_PUSH(tree->scratch, &tree->pieces, piece);
    if (piece->kind == NODE_SCALAR) {
        Node *node = builder_add_fact(builder, (Span){0},
                                      piece->is_null ? STR("") : str_copy(builder->arena, piece->text));
        node->is_derived = node->is_tagged = false;
        node->is_opaque = piece->is_opaque;
        node->style = piece->is_null ? STYLE_PLAIN : STYLE_DOUBLE;
        return;
    }
    builder_open(builder, piece->kind, (Span){0});
    VEC_EACH (child, &piece->children) {
        if (child->key) {
            add_to_tree(tree, child->key);
        }
        add_to_tree(tree, child->value);
    }
    builder_close(builder, STR_NONE);
}

const Entity *copy_document(const ModelFile *copy, const Entity *written) {
    for (size_t i = 1; i < copy->entities.count; i = copy->entities.items[i]->end) {
        if (copy->entities.items[i]->type == written->type) {
            return copy->entities.items[i];
        }
    }
    return NULL;
}

static void add_carried_values(ModelFile *copy, const Draft *draft) {
    const Entity *document = copy_document(copy, draft->entity);
    for (size_t i = 0; document && i < draft->carried.count; i++) {
        const Field field = draft->carried.items[i];
        copy->entities.items[document->index]->readings[field.attribute->index] =
            (Reading){.data = field_reading(field)->data,
                      .length = field_reading(field)->length,
                      .origin = ORIGIN_GIVEN};
    }
}

static ModelFile *make_copy(Copier *copier, const Deployed *deployed, bool in_base, bool in_head) {
    Model *model = copier->model;
    const ModelFile *written = deployed->draft->entity->file;
    SourceFile *source = arena_copy(model->arena, written->source, sizeof *source);
    source->in[BASE] = in_base;
    source->in[HEAD] = in_head;
    source->counterpart = in_base && in_head ? source : NULL;
    ModelFile *copy = file_new(model->arena, model->rules, source, written->id);
    copy->copy_number = ++copier->count;

    Arena scratch = {0};
    FileSyntax *syntax = ARENA_NEW(model->arena, FileSyntax);
    TreeOfPieces tree = {.builder = {.arena = model->arena, .tree = &syntax->tree}, .scratch = &scratch};
    builder_start(&tree.builder, STR(""));
    add_to_tree(&tree, deployed->root);
    syntax->nodes = tree_nodes(model->arena, &syntax->tree);
    copy->syntax = syntax;
    matcher_renew(model->matcher);
    const Extractor extractor = {
        .rules = model->rules, .arena = model->arena, .scratch = &scratch, .matcher = model->matcher};
    extract_entities(&extractor, &syntax->tree, copy);
    add_carried_values(copy, deployed->draft);
    origins_trace(&copier->origins, copy, tree.pieces.items, deployed->draft->entity);
    arena_free(&scratch);
    return copy;
}

uint64_t deployed_hash(const Deployed *deployed) {
    if (!deployed->root) {
        return 0;
    }
    uint64_t hash = hash_mix(piece_hash(deployed->root), (uintptr_t)deployed->draft->entity);
    VEC_EACH (field, &deployed->draft->carried) {
        hash = hash_mix(hash, str_hash(KEY_OF(*field)));
    }
    return hash;
}

/* What gives the entity its identity: the one whose name it has, or else the one at its place. */
static const Entity *identity_of(const Entity *entity) {
    const Attribute *name = type_name_attribute(entity->type);
    const Entity *written = name ? field_origin((Field){entity, name}).entity : entity_written(entity);
    return written->type == entity->type && !entity_is_stand_in(written) ? written : NULL;
}

/* What is written has been matched already, and the copies must not come to another conclusion. */
static void pair_as_written(const ModelFile *old, const ModelFile *new) {
    Arena scratch = {0};
    Map by_identity = {0};
    for (size_t i = old->entities.count - 1; i > 0; i--) {
        const Entity *written = identity_of(old->entities.items[i]);
        const void *const key[] = {written ? entity_counterpart(written) : NULL,
                                   old->entities.items[i]->parent->type};
        if (key[0]) {
            map_put(&scratch, &by_identity, KEY_OF(key), old->entities.items[i]);
        }
    }
    for (size_t i = 1; i < new->entities.count; i++) {
        Entity *entity = new->entities.items[i];
        const void *const key[] = {identity_of(entity), entity->parent->type};
        Entity *before = map_get(&by_identity, KEY_OF(key));
        const bool has_other_parent = before && entity_counterpart(entity->parent) &&
                                      entity_counterpart(entity->parent) != before->parent;
        if (before && !entity_counterpart(before) && !has_other_parent) {
            entities_pair(before, entity);
        }
    }
    arena_free(&scratch);
}

static void match_copies(ModelFile *old, ModelFile *new) {
    old->source->counterpart = new->source;
    new->source->counterpart = old->source;
    entities_pair(old->entities.items[0], new->entities.items[0]);
    pair_as_written(old, new);
    match_children(file_entity(new));
}

static void take_written_counterparts(const ModelFile *copy) {
    origins_pair_stand_ins(copy);
    VEC_EACH (entity, &copy->entities) {
        entity_set_counterpart(*entity, entity_counterpart(entity_written(*entity)));
    }
}

CopyPair copier_make(Copier *copier, const Deployed sides[REVISIONS], bool is_deleted_in_other) {
    CopyPair pair = {0};
    if (deployed_hash(&sides[BASE]) == deployed_hash(&sides[HEAD])) {
        pair.of[BASE] = pair.of[HEAD] = make_copy(copier, &sides[HEAD], true, true);
        origins_pair_stand_ins(pair.of[HEAD]);
        return pair;
    }
    for (Revision revision = BASE; revision < REVISIONS; revision++) {
        pair.of[revision] = sides[revision].root
                                ? make_copy(copier, &sides[revision], revision == BASE, revision == HEAD)
                                : NULL;
    }
    if (pair.of[BASE] && pair.of[HEAD]) {
        match_copies(pair.of[BASE], pair.of[HEAD]);
    } else if (!is_deleted_in_other) {
        take_written_counterparts(pair.of[BASE] ? pair.of[BASE] : pair.of[HEAD]);
    }
    for (Revision revision = BASE; revision < REVISIONS; revision++) {
        if (pair.of[revision]) {
            origins_pair_stand_ins(pair.of[revision]);
        }
    }
    return pair;
}
