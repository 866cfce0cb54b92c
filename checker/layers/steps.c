#include "layers/steps.h"

#include "layers/choose.h"
#include "layers/merge.h"
#include "layers/operations.h"
#include "layers/substitute.h"
#include "layers/writes.h"
#include "support/path.h"

/* One layer at work, with what it has gathered so far. */
typedef struct LayerRun {
    Build *build;
    const Inclusion *layer;
    Drafts *drafts;
    Map gathered; /* files */
} LayerRun;

static void run_layer(Build *build, const Inclusion *layer, Drafts *drafts);

static Arena *arena_of(const LayerRun *run) {
    return run->build->reader.memory->arena;
}

static void obscure(const Drafts *drafts) {
    VEC_EACH (draft, drafts) {
        (*draft)->is_obscured = true;
    }
}

static void gather_layer(LayerRun *run, const Inclusion *inner) {
    if (inner->is_component) {
        run_layer(run->build, inner, run->drafts);
        return;
    }
    Drafts own = {0};
    run_layer(run->build, inner, &own);
    VEC_EACH (draft, &own) {
        VEC_PUSH(arena_of(run), run->drafts, *draft);
    }
}

/* An ExternalSecret also stands for the Secret that it makes, but it is one document. */
static void gather_documents(LayerRun *run, ModelFile *file) {
    file_ensure_read(file);
    Entities documents = {0};
    entity_add_children(arena_of(run), file_entity(file), run->build->spec->documents, &documents);
    Map seen = {0};
    VEC_EACH (document, &documents) {
        if (map_add(arena_of(run), &seen, KEY_OF((*document)->node))) {
            VEC_PUSH(arena_of(run), run->drafts, draft_new(run->build, *document, run->layer));
        }
    }
}

static void gather_file(LayerRun *run, ModelFile *file) {
    if (!file || !map_add(arena_of(run), &run->gathered, KEY_OF(file))) {
        return;
    }
    const View *view = &run->build->view;
    const Inclusions inclusions = view_inclusions(view, file_entity(file));
    VEC_EACH (item, &inclusions) {
        const Inclusion *inclusion = *item;
        if (inclusion->outer == run->layer && inclusion->layer->file == file &&
            inclusion->spec == run->layer->spec) {
            gather_layer(run, inclusion);
            return;
        }
    }
    if (file != run->layer->layer->file || !run->layer->outer) {
        gather_documents(run, file);
    }
}

static void gather(LayerRun *run, const BuildStep *step, const Entity *entity) {
    const View *view = &run->build->view;
    const Entities files = build_entities(run->build, step->files, entity);
    VEC_EACH (item, &files) {
        ModelFile *named = (*item)->file;
        for (size_t i = 0; named->is_folder && i < run->layer->included.count; i++) {
            const Str path = run->layer->included.items[i]->file->source->path;
            if (path_lies_in(path, named->source->path)) {
                gather_file(run, model_listed_file(view->linker->model, view->revision, path));
            }
        }
        gather_file(run, named->is_folder ? NULL : named);
    }
}

static void consume(const LayerRun *run, const Entity *entity) {
    VEC_PUSH(arena_of(run), &run->build->consumed, entity);
}

static Draft *generate_draft(LayerRun *run, const GenerateStep *step, const Entity *generator) {
    Build *build = run->build;
    Draft *draft = draft_new(build, generator, run->layer);
    const Provenance from = {.file = generator->file, .node = generator->node, .via = generator->via};
    draft->root = piece_new(build->reader.memory, NODE_MAPPING, from);
    VEC_EACH (field, &step->fields) {
        piece_set_at(build->reader.memory, draft->root, field->at,
                     read_field(&build->reader, (Field){generator, field->value}));
    }
    VEC_PUSH(arena_of(run), run->drafts, draft);
    return draft;
}

