#include "links/units.h"

#include "links/folder_filter.h"
#include "model/folders.h"
#include "support/limits.h"
#include "support/path.h"
#include "support/text.h"

/* A root-type entity and the files that it includes. */
typedef struct Layer {
    const Entity *entity;
    const UnitSpec *spec;
    Entities included, added;
    Str folder;               /* the one of `eachFolder` that it deploys; otherwise absent */
    const ModelFile *amended; /* the included file whose layer it edits, or NULL */
    bool is_outermost, is_component, is_open, is_amended;
} Layer;

typedef VEC(Layer *) Layers;

typedef struct Units {
    Inclusions *by_file[REVISIONS];
    Map by_root, added_texts, seen_affixes;
    Map layers[REVISIONS];    /* Inclusions, by unit */
    Map outermost[REVISIONS]; /* Inclusions, by the entity of an outermost layer */
    Map copies[REVISIONS];    /* Inclusions, by file */
    Affixes affixes;
    UnitList all;
    size_t *base_ranks; /* by unit, the order in which the base built them; NULL when it is that of the ids */
} Units;

typedef struct UnitBuilder {
    Linker *linker;
    Revision revision;
    Layers *layers;  /* by file, but for the outermost ones */
    Map layer_files; /* a file that has some, by its folder */
} UnitBuilder;

static const Inclusions NO_INCLUSIONS = {0};

Field inclusion_setting(const Inclusion *inclusion, const Transform *transform) {
    const Field own = {inclusion->layer, transform->value};
    const bool is_replaced =
        inclusion->amender && field_reading((Field){inclusion->amender->layer, transform->value})->data;
    return field_reading(own)->data && !is_replaced ? own : (Field){0};
}

static Str setting_text(const Inclusion *inclusion, const Transform *transform) {
    const Field setting = inclusion_setting(inclusion, transform);
    return setting.entity ? field_text(setting) : STR_NONE;
}

static Affix add_layer(Arena *arena, Affix affix, const Inclusion *inclusion, const Attribute *attribute) {
    VEC_EACH (transform, &inclusion->spec->transforms) {
        const Str text = setting_text(inclusion, transform);
        if (text.length && transform->target == attribute) {
            affix.prefix =
                transform->kind == TRANSFORM_PREFIX ? str_concat(arena, text, affix.prefix) : affix.prefix;
            affix.suffix =
                transform->kind == TRANSFORM_SUFFIX ? str_concat(arena, affix.suffix, text) : affix.suffix;
        }
    }
    return affix;
}

static void add_affixes(Arena *arena, const Inclusion *inclusion, const Attribute *attribute,
                        Affixes *affixes) {
    for (Affix affix = {0}; inclusion; inclusion = inclusion->outer) {
        const Affix wider = add_layer(arena, affix, inclusion, attribute);
        if (wider.prefix.length + wider.suffix.length > affix.prefix.length + affix.suffix.length) {
            VEC_PUSH(arena, affixes, wider);
        }
        affix = wider;
    }
}

static bool layer_gives_affix(const Inclusion *inclusion) {
    VEC_EACH (transform, &inclusion->spec->transforms) {
        if (transform->kind != TRANSFORM_SET && setting_text(inclusion, transform).length) {
            return true;
        }
    }
    return false;
}

static void note_affixes(Linker *linker, Inclusion *inclusion) {
    inclusion->has_affixes =
        layer_gives_affix(inclusion) || (inclusion->outer && inclusion->outer->has_affixes);
    ARENA_ON_STACK(scratch);
    Affixes affixes = {0};
    for (size_t i = 0; inclusion->has_affixes && i < inclusion->spec->transforms.count; i++) {
        const Transform *transform = &inclusion->spec->transforms.items[i];
        // Without an affix of its own, a layer has only those of the layer around it.
        if (transform->kind != TRANSFORM_SET && setting_text(inclusion, transform).length) {
            add_affixes(&scratch, inclusion, transform->target, &affixes);
        }
    }
    VEC_EACH (affix, &affixes) {
        const uint64_t hash = hash_mix(str_hash(affix->prefix), str_hash(affix->suffix) + 1);
        if (map_add(linker->model->arena, &linker->units->seen_affixes, KEY_OF(hash))) {
            const Affix kept = {.prefix = str_copy(linker->model->arena, affix->prefix),
                                .suffix = str_copy(linker->model->arena, affix->suffix)};
            VEC_PUSH(linker->model->arena, &linker->units->affixes, kept);
        }
    }
    arena_free(&scratch);
}

