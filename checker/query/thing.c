#include "query/thing.h"

#include "links/units.h"
#include "model/span.h"

const ThingSpec *field_thing_spec(Snapshot *snapshot, Field field) {
    View view = snapshot_view(snapshot);
    VEC_EACH (spec, &snapshot->model->rules->things) {
        if (spec->name == field.attribute && field_text(field).length &&
            spec_kind_of(spec, field.entity).length &&
            (!spec->when || view_test(&view, NULL, spec->when, field.entity))) {
            return spec;
        }
    }
    return NULL;
}

Str spec_kind_of(const ThingSpec *spec, const Entity *entity) {
    return spec->kind_from ? field_text((Field){entity, spec->kind_from}) : spec->kind;
}

Str spec_name_of(Arena *arena, const ThingSpec *spec, const Entity *entity) {
    const Str own = field_text((Field){entity, spec->name});
    if (!spec->is_dotted || entity->parent->type != spec->type) {
        return own;
    }
    const Str outer = spec_name_of(arena, spec, entity->parent);
    return str_format(arena, "%.*s.%.*s", STR_ARG(outer), STR_ARG(own));
}

typedef struct TextKey {
    uint32_t node, via, offset, length;
} TextKey;

static TextKey key_of_text(Field written) {
    const Reading *reading = field_reading(written);
    return (TextKey){reading->node, reading->via, reading->offset, reading->length};
}

static const Map *fields_by_text(Snapshot *snapshot, const ModelFile *file) {
    Map *index = MAP_ENSURE(snapshot->arena, &snapshot->fields, KEY_OF(file), Map);
    for (size_t i = index->count ? file->entities.count : 0; i < file->entities.count; i++) {
        const Entity *entity = file->entities.items[i];
        VEC_EACH (attribute, &entity->type->attributes) {
            const Field field = {entity, *attribute};
            if (field_is_written(field_owner(field))) {
                const TextKey key = key_of_text(field_owner(field));
                Fields *fields = MAP_ENSURE(snapshot->arena, index, KEY_OF(key), Fields);
                VEC_PUSH(snapshot->arena, fields, field);
            }
        }
    }
    return index;
}

Fields fields_of_same_text(Snapshot *snapshot, Field field) {
    const Field origin = field_origin(field);
    const TextKey key = key_of_text(origin);
    const Fields *same =
        field_is_written(origin) ? map_get(fields_by_text(snapshot, origin.entity->file), KEY_OF(key)) : NULL;
    const Fields fields = same ? *same : (Fields){(Field[]){origin}, 1, 1};
    return (Fields){arena_copy(snapshot->arena, fields.items, fields.count * sizeof(Field)), fields.count,
                    fields.count};
}

static Field field_with_kind(Snapshot *snapshot, Field field) {
    if (!field.attribute || (field_is_written(field) && field_thing_spec(snapshot, field))) {
        return field;
    }
    const Fields same = fields_of_same_text(snapshot, field);
    VEC_EACH (other, &same) {
        if (field_is_written(*other) && field_thing_spec(snapshot, *other)) {
            return *other;
        }
    }
    return field;
}

Thing thing_of_field(Snapshot *snapshot, Field field) {
    field = field_with_kind(snapshot, field_origin(field));
    ModelFile *file = field.entity->file;
    const Reading *reading = field.attribute ? field_reading(field) : NULL;
    const bool has_node = reading && field_is_written(field) && reading->site != SITE_BYTES;
    Thing thing = {.sort = THING_FIELD,
                   .text = reading ? (Str){reading->data, reading->length} : STR_NONE,
                   .path = file->source->path,
                   .file = file,
                   .span = field_span(snapshot->model, field),
                   .field = field,
                   .spec = reading ? field_thing_spec(snapshot, field) : NULL,
                   .node = has_node ? model_syntax(snapshot->model, file)->nodes[reading->node] : NULL};
    thing.kind = thing.spec ? spec_kind_of(thing.spec, field.entity) : STR_NONE;
    thing.name = thing.spec ? spec_name_of(snapshot->arena, thing.spec, field.entity) : thing.text;
    return thing;
}

Thing thing_of_file(ModelFile *file) {
    const Str path = file->source->path;
    return (Thing){
        .sort = THING_FILE, .kind = STR("file"), .name = path, .text = path, .path = path, .file = file};
}

Thing thing_of_folder(Str path) {
    return (Thing){.sort = THING_FOLDER, .kind = STR("folder"), .name = path, .text = path, .path = path};
}

static void add_distinct(Arena *arena, StrList *texts, Str text) {
    if (text.length && !str_list_contains(texts, text)) {
        VEC_PUSH(arena, texts, text);
    }
}

StrList entity_namespaces(Snapshot *snapshot, const Entity *entity) {
    StrList namespaces = {0};
    VEC_EACH (spec, &snapshot->model->rules->things) {
        const Field field = {entity->type == spec->type ? entity : entity_enclosing(entity, spec->type),
                             spec->namespace};
        if (!field.entity || !field.attribute) {
            continue;
        }
        add_distinct(snapshot->arena, &namespaces, field_text(field));
        VEC_EACH (inclusion, entity_inclusions(snapshot->linker, field.entity, BASE)) {
            add_distinct(snapshot->arena, &namespaces, inclusion_value(*inclusion, field));
        }
    }
    return namespaces;
}

StrList thing_namespaces(Snapshot *snapshot, const Thing *thing) {
    return thing->field.entity ? entity_namespaces(snapshot, thing->field.entity) : (StrList){0};
}

Span thing_bare_span(Snapshot *snapshot, const Thing *thing) {
    const Node *node = thing->node;
    Span span = thing->span;
    if (node && node->kind == NODE_SCALAR && span.start == node->start && span.end == node->end &&
        (node->style == STYLE_SINGLE || node->style == STYLE_DOUBLE) &&
        !scalar_locate(&snapshot_syntax(snapshot, thing->file)->tree, node, (Span){0, node->length}, &span)) {
        return (Span){node->start + 1, node->end - 1};
    }
    return span;
}

SoughtName thing_sought_name(const Thing *thing) {
    const bool is_path = thing->sort == THING_FILE || thing->sort == THING_FOLDER;
    const bool is_key = thing->spec && thing->spec->is_dotted;
    return (SoughtName){.kind = is_path  ? NAME_PATH
                                : is_key ? NAME_KEY
                                         : NAME_WORD,
                        .old_text = thing->name,
                        .definition = thing->field,
                        .file = thing->path};
}

int thing_compare(const Thing *left, const Thing *right) {
    const int order = str_compare(left->path, right->path);
    return order                                   ? order
           : left->span.start != right->span.start ? ORDER_OF(left->span.start, right->span.start)
                                                   : ORDER_OF(left->span.end, right->span.end);
}

static int compare_things(const void *left, const void *right) {
    return thing_compare(left, right);
}

void things_normalize(Arena *arena, Things *things) {
    Map seen = {0};
    size_t kept = 0;
    VEC_EACH (thing, things) {
        const uint64_t key[] = {str_hash(thing->path), thing->span.start, thing->span.end};
        if (map_add(arena, &seen, KEY_OF(key))) {
            things->items[kept++] = *thing;
        }
    }
    things->count = kept;
    VEC_SORT(things, compare_things);
}