static void put_entries(const LayerRun *run, const GenerateStep *step, const Entity *generator,
                        Draft *draft) {
    Build *build = run->build;
    PieceArena *memory = build->reader.memory;
    Piece *root = draft_root(build, draft);
    Piece *mapping = piece_at(root, step->into);
    if (!mapping || mapping->kind != NODE_MAPPING || build_test(build, step->replaces, generator)) {
        mapping = piece_new(memory, NODE_MAPPING, (Provenance){0});
        piece_set_at(memory, root, step->into, mapping);
    }
    const Entities entries = build_entities(build, step->entries, generator);
    VEC_EACH (entry, &entries) {
        Piece *key = read_field(&build->reader, (Field){*entry, step->key});
        Piece *value = read_field(&build->reader, (Field){*entry, step->value});
        if (key && !value) {
            value = piece_scalar(memory, STR(""), key->from);
            value->is_opaque = true;
        }
        if (key) {
            piece_put(memory, mapping, key, value);
        }
        draft->is_altered |= !entity_holds(generator, *entry);
    }
}

static void carry(const LayerRun *run, Draft *draft, Field field) {
    if (field.attribute && field_reading(field)->data && field_reading(field)->origin != ORIGIN_DEFAULT) {
        VEC_PUSH(arena_of(run), &draft->carried, field);
    }
}

static void fill_generated(const LayerRun *run, const BuildStep *step, const Entity *generator,
                           Draft *draft) {
    put_entries(run, &step->generate, generator, draft);
    VEC_EACH (attribute, &step->generate.carries) {
        carry(run, draft, (Field){generator, *attribute});
    }
    if (build_test(run->build, step->unknown, generator)) {
        carry(run, draft, (Field){generator, step->generate.carries_if_unknown});
    }
}

static bool adds_to_another(Build *build, const GenerateStep *step, const Entity *generator) {
    return build_test(build, step->merges, generator) || build_test(build, step->replaces, generator);
}

static void generate(LayerRun *run, const BuildStep *step, const Entity *generator) {
    if (!adds_to_another(run->build, &step->generate, generator)) {
        fill_generated(run, step, generator, generate_draft(run, &step->generate, generator));
        return;
    }
    const Drafts chosen = drafts_chosen_by(run->build, run->drafts, generator, ANY_NAME);
    VEC_EACH (draft, &chosen) {
        fill_generated(run, step, generator, *draft);
        draft_note_change(run->build, *draft, run->layer, generator);
        consume(run, generator);
    }
}

/* Unless `name_at` is NULL, the documents take the name that the fragment has there. */
static void apply_fragment(const LayerRun *run, const Drafts *chosen, const Entity *fragment,
                           const Query *name_at) {
    Build *build = run->build;
    const MergeRules *rules = &build->spec->merge;
    const Piece *written = chosen->count ? read_entity(&build->reader, fragment) : NULL;
    VEC_EACH (item, chosen) {
        Draft *draft = *item;
        const bool is_keyed = !rules->keyed || build_test(build, rules->keyed, draft->entity);
        Piece *own = piece_clone(build->reader.memory, written);
        Piece *name = name_at ? piece_at(own, name_at) : NULL;
        Piece *merged = merge_fragment(build->reader.memory, rules, is_keyed, draft_root(build, draft), own);
        if (merged && name) {
            piece_set_at(build->reader.memory, merged, name_at, name);
        }
        draft->is_deleted |= !merged;
        draft->root = merged ? merged : draft->root;
        draft_note_change(build, draft, run->layer, fragment);
        consume(run, fragment);
    }
}

/* kustomize stops at an operation that fails. Another rule says so, and what would be deployed is unknown. */
static void apply_operation(const LayerRun *run, const Drafts *chosen, const PatchStep *step,
                            const Entity *entity) {
    Build *build = run->build;
    if (!chosen->count) {
        return;
    }
    const Operation operation = {read_field(&build->reader, (Field){entity, step->op}),
                                 read_field(&build->reader, (Field){entity, step->path}),
                                 read_field(&build->reader, (Field){entity, step->from}),
                                 piece_get(read_entity(&build->reader, entity), STR("value"))};
    VEC_EACH (draft, chosen) {
        (*draft)->is_obscured |=
            !operation_apply(build->reader.memory, draft_root(build, *draft), &operation);
        draft_note_change(build, *draft, run->layer, entity);
    }
}