static bool add_inclusion(const UnitBuilder *builder, const ModelFile *file, const Inclusion *inclusion) {
    Linker *linker = builder->linker;
    Inclusions *inclusions = &linker->units->by_file[builder->revision][file->id];
    VEC_PUSH(linker->model->arena, inclusions, inclusion);
    return inclusions->count <= LIMIT_FILE_UNITS ||
           FAIL(linker->model->error, "%s: included more often than the limit of %d times",
                text_printable(linker->arena, file->source->path).data, LIMIT_FILE_UNITS);
}

static void note_layer(const UnitBuilder *builder, const Layer *layer, const Inclusion *inclusion) {
    Arena *arena = builder->linker->model->arena;
    Units *units = builder->linker->units;
    Inclusions *layers =
        MAP_ENSURE(arena, &units->layers[builder->revision], KEY_OF(inclusion->unit), Inclusions);
    VEC_PUSH(arena, layers, inclusion);
    if (layer->is_outermost) {
        Inclusions *own =
            MAP_ENSURE(arena, &units->outermost[builder->revision], KEY_OF(layer->entity), Inclusions);
        VEC_PUSH(arena, own, inclusion);
    }
}

/* False for a cycle, and past the limit. */
static bool may_include(Linker *linker, const Layer *layer, const Inclusion *outer) {
    size_t depth = 0;
    for (const Inclusion *above = outer; above; above = above->outer) {
        if (above->layer == layer->entity) {
            return false;
        }
        if (++depth > LIMIT_NESTING) {
            error_set(linker->model->error, "%s: included deeper than the limit of %d levels",
                      text_printable(linker->arena, layer->entity->file->source->path).data, LIMIT_NESTING);
            return false;
        }
    }
    return true;
}

static void include(const UnitBuilder *builder, Unit *unit, const Layer *layer, const Inclusion *outer);

/* What the amender includes besides, such as Flux's components, joins the list of the layer that it edits. */
static void include_amended(const UnitBuilder *builder, Unit *unit, const Layer *amender,
                            const Inclusion *inclusion) {
    Arena *arena = builder->linker->model->arena;
    const Layer *written = builder->layers[amender->amended->id].items[0];
    Layer amended = *written;
    amended.is_amended = true;
    amended.included = (Entities){0};
    VEC_EACH (file, &written->included) {
        VEC_PUSH(arena, &amended.included, *file);
    }
    VEC_EACH (file, &amender->included) {
        if ((*file)->file != amender->amended) {
            VEC_PUSH(arena, &amended.included, *file);
        }
    }
    entities_normalize(&amended.included);
    include(builder, unit, &amended, inclusion);
}

static void include_files(const UnitBuilder *builder, Unit *unit, const Layer *layer,
                          const Inclusion *inclusion) {
    VEC_EACH (file, &layer->included) {
        const Layers *inner = &builder->layers[(*file)->file->id];
        VEC_EACH (next, inner) {
            include(builder, unit, *next, inclusion);
        }
        if (!inner->count) {
            add_inclusion(builder, (*file)->file, inclusion);
        }
    }
}

