#include "links/units.h"

#include "support/limits.h"
#include "support/text.h"

/* A root-type entity and the files that it includes. */
typedef struct Layer {
    const Entity *entity;
    const UnitSpec *spec;
    Entities included, added;
} Layer;

typedef VEC(Layer *) Layers;

typedef struct Units {
    Inclusions *by_file[REVISIONS];
    Map by_root, added_texts, seen_affixes;
    Affixes affixes;
    size_t count;
} Units;

typedef struct UnitBuilder {
    Linker *linker;
    Revision revision;
    Layers *layers; /* by file */
} UnitBuilder;

static const Inclusions NO_INCLUSIONS = {0};

static Affix add_layer(Arena *arena, Affix affix, const Inclusion *inclusion, const Attribute *attribute) {
    VEC_EACH (transform, &inclusion->spec->transforms) {
        const Str text = field_text((Field){inclusion->layer, transform->value});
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

static void note_affixes(Linker *linker, const Inclusion *inclusion) {
    VEC_EACH (transform, &inclusion->spec->transforms) {
        Affixes affixes = {0};
        add_affixes(linker->arena, inclusion, transform->target, &affixes);
        VEC_EACH (affix, &affixes) {
            const uint64_t hash = hash_mix(str_hash(affix->prefix), str_hash(affix->suffix) + 1);
            if (map_add(linker->arena, &linker->units->seen_affixes, KEY_OF(hash))) {
                VEC_PUSH(linker->arena, &linker->units->affixes, *affix);
            }
        }
    }
}

static bool add_inclusion(const UnitBuilder *builder, const ModelFile *file, const Inclusion *inclusion) {
    Linker *linker = builder->linker;
    Inclusions *inclusions = &linker->units->by_file[builder->revision][file->id];
    VEC_PUSH(linker->arena, inclusions, inclusion);
    return inclusions->count <= LIMIT_FILE_UNITS ||
           FAIL(linker->model->error, "%s: included more often than the limit of %d times",
                text_printable(linker->arena, file->source->path).data, LIMIT_FILE_UNITS);
}

static void include(const UnitBuilder *builder, const Unit *unit, const Layer *layer,
                    const Inclusion *outer) {
    Linker *linker = builder->linker;
    size_t depth = 0;
    for (const Inclusion *above = outer; above; above = above->outer) {
        if (above->layer == layer->entity) {
            return;
        }
        if (++depth > LIMIT_NESTING) {
            error_set(linker->model->error, "%s: included deeper than the limit of %d levels",
                      text_printable(linker->arena, layer->entity->file->source->path).data, LIMIT_NESTING);
            return;
        }
    }
    const Inclusion *inclusion =
        arena_copy(linker->arena, &(Inclusion){unit, layer->spec, layer->entity, layer->added, outer},
                   sizeof(Inclusion));
    if (linker->model->error->failed || !add_inclusion(builder, layer->entity->file, inclusion)) {
        return;
    }
    note_affixes(linker, inclusion);
    VEC_EACH (file, &layer->included) {
        if ((*file)->file->is_folder) {
            continue;
        }
        const Layers *inner = &builder->layers[(*file)->file->id];
        VEC_EACH (next, inner) {
            include(builder, unit, *next, inclusion);
        }
        if (!inner->count) {
            add_inclusion(builder, (*file)->file, inclusion);
        }
    }
}

static const Unit *unit_of_root(Linker *linker, const Entity *root, Revision revision) {
    root = revision == BASE && root->counterpart ? root->counterpart : root;
    Unit *unit = MAP_ENSURE(linker->arena, &linker->units->by_root, KEY_OF(root), Unit);
    if (!unit->root) {
        *unit = (Unit){root, linker->units->count++};
    }
    return unit;
}

static Layer *describe_layer(Linker *linker, const UnitSpec *spec, const Entity *entity, Revision revision) {
    View view = {.linker = linker, .revision = revision};
    Layer *layer = ARENA_NEW(linker->arena, Layer);
    *layer = (Layer){.entity = entity, .spec = spec};
    layer->included = spec->includes ? view_entities(&view, NULL, spec->includes, entity) : layer->included;
    layer->added = spec->adds ? view_entities(&view, NULL, spec->adds, entity) : layer->added;
    VEC_EACH (added, &layer->added) {
        VEC_EACH (attribute, &(*added)->type->attributes) {
            map_add(linker->arena, &linker->units->added_texts, field_text((Field){*added, *attribute}));
        }
    }
    return layer;
}

static void build_revision(Linker *linker, Revision revision) {
    Model *model = linker->model;
    Arena scratch = {0};
    UnitBuilder builder = {linker, revision, ARENA_ARRAY(&scratch, Layers, model->file_count + 1)};
    bool *is_included = ARENA_ARRAY(&scratch, bool, model->file_count + 1);
    Layers all = {0};
    VEC_EACH (spec, &model->rules->units) {
        VEC_EACH (entity, model_entities(model, spec->root)) {
            if (entity_is_in(*entity, revision)) {
                Layer *layer = describe_layer(linker, spec, *entity, revision);
                VEC_PUSH(&scratch, &all, layer);
                VEC_PUSH(&scratch, &builder.layers[(*entity)->file->id], layer);
            }
        }
    }
    VEC_EACH (layer, &all) {
        VEC_EACH (file, &(*layer)->included) {
            if (!(*file)->file->is_folder && (*file)->file != (*layer)->entity->file) {
                is_included[(*file)->file->id] = true;
            }
        }
    }
    VEC_EACH (layer, &all) {
        if (!is_included[(*layer)->entity->file->id]) {
            include(&builder, unit_of_root(linker, (*layer)->entity, revision), *layer, NULL);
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
            if (holds_root(model, *file)) {
                return false;
            }
        }
    }
    return true;
}

/* A changed file has another id in the base, so one table can serve both revisions. */
static void share_with_base(Linker *linker) {
    Inclusions *by_file = linker->units->by_file[BASE];
    VEC_EACH (old, &linker->model->changed_files[BASE]) {
        by_file[(*old)->id] = by_file[file_entity(*old)->counterpart->file->id];
    }
}

static const Units *units_of(Linker *linker) {
    if (linker->units) {
        return linker->units;
    }
    const Model *model = linker->model;
    const bool keeps_units = change_keeps_units(model);
    const Units *earlier = keeps_units && linker->earlier ? linker->earlier->units : NULL;
    linker->units =
        earlier ? arena_copy(linker->arena, earlier, sizeof *earlier) : ARENA_NEW(linker->arena, Units);
    linker->units->by_file[HEAD] = ARENA_ARRAY(linker->arena, Inclusions, model->file_count + 1);
    linker->units->by_file[BASE] = keeps_units
                                       ? linker->units->by_file[HEAD]
                                       : ARENA_ARRAY(linker->arena, Inclusions, model->file_count + 1);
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
    return file->is_folder ? &NO_INCLUSIONS : &units_of(linker)->by_file[revision][file->id];
}

bool entity_has_units(Linker *linker, const Entity *entity, Revision revision) {
    return file_inclusions(linker, entity->file, revision)->count > 0;
}

bool unit_holds(Linker *linker, const Unit *unit, const Entity *entity, Revision revision) {
    VEC_EACH (inclusion, file_inclusions(linker, entity->file, revision)) {
        if ((*inclusion)->unit == unit) {
            return true;
        }
    }
    return false;
}

static UnitList only_unit(Linker *linker, const Unit *unit) {
    static const Unit *const NO_UNIT[] = {NULL};
    return (UnitList){(const Unit **)(unit ? arena_copy(linker->arena, (const void *)&unit, sizeof(Unit *))
                                           : (const void *)NO_UNIT),
                      1, 1};
}

/* Units are built one after another, so the inclusions of one stand together. */
UnitList entity_units(Linker *linker, const Entity *entity, Revision revision) {
    UnitList units = {0};
    VEC_EACH (inclusion, file_inclusions(linker, entity->file, revision)) {
        if (!units.count || units.items[units.count - 1] != (*inclusion)->unit) {
            VEC_PUSH(linker->arena, &units, (*inclusion)->unit);
        }
    }
    return units.count ? units : only_unit(linker, NULL);
}

UnitList units_to_resolve_in(const View *view, const Link *link, const Entity *source) {
    if (link->units == UNITS_IGNORE) {
        return only_unit(view->linker, NULL);
    }
    return view->unit && unit_holds(view->linker, view->unit, source, view->revision)
               ? only_unit(view->linker, view->unit)
               : entity_units(view->linker, source, view->revision);
}

Inclusions view_inclusions(const View *view, const Entity *entity) {
    const Inclusions all = *file_inclusions(view->linker, entity->file, view->revision);
    size_t first = 0;
    while (first < all.count && all.items[first]->unit != view->unit) {
        first++;
    }
    size_t end = first;
    while (end < all.count && all.items[end]->unit == view->unit) {
        end++;
    }
    return end > first ? (Inclusions){all.items + first, end - first, end - first} : all;
}

static uint64_t hash_entity_values(const Entity *entity) {
    uint64_t hash = 0;
    VEC_EACH (attribute, &entity->type->attributes) {
        hash = hash_mix(hash, str_hash(field_text((Field){entity, *attribute})));
    }
    return hash;
}

static uint64_t hash_inclusions(const Inclusions *inclusions) {
    uint64_t sum = 0;
    VEC_EACH (item, inclusions) {
        uint64_t hash = (*item)->unit->id + 1;
        for (const Inclusion *inclusion = *item; inclusion; inclusion = inclusion->outer) {
            VEC_EACH (transform, &inclusion->spec->transforms) {
                const Str text = field_text((Field){inclusion->layer, transform->value});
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
    const Entity *old = file_entity(file)->counterpart;
    return old && hash_inclusions(file_inclusions(linker, file, HEAD)) !=
                      hash_inclusions(file_inclusions(linker, old->file, BASE));
}

Str inclusion_value(const Inclusion *inclusion, Field field) {
    Str value = field_text(field);
    const Attribute *attribute = field_origin(field).attribute;
    for (; inclusion; inclusion = inclusion->outer) {
        VEC_EACH (transform, &inclusion->spec->transforms) {
            const Field setting = {inclusion->layer, transform->value};
            if (transform->kind == TRANSFORM_SET && transform->target == attribute &&
                field_reading(setting)->data) {
                value = field_text(setting);
            }
        }
    }
    return value;
}

Affixes view_affixes(const View *view, Field field) {
    Affixes affixes = {0};
    VEC_PUSH(view->linker->arena, &affixes, (Affix){0});
    const Inclusions inclusions = view_inclusions(view, field.entity);
    VEC_EACH (inclusion, &inclusions) {
        add_affixes(view->linker->arena, *inclusion, field.attribute, &affixes);
    }
    return affixes;
}

const Affixes *units_affixes(Linker *linker) {
    return &units_of(linker)->affixes;
}

bool units_add_text(Linker *linker, Str text) {
    return map_get(&units_of(linker)->added_texts, text) != NULL;
}