static void patch(const LayerRun *run, const BuildStep *step, const Entity *entity) {
    Build *build = run->build;
    const Entities targets = build_entities(build, step->patch.targets, entity);
    const Entities fragments = build_entities(build, step->patch.fragments, entity);
    const Entities operations = build_entities(build, step->patch.operations, entity);
    const Drafts aimed_at = targets.count
                                ? drafts_chosen_by(build, run->drafts, targets.items[0], FIRST_OR_LAST_NAME)
                                : *run->drafts;
    const Query *name_at = build_test(build, step->patch.renames, entity) ? step->patch.name_at : NULL;
    const Entity *previous = NULL;
    VEC_EACH (fragment, &fragments) {
        const bool is_same_document = previous && previous->file == (*fragment)->file &&
                                      previous->node == (*fragment)->node &&
                                      previous->inner_node == (*fragment)->inner_node;
        if (!is_same_document) {
            const Drafts chosen =
                targets.count ? aimed_at : drafts_chosen_by(build, run->drafts, *fragment, ANY_NAME);
            apply_fragment(run, &chosen, *fragment, name_at);
        }
        previous = *fragment;
    }
    for (size_t i = 0; targets.count && i < operations.count; i++) {
        apply_operation(run, &aimed_at, &step->patch, operations.items[i]);
    }
    if ((!fragments.count && !operations.count) || build_test(build, step->unknown, entity)) {
        obscure(&aimed_at);
    }
}

static void obscure_some(const LayerRun *run, const Formula *condition) {
    VEC_EACH (draft, run->drafts) {
        (*draft)->is_obscured |= !condition || build_test(run->build, condition, (*draft)->entity);
    }
}

static void run_step(LayerRun *run, const BuildStep *step, const Entity *entity) {
    switch (step->kind) {
    case BUILD_GATHER:
        gather(run, step, entity);
        break;
    case BUILD_GENERATE:
        generate(run, step, entity);
        break;
    case BUILD_PATCH:
        patch(run, step, entity);
        break;
    case BUILD_COPY:
        if (!step_copy(run->build, run->drafts, run->layer, &step->copy, entity)) {
            obscure(run->drafts);
        }
        break;
    default:
        obscure_some(run, step->to);
    }
}

static void transform(const LayerRun *run) {
    VEC_EACH (draft, run->drafts) {
        draft_transform(run->build, *draft, run->layer);
        if (run->layer->amender) {
            draft_transform(run->build, *draft, run->layer->amender);
        }
    }
}

static bool is_amended_by(const Entities *amendments, const BuildStep *step, const Entity *entity) {
    const Attribute *name = step->kind == BUILD_WRITE ? step->write.amended_by : NULL;
    for (size_t i = 0; name && i < amendments->count; i++) {
        if (fields_agree((Field){entity, name}, (Field){amendments->items[i], name})) {
            return true;
        }
    }
    return false;
}

/* The layer's own, and then those that its amender appends. */
static Entities entities_of_step(const LayerRun *run, const BuildStep *step) {
    const Entities own = build_entities(run->build, step->each, run->layer->layer);
    if (!run->layer->amender) {
        return own;
    }
    const Entities amendments = build_entities(run->build, step->each, run->layer->amender->layer);
    Entities all = {0};
    VEC_EACH (entity, &own) {
        if (!is_amended_by(&amendments, step, *entity)) {
            VEC_PUSH(arena_of(run), &all, *entity);
        }
    }
    VEC_EACH (entity, &amendments) {
        VEC_PUSH(arena_of(run), &all, *entity);
    }
    return all;
}

static void run_layer(Build *build, const Inclusion *layer, Drafts *drafts) {
    LayerRun run = {build, layer, drafts, {0}};
    VEC_EACH (step, &build->spec->steps) {
        if (step->kind == BUILD_TRANSFORM) {
            transform(&run);
            continue;
        }
        const Entities entities = entities_of_step(&run, step);
        if (step->kind == BUILD_WRITE) {
            step_write(build, drafts, layer, &step->write, &entities);
            continue;
        }
        if (step->kind == BUILD_SUBSTITUTE) {
            step_substitute(build, drafts, &step->substitute, &entities);
            continue;
        }
        VEC_EACH (entity, &entities) {
            run_step(&run, step, *entity);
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
        const bool amends = layers.count > 1 && layers.items[1]->amender;
        // Steps may follow links, which must see what is written, and not the copies of the units so far.
        struct Copies *copies = view->linker->copies;
        view->linker->copies = NULL;
        run_layer(&build, layers.items[amends ? 1 : 0], &(Drafts){0});
        view->linker->copies = copies;
    }
    return build;
}