static void include(const UnitBuilder *builder, Unit *unit, const Layer *layer, const Inclusion *outer) {
    Linker *linker = builder->linker;
    if (!may_include(linker, layer, outer)) {
        return;
    }
    Inclusion *inclusion = ARENA_NEW(linker->model->arena, Inclusion);
    *inclusion = (Inclusion){.unit = unit,
                             .spec = layer->spec,
                             .layer = layer->entity,
                             .included = layer->included,
                             .added = layer->added,
                             .outer = outer,
                             .amender = layer->is_amended ? outer : NULL,
                             .is_component = layer->is_component,
                             .is_open = layer->is_open};
    if (!model_may_go_on(linker->model, layer->entity->file) ||
        (!layer->is_outermost && !add_inclusion(builder, layer->entity->file, inclusion))) {
        return;
    }
    note_layer(builder, layer, inclusion);
    unit->open_layers[builder->revision] += layer->is_open;
    note_affixes(linker, inclusion);
    if (layer->amended) {
        include_amended(builder, unit, layer, inclusion);
    } else {
        include_files(builder, unit, layer, inclusion);
    }
}

static Unit *unit_of_layer(Linker *linker, const Layer *layer, Revision revision) {
    const Entity *now = revision == BASE ? entity_counterpart(layer->entity) : NULL;
    const Entity *root = now ? now : layer->entity;
    const uint64_t key[] = {(uintptr_t)root, str_hash(layer->folder)};
    Unit *unit = MAP_ENSURE(linker->model->arena, &linker->units->by_root, KEY_OF(key), Unit);
    if (!unit->root) {
        *unit = (Unit){.root = root, .id = linker->units->all.count, .itself = unit};
        VEC_PUSH(linker->model->arena, &linker->units->all, unit);
    }
    return unit;
}

static bool layer_is(View *view, const Layer *layer, const Formula *condition) {
    return condition && view_test(view, NULL, condition, layer->entity);
}

/* The file of a layer that stands in the outermost subfolder on the way to `path`, or NULL. */
static const ModelFile *layer_above(const UnitBuilder *builder, Str folder, Str path) {
    const ModelFile *outermost = NULL;
    for (path = path_folder(path); path.length > folder.length; path = path_folder(path)) {
        const ModelFile *found = map_get(&builder->layer_files, path);
        outermost = found ? found : outermost;
    }
    return outermost;
}

/* A subfolder that has a layer of its own stands for that layer. */
static void add_files_of_folder(const UnitBuilder *builder, const Layer *owner, Str folder,
                                Entities *included) {
    Model *model = builder->linker->model;
    View view = {.linker = builder->linker, .revision = builder->revision};
    const bool is_deep = layer_is(&view, owner, owner->spec->subfolders);
    const SourceFiles *all = &model->set->files[builder->revision];
    const SourceFiles below = files_below(model, folder, builder->revision);
    VEC_EACH (source, &below) {
        const Str path = (*source)->path;
        const ModelFile *file = model->files[builder->revision].items[source - all->items];
        const ModelFile *layer = layer_above(builder, folder, path);
        const bool is_in_reach = is_deep || path_folder(path).length == folder.length;
        if (is_in_reach &&
            (layer ? layer == file : files_reader(&model->rules->files, path) == YAML_READER) &&
            !filter_leaves_out(&view, &owner->spec->filter, owner->entity, folder, path)) {
            VEC_PUSH(model->arena, included, file_entity(file));
        }
    }
}

static Entities files_of_layer(const UnitBuilder *builder, const Layer *layer) {
    View view = {.linker = builder->linker, .revision = builder->revision};
    const UnitSpec *spec = layer->spec;
    const Entities named =
        spec->includes ? view_entities(&view, NULL, spec->includes, layer->entity) : (Entities){0};
    Entities included = {0};
    VEC_EACH (file, &named) {
        if (!(*file)->file->is_folder) {
            VEC_PUSH(builder->linker->model->arena, &included, *file);
        } else if (layer_is(&view, layer, spec->folders)) {
            add_files_of_folder(builder, layer, (*file)->file->source->path, &included);
        }
    }
    if (layer->folder.data) {
        add_files_of_folder(builder, layer, layer->folder, &included);
    }
    entities_normalize(&included);
    return included;
}

