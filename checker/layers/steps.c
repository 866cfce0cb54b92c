#include "layers/steps.h"

#include "layers/choose.h"
#include "layers/merge.h"
#include "layers/operations.h"
#include "layers/writes.h"
#include "support/path.h"

/* One layer at work, with what it has gathered so far. */
typedef struct Stage {
    Build *build;
    const Inclusion *layer;
    Drafts *drafts;
    Map gathered; /* files */
} Stage;

static void run_layer(Build *build, const Inclusion *layer, Drafts *drafts);

static Arena *arena_of(const Stage *stage) {
    return stage->build->reader.shop->arena;
}

static void obscure(const Drafts *drafts) {
    VEC_EACH (draft, drafts) {
        (*draft)->is_obscured = true;
    }
}

static void gather_layer(Stage *stage, const Inclusion *inner) {
    if (inner->is_component) {
        run_layer(stage->build, inner, stage->drafts);
        return;
    }
    Drafts own = {0};
    run_layer(stage->build, inner, &own);
    VEC_EACH (draft, &own) {
        VEC_PUSH(arena_of(stage), stage->drafts, *draft);
    }
}

/* An ExternalSecret also stands for the Secret that it makes, but it is one document. */
static void gather_documents(Stage *stage, ModelFile *file) {
    file_ensure_read(file);
    Entities documents = {0};
    entity_add_children(arena_of(stage), file_entity(file), stage->build->spec->documents, &documents);
    Map seen = {0};
    VEC_EACH (document, &documents) {
        if (map_add(arena_of(stage), &seen, KEY_OF((*document)->node))) {
            VEC_PUSH(arena_of(stage), stage->drafts, draft_new(stage->build, *document, stage->layer));
        }
    }
}

static void gather_file(Stage *stage, ModelFile *file) {
    if (!file || !map_add(arena_of(stage), &stage->gathered, KEY_OF(file))) {
        return;
    }
    const View *view = &stage->build->view;
    VEC_EACH (item, file_inclusions(view->linker, file, view->revision)) {
        const Inclusion *inclusion = *item;
        if (inclusion->outer == stage->layer && inclusion->layer->file == file &&
            inclusion->spec == stage->layer->spec) {
            gather_layer(stage, inclusion);
            return;
        }
    }
    if (file != stage->layer->layer->file || !stage->layer->outer) {
        gather_documents(stage, file);
    }
}

static void gather(Stage *stage, const BuildStep *step, const Entity *entity) {
    const View *view = &stage->build->view;
    const Entities files = build_entities(stage->build, step->files, entity);
    VEC_EACH (item, &files) {
        ModelFile *named = (*item)->file;
        for (size_t i = 0; named->is_folder && i < stage->layer->included.count; i++) {
            const Str path = stage->layer->included.items[i]->file->source->path;
            if (path_lies_in(path, named->source->path)) {
                gather_file(stage, model_listed_file(view->linker->model, view->revision, path));
            }
        }
        gather_file(stage, named->is_folder ? NULL : named);
    }
}

static void consume(const Stage *stage, const Entity *entity) {
    VEC_PUSH(arena_of(stage), &stage->build->consumed, entity);
}

static Draft *generate_draft(Stage *stage, const GenerateStep *step, const Entity *generator) {
    Build *build = stage->build;
    Draft *draft = draft_new(build, generator, stage->layer);
    const Provenance from = {.file = generator->file, .node = generator->node, .via = generator->via};
    draft->root = piece_new(build->reader.shop, NODE_MAPPING, from);
    VEC_EACH (field, &step->fields) {
        piece_set_at(build->reader.shop, draft->root, field->at,
                     read_field(&build->reader, (Field){generator, field->value}));
    }
    VEC_PUSH(arena_of(stage), stage->drafts, draft);
    return draft;
}

static void put_entries(const Stage *stage, const GenerateStep *step, const Entity *generator, Draft *draft) {
    Build *build = stage->build;
    Workshop *shop = build->reader.shop;
    Piece *root = draft_root(build, draft);
    Piece *mapping = piece_at(root, step->into);
    if (!mapping || mapping->kind != NODE_MAPPING || build_test(build, step->replaces, generator)) {
        mapping = piece_new(shop, NODE_MAPPING, (Provenance){0});
        piece_set_at(shop, root, step->into, mapping);
    }
    const Entities entries = build_entities(build, step->entries, generator);
    VEC_EACH (entry, &entries) {
        Piece *key = read_field(&build->reader, (Field){*entry, step->key});
        Piece *value = read_field(&build->reader, (Field){*entry, step->value});
        if (key && !value) {
            value = piece_scalar(shop, STR(""), key->from);
            value->is_opaque = true;
        }
        if (key) {
            piece_put(shop, mapping, key, value);
        }
        draft->is_altered |= !entity_holds(generator, *entry);
    }
}