/* NULL unless it names one file that holds one layer of its own sort. */
static const ModelFile *amended_file(const UnitBuilder *builder, const Layer *layer) {
    View view = {.linker = builder->linker, .revision = builder->revision};
    const Formula *amends = layer->spec->amends;
    const Entities named = amends ? view_entities(&view, NULL, amends, layer->entity) : (Entities){0};
    const ModelFile *file = named.count == 1 ? named.items[0]->file : NULL;
    const Layers *inner = file && !file->is_folder ? &builder->layers[file->id] : NULL;
    return inner && inner->count == 1 && inner->items[0]->spec == layer->spec ? file : NULL;
}

static Layer *describe_layer(Linker *linker, const UnitSpec *spec, const Entity *entity, Revision revision) {
    View view = {.linker = linker, .revision = revision};
    Layer *layer = ARENA_NEW(linker->arena, Layer);
    *layer = (Layer){.entity = entity, .spec = spec};
    layer->is_outermost = spec->each_folder || layer_is(&view, layer, spec->outermost);
    layer->is_component = layer_is(&view, layer, spec->component);
    layer->is_open = layer_is(&view, layer, spec->open);
    const Entities added_entities =
        spec->adds ? view_entities(&view, NULL, spec->adds, entity) : (Entities){0};
    layer->added = entities_copy(linker->model->arena, &added_entities);
    VEC_EACH (added, &layer->added) {
        VEC_EACH (attribute, &(*added)->type->attributes) {
            map_add(linker->model->arena, &linker->units->added_texts,
                    field_text((Field){*added, *attribute}));
        }
    }
    return layer;
}

static Layers find_layers(UnitBuilder *builder, Arena *scratch) {
    Model *model = builder->linker->model;
    Layers all = {0};
    VEC_EACH (spec, &model->rules->units) {
        VEC_EACH (entity, model_entities(model, spec->root)) {
            if (!entity_is_in(*entity, builder->revision)) {
                continue;
            }
            Layer *layer = describe_layer(builder->linker, spec, *entity, builder->revision);
            const ModelFile *file = (*entity)->file;
            VEC_PUSH(scratch, &all, layer);
            if (!layer->is_outermost) {
                VEC_PUSH(scratch, &builder->layers[file->id], layer);
            }
            if (!layer->is_outermost && spec->folders) {
                map_put(scratch, &builder->layer_files, path_folder(file->source->path), file);
            }
        }
    }
    return all;
}

/* A folder that has a layer of its own is a unit already. */
static void add_layers_of_folders(const UnitBuilder *builder, Arena *scratch, Layers *all) {
    const View view = {.linker = builder->linker, .revision = builder->revision};
    for (size_t i = 0, count = all->count; i < count; i++) {
        const Layer *layer = all->items[i];
        const Attribute *glob = layer->spec->each_folder;
        const Str text = glob ? field_text((Field){layer->entity, glob}) : STR_NONE;
        const StrList folders = text.length ? folders_matching(&view, scratch, text) : (StrList){0};
        VEC_EACH (folder, &folders) {
            if (!map_get(&builder->layer_files, *folder)) {
                Layer *own = arena_copy(scratch, layer, sizeof *layer);
                own->folder = *folder;
                VEC_PUSH(scratch, all, own);
            }
        }
    }
}

static void build_revision(Linker *linker, Revision revision) {
    Model *model = linker->model;
    Arena scratch = {0};
    UnitBuilder builder = {.linker = linker,
                           .revision = revision,
                           .layers = ARENA_ARRAY(&scratch, Layers, model->file_count + 1)};
    bool *is_included = ARENA_ARRAY(&scratch, bool, model->file_count + 1);
    Layers all = find_layers(&builder, &scratch);
    add_layers_of_folders(&builder, &scratch, &all);
    VEC_EACH (item, &all) {
        Layer *layer = *item;
        layer->included = files_of_layer(&builder, layer);
        layer->amended = layer->is_outermost ? amended_file(&builder, layer) : NULL;
        VEC_EACH (file, &layer->included) {
            is_included[(*file)->file->id] |= (*file)->file != layer->entity->file;
        }
    }
    size_t *ranks = ARENA_ARRAY(linker->model->arena, size_t, linker->units->all.count + all.count + 1);
    linker->units->base_ranks = revision == BASE ? ranks : NULL;
    VEC_EACH (item, &all) {
        const Layer *layer = *item;
        // An outermost layer with nothing to include deploys something from elsewhere.
        if (layer->is_outermost ? layer->included.count > 0 : !is_included[layer->entity->file->id]) {
            Unit *unit = unit_of_layer(linker, layer, revision);
            ranks[unit->id] = 1 + (size_t)(item - all.items);
            include(&builder, unit, layer, NULL);
        } else if (layer->is_outermost) {
            (void)MAP_ENSURE(linker->model->arena, &linker->units->outermost[revision], KEY_OF(layer->entity),
                             Inclusions);
        }
    }
    arena_free(&scratch);
}

static bool holds_root(const Model *model, const ModelFile *file) {
    VEC_EACH (entity, &file->entities) {
        VEC_EACH (spec, &model->rules->units) {
            if ((*entity)->type == spec->root) {
                return true;
            }
        }
    }
    return false;
}

bool change_keeps_units(const Model *model) {
    for (Revision revision = BASE; revision < REVISIONS; revision++) {
        VEC_EACH (entity, &model->changed[revision]) {
            if (!(*entity)->parent) {
                return false;
            }
        }
        VEC_EACH (file, &model->changed_files[revision]) {
            if (holds_root(model, *file) || (*file)->source->kind == FILE_SYMLINK ||
                filter_reads_file(model->rules, (*file)->source->path)) {
                return false;
            }
        }
    }
    return true;
}

/* A changed file has another id in the base, so one table can serve both revisions. */
static void share_with_base(Linker *linker) {
    Units *units = linker->units;
    units->base_ranks = NULL;
    units->layers[BASE] = units->layers[HEAD];
    units->outermost[BASE] = units->outermost[HEAD];
    VEC_EACH (unit, &units->all) {
        ((Unit *)*unit)->open_layers[BASE] = (*unit)->open_layers[HEAD];
    }
    Inclusions *by_file = units->by_file[BASE];
    VEC_EACH (old, &linker->model->changed_files[BASE]) {
        by_file[(*old)->id] = by_file[entity_counterpart(file_entity(*old))->file->id];
    }
}

static Units *units_of(Linker *linker) {
    if (linker->units) {
        return linker->units;
    }
    const Model *model = linker->model;
    const bool keeps_units = change_keeps_units(model);
    const Units *earlier = keeps_units && linker->earlier ? linker->earlier->units : NULL;
    linker->units = earlier ? arena_copy(linker->model->arena, earlier, sizeof *earlier)
                            : ARENA_NEW(linker->model->arena, Units);
    linker->units->copies[BASE] = linker->units->copies[HEAD] = (Map){0};
    linker->units->by_file[HEAD] = ARENA_ARRAY(linker->model->arena, Inclusions, model->file_count + 1);
    linker->units->by_file[BASE] = keeps_units
                                       ? linker->units->by_file[HEAD]
                                       : ARENA_ARRAY(linker->model->arena, Inclusions, model->file_count + 1);
    if (earlier) {
        memcpy(linker->units->by_file[HEAD], earlier->by_file[HEAD],
               model->files[HEAD].count * sizeof(Inclusions));
    } else {
        build_revision(linker, HEAD);
    }
    if (keeps_units) {
        share_with_base(linker);
    } else {
        build_revision(linker, BASE);
    }
    return linker->units;
}