static void carry(const Stage *stage, Draft *draft, Field field) {
    if (field.attribute && field_reading(field)->data && field_reading(field)->origin != ORIGIN_DEFAULT) {
        VEC_PUSH(arena_of(stage), &draft->carried, field);
    }
}

static void fill_generated(const Stage *stage, const BuildStep *step, const Entity *generator, Draft *draft) {
    put_entries(stage, &step->generate, generator, draft);
    VEC_EACH (attribute, &step->generate.carries) {
        carry(stage, draft, (Field){generator, *attribute});
    }
    if (build_test(stage->build, step->unknown, generator)) {
        carry(stage, draft, (Field){generator, step->generate.carries_if_unknown});
    }
}

static bool adds_to_another(Build *build, const GenerateStep *step, const Entity *generator) {
    return build_test(build, step->merges, generator) || build_test(build, step->replaces, generator);
}

static void generate(Stage *stage, const BuildStep *step, const Entity *generator) {
    if (!adds_to_another(stage->build, &step->generate, generator)) {
        fill_generated(stage, step, generator, generate_draft(stage, &step->generate, generator));
        return;
    }
    const Drafts chosen = drafts_chosen_by(stage->build, stage->drafts, generator, HINDSIGHT_ALL);
    VEC_EACH (draft, &chosen) {
        fill_generated(stage, step, generator, *draft);
        draft_note_change(stage->build, *draft, stage->layer, generator);
        consume(stage, generator);
    }
}

/* Unless `name_at` is NULL, the documents take the name that the fragment has there. */
static void apply_fragment(const Stage *stage, const Drafts *chosen, const Entity *fragment,
                           const Query *name_at) {
    Build *build = stage->build;
    const MergeRules *rules = &build->spec->merge;
    const Piece *written = chosen->count ? read_entity(&build->reader, fragment) : NULL;
    VEC_EACH (item, chosen) {
        Draft *draft = *item;
        const bool is_keyed = !rules->keyed || build_test(build, rules->keyed, draft->entity);
        Piece *own = piece_clone(build->reader.shop, written);
        Piece *name = name_at ? piece_at(own, name_at) : NULL;
        Piece *merged = merge_fragment(build->reader.shop, rules, is_keyed, draft_root(build, draft), own);
        if (merged && name) {
            piece_set_at(build->reader.shop, merged, name_at, name);
        }
        draft->is_deleted |= !merged;
        draft->root = merged ? merged : draft->root;
        draft_note_change(build, draft, stage->layer, fragment);
        consume(stage, fragment);
    }
}

/* kustomize stops at an operation that fails. Another rule says so, and what would be deployed is unknown. */
static void apply_operation(const Stage *stage, const Drafts *chosen, const PatchStep *step,
                            const Entity *entity) {
    Build *build = stage->build;
    if (!chosen->count) {
        return;
    }
    const Operation operation = {read_field(&build->reader, (Field){entity, step->op}),
                                 read_field(&build->reader, (Field){entity, step->path}),
                                 read_field(&build->reader, (Field){entity, step->from}),
                                 piece_get(read_entity(&build->reader, entity), STR("value"))};
    VEC_EACH (draft, chosen) {
        (*draft)->is_obscured |= !operation_apply(build->reader.shop, draft_root(build, *draft), &operation);
        draft_note_change(build, *draft, stage->layer, entity);
    }
}