const Inclusions *file_inclusions(Linker *linker, const ModelFile *file, Revision revision) {
    if (file->is_folder) {
        return &NO_INCLUSIONS;
    }
    const Units *units = units_of(linker);
    if (!file->copy_number) {
        return &units->by_file[revision][file->id];
    }
    const Inclusions *inclusions = map_get(&units->copies[revision], KEY_OF(file));
    return inclusions ? inclusions : &NO_INCLUSIONS;
}

const Inclusions *entity_inclusions(Linker *linker, const Entity *entity, Revision revision) {
    const Map *outermost = &units_of(linker)->outermost[revision];
    for (const Entity *above = entity; outermost->count && above->parent; above = above->parent) {
        const Inclusions *own = map_get(outermost, KEY_OF(above));
        if (own) {
            return own;
        }
    }
    return file_inclusions(linker, entity->file, revision);
}

void units_add_copy(Linker *linker, const ModelFile *copy, const Inclusion *inclusion, Revision revision) {
    Inclusions *inclusions =
        MAP_ENSURE(linker->model->arena, &units_of(linker)->copies[revision], KEY_OF(copy), Inclusions);
    VEC_PUSH(linker->model->arena, inclusions, inclusion);
}

Inclusions unit_layers(const View *view) {
    const Inclusions *layers = map_get(&units_of(view->linker)->layers[view->revision], KEY_OF(view->unit));
    return layers ? *layers : NO_INCLUSIONS;
}

UnitList all_units(Linker *linker) {
    return units_of(linker)->all;
}

bool entity_has_units(Linker *linker, const Entity *entity, Revision revision) {
    return entity_inclusions(linker, entity, revision)->count > 0;
}

/* How many of the inclusions belong to units of a lower rank. Without `ranks`, a unit's rank is its id. */
static size_t count_below(const Inclusions *inclusions, const size_t *ranks, size_t rank) {
    size_t low = 0;
    for (size_t high = inclusions->count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        const size_t id = inclusions->items[middle]->unit->id;
        if ((ranks ? ranks[id] : id) < rank) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

/* Units are built one after another, so the inclusions of one stand together. */
static Inclusions inclusions_in_unit(Linker *linker, const Unit *unit, const Entity *entity,
                                     Revision revision) {
    const Inclusions *all = entity_inclusions(linker, entity, revision);
    if (!unit || !all->count) {
        return NO_INCLUSIONS;
    }
    const size_t *ranks = revision == BASE && !entity->file->copy_number ? linker->units->base_ranks : NULL;
    const size_t rank = ranks ? ranks[unit->id] : unit->id;
    const size_t first = count_below(all, ranks, rank);
    const size_t count = count_below(all, ranks, rank + 1) - first;
    return (Inclusions){all->items + first, count, count};
}

bool unit_holds(Linker *linker, const Unit *unit, const Entity *entity, Revision revision) {
    return inclusions_in_unit(linker, unit, entity, revision).count > 0;
}

static UnitList only_unit(const Unit *unit) {
    static const Unit *const NO_UNIT = NULL;
    return (UnitList){(const Unit **)(unit ? &unit->itself : &NO_UNIT), 1, 1};
}

UnitList entity_units(Linker *linker, const Entity *entity, Revision revision) {
    const Inclusions *inclusions = entity_inclusions(linker, entity, revision);
    if (inclusions->count <= 1) {
        return only_unit(inclusions->count ? inclusions->items[0]->unit : NULL);
    }
    UnitList *units = MAP_ENSURE(linker->arena, &linker->unit_lists, KEY_OF(*inclusions), UnitList);
    const bool is_known = units->count > 0;
    for (size_t i = 0; !is_known && i < inclusions->count; i++) {
        if (!i || inclusions->items[i - 1]->unit != inclusions->items[i]->unit) {
            VEC_PUSH(linker->arena, units, inclusions->items[i]->unit);
        }
    }
    return (UnitList){units->items, units->count, units->count};
}

static bool base_lacks_a_unit(Linker *linker, const Inclusions *inclusions, const Entity *old) {
    VEC_EACH (inclusion, inclusions) {
        if (!unit_holds(linker, (*inclusion)->unit, old, BASE)) {
            return true;
        }
    }
    return false;
}

bool entity_has_joined_a_unit(Linker *linker, const Entity *entity) {
    const Entity *old = entity_counterpart(entity);
    const Inclusions key[] = {*entity_inclusions(linker, old, BASE),
                              *file_inclusions(linker, entity->file, HEAD)};
    if (key[1].count <= 1) {
        return base_lacks_a_unit(linker, &key[1], old);
    }
    bool *answer = map_get(&linker->joined, KEY_OF(key));
    if (!answer) {
        answer = MAP_ENSURE(linker->arena, &linker->joined, KEY_OF(key), bool);
        *answer = base_lacks_a_unit(linker, &key[1], old);
    }
    return *answer;
}

UnitList units_to_resolve_in(const View *view, const Link *link, const Entity *source) {
    if (link->units == UNITS_IGNORE) {
        return only_unit(NULL);
    }
    return view->unit && unit_holds(view->linker, view->unit, source, view->revision)
               ? only_unit(view->unit)
               : entity_units(view->linker, source, view->revision);
}

Inclusions view_inclusions(const View *view, const Entity *entity) {
    const Inclusions own = inclusions_in_unit(view->linker, view->unit, entity, view->revision);
    return own.count ? own : *entity_inclusions(view->linker, entity, view->revision);
}

bool view_applies_late(const View *view, const Entity *entity) {
    View own = {.linker = view->linker, .revision = view->revision, .unit = view->unit};
    VEC_EACH (spec, &view->linker->model->rules->units) {
        VEC_EACH (late, &spec->late) {
            if (late->type == entity->type && view_test(&own, NULL, late->when, entity)) {
                return true;
            }
        }
    }
    return false;
}

static bool passes_through(const Inclusion *inclusion, const Inclusion *layer) {
    while (inclusion && inclusion != layer) {
        inclusion = inclusion->outer;
    }
    return inclusion != NULL;
}

bool view_lies_beneath(const View *view, const Entity *source, const Entity *target, bool strictly) {
    const Inclusions sources = view_inclusions(view, source);
    const Inclusions targets = view_inclusions(view, target);
    VEC_EACH (own, &sources) {
        const Inclusion *layer = *own;
        while (!strictly && layer->is_component && layer->outer) {
            layer = layer->outer;
        }
        VEC_EACH (other, &targets) {
            if (passes_through(strictly ? (*other)->outer : *other, layer)) {
                return true;
            }
        }
    }
    return !sources.count && !strictly;
}

static uint64_t hash_entity_values(const Entity *entity) {
    uint64_t hash = 0;
    VEC_EACH (attribute, &entity->type->attributes) {
        hash = hash_mix(hash, str_hash(field_text((Field){entity, *attribute})));
    }
    return hash;
}

bool unit_is_new(Linker *linker, const Unit *unit) {
    return unit && !map_get(&units_of(linker)->layers[BASE], KEY_OF(unit));
}

static uint64_t hash_inclusions(Linker *linker, const Inclusions *inclusions, bool skips_new_units) {
    uint64_t sum = 0;
    VEC_EACH (item, inclusions) {
        if (skips_new_units && unit_is_new(linker, (*item)->unit)) {
            continue;
        }
        uint64_t hash = (*item)->unit->id + 1;
        VEC_EACH (name, &(*item)->names) {
            hash = hash_mix(hash, name->core.entity ? str_hash(field_text(name->core)) : 0);
        }
        for (const Inclusion *inclusion = *item; inclusion; inclusion = inclusion->outer) {
            VEC_EACH (transform, &inclusion->spec->transforms) {
                const Str text = setting_text(inclusion, transform);
                hash = text.data ? hash_mix(hash_mix(hash, transform->kind), str_hash(text)) : hash;
            }
            VEC_EACH (added, &inclusion->added) {
                hash += hash_entity_values(*added);
            }
        }
        sum += hash_mix(hash, 1);
    }
    return sum;
}

bool file_changes_units(Linker *linker, const ModelFile *file) {
    const Entity *old = entity_counterpart(file_entity(file));
    return old && hash_inclusions(linker, file_inclusions(linker, file, HEAD), false) !=
                      hash_inclusions(linker, file_inclusions(linker, old->file, BASE), false);
}

bool file_keeps_old_units(Linker *linker, const ModelFile *file) {
    const Entity *old = entity_counterpart(file_entity(file));
    const Inclusions *before = old ? file_inclusions(linker, old->file, BASE) : &NO_INCLUSIONS;
    return before->count && hash_inclusions(linker, file_inclusions(linker, file, HEAD), true) ==
                                hash_inclusions(linker, before, false);
}

Str inclusion_value(const Inclusion *inclusion, Field field) {
    Str value = field_text(field);
    const Attribute *attribute = field_owner(field).attribute;
    if (inclusion && inclusion->reset == attribute) {
        inclusion = inclusion->reset_by;
    }
    for (; inclusion; inclusion = inclusion->outer) {
        VEC_EACH (transform, &inclusion->spec->transforms) {
            if (transform->kind == TRANSFORM_SET && transform->target == attribute &&
                inclusion_setting(inclusion, transform).entity) {
                value = setting_text(inclusion, transform);
            }
        }
    }
    return value;
}

static Affixes affixes_through(Arena *arena, const Inclusions *inclusions, const Attribute *attribute) {
    Affixes affixes = {0};
    VEC_PUSH(arena, &affixes, (Affix){0});
    VEC_EACH (inclusion, inclusions) {
        const size_t count = affixes.count;
        if ((*inclusion)->renamed == attribute) {
            VEC_EACH (name, &(*inclusion)->names) {
                VEC_PUSH(arena, &affixes, *name);
            }
        } else {
            add_affixes(arena, *inclusion, attribute, &affixes);
        }
        affixes.items[affixes.count > count ? affixes.count - 1 : 0].is_final = true;
    }
    return affixes;
}

/* A Certificate stands for its Secret too, but no layer affixes `secretName`. It does a generator's `name`.
 */
static bool is_name_of_what_is_made(const Inclusion *inclusion, Field field) {
    const Entity *entity = field.entity;
    return inclusion->spec->build && entity->type == field.attribute->owner && entity->place &&
           entity->place->sources[field.attribute->index].path != field.attribute->path &&
           entity->file->id != inclusion->layer->file->id;
}

Affixes view_affixes(const View *view, Field field) {
    static const Affix AS_WRITTEN = {.is_final = true};
    const Inclusions inclusions = view_inclusions(view, field.entity);
    if (!inclusions.count || is_name_of_what_is_made(inclusions.items[0], field) ||
        (inclusions.count == 1 && !inclusions.items[0]->renamed && !inclusions.items[0]->has_affixes)) {
        return (Affixes){(Affix *)&AS_WRITTEN, 1, 1};
    }
    Linker *linker = view->linker;
    const uintptr_t key[] = {(uintptr_t)inclusions.items, inclusions.count, (uintptr_t)field.attribute};
    Affixes *affixes = MAP_ENSURE(linker->arena, &linker->affixes, KEY_OF(key), Affixes);
    if (!affixes->count) {
        *affixes = affixes_through(linker->arena, &inclusions, field.attribute);
    }
    return *affixes;
}

Str affix_apply(Arena *arena, const Affix *affix, Field name) {
    const Str core = field_text(affix->core.entity ? affix->core : name);
    return str_concat(arena, affix->prefix, str_concat(arena, core, affix->suffix));
}

const Affixes *units_affixes(Linker *linker) {
    return &units_of(linker)->affixes;
}

bool units_add_text(Linker *linker, Str text) {
    return map_get(&units_of(linker)->added_texts, text) != NULL;
}