static void patch(const Stage *stage, const BuildStep *step, const Entity *entity) {
    Build *build = stage->build;
    const Entities targets = build_entities(build, step->patch.targets, entity);
    const Entities fragments = build_entities(build, step->patch.fragments, entity);
    const Entities operations = build_entities(build, step->patch.operations, entity);
    const Drafts aimed_at =
        targets.count ? drafts_chosen_by(build, stage->drafts, targets.items[0], HINDSIGHT_FIRST_AND_LAST)
                      : *stage->drafts;
    const Query *name_at = build_test(build, step->patch.renames, entity) ? step->patch.name_at : NULL;
    const Entity *previous = NULL;
    VEC_EACH (fragment, &fragments) {
        const bool is_same_document = previous && previous->file == (*fragment)->file &&
                                      previous->node == (*fragment)->node &&
                                      previous->inner_node == (*fragment)->inner_node;
        if (!is_same_document) {
            const Drafts chosen =
                targets.count ? aimed_at : drafts_chosen_by(build, stage->drafts, *fragment, HINDSIGHT_ALL);
            apply_fragment(stage, &chosen, *fragment, name_at);
        }
        previous = *fragment;
    }
    for (size_t i = 0; targets.count && i < operations.count; i++) {
        apply_operation(stage, &aimed_at, &step->patch, operations.items[i]);
    }
    if ((!fragments.count && !operations.count) || build_test(build, step->unknown, entity)) {
        obscure(&aimed_at);
    }
}

static void obscure_some(const Stage *stage, const Formula *condition) {
    VEC_EACH (draft, stage->drafts) {
        (*draft)->is_obscured |= !condition || build_test(stage->build, condition, (*draft)->entity);
    }
}

static void run_step(Stage *stage, const BuildStep *step, const Entity *entity) {
    switch (step->kind) {
    case BUILD_GATHER:
        gather(stage, step, entity);
        break;
    case BUILD_GENERATE:
        generate(stage, step, entity);
        break;
    case BUILD_PATCH:
        patch(stage, step, entity);
        break;
    case BUILD_WRITE:
        step_write(stage->build, stage->drafts, stage->layer, &step->write, entity);
        break;
    case BUILD_COPY:
        if (!step_copy(stage->build, stage->drafts, stage->layer, &step->copy, entity)) {
            obscure(stage->drafts);
        }
        break;
    default:
        obscure_some(stage, step->to);
    }
}

static void run_layer(Build *build, const Inclusion *layer, Drafts *drafts) {
    Stage stage = {build, layer, drafts, {0}};
    VEC_EACH (step, &build->spec->steps) {
        for (size_t i = 0; step->kind == BUILD_TRANSFORM && i < drafts->count; i++) {
            draft_transform(build, drafts->items[i], layer);
        }
        const Entities entities =
            step->each ? build_entities(build, step->each, layer->layer) : (Entities){0};
        VEC_EACH (entity, &entities) {
            run_step(&stage, step, *entity);
        }
    }
}

/* A generator that stands by itself is read where it is written. */
static bool generator_alters(Build *build, const GenerateStep *step, const Entity *generator) {
    const Entities entries = build_entities(build, step->entries, generator);
    VEC_EACH (entry, &entries) {
        if (!entity_holds(generator, *entry)) {
            return true;
        }
    }
    return adds_to_another(build, step, generator);
}

static bool step_alters(Build *build, const BuildStep *step, const Entity *layer) {
    if (step->kind == BUILD_GATHER || step->kind == BUILD_TRANSFORM) {
        return false;
    }
    const Entities entities = build_entities(build, step->each, layer);
    VEC_EACH (entity, &entities) {
        if (step->kind != BUILD_GENERATE || generator_alters(build, &step->generate, *entity)) {
            return true;
        }
    }
    return false;
}

bool unit_has_steps(const View *view) {
    Build build = {.view = *view};
    const Inclusions layers = unit_layers(view);
    const BuildSpec *spec = layers.count ? layers.items[0]->spec->build : NULL;
    for (size_t i = 0; spec && i < layers.count; i++) {
        VEC_EACH (step, &spec->steps) {
            if (layers.items[i]->spec->build == spec && step_alters(&build, step, layers.items[i]->layer)) {
                return true;
            }
        }
    }
    return false;
}

static void read_files(const View *view, const Inclusions *layers) {
    ModelFiles files = {0};
    VEC_EACH (layer, layers) {
        VEC_EACH (file, &(*layer)->included) {
            VEC_PUSH(view->linker->arena, &files, (*file)->file);
        }
    }
    model_read_files(view->linker->model, &files);
}

Build build_unit(const View *view, const PieceReader *reader) {
    Build build = {.view = *view, .reader = *reader};
    const Inclusions layers = unit_layers(view);
    if (layers.count) {
        build.unit_spec = layers.items[0]->spec;
        build.spec = build.unit_spec->build;
        read_files(view, &layers);
        run_layer(&build, layers.items[0], &(Drafts){0});
    }
    return build;
}
