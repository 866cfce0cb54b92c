#include "links/helm/value_paths.h"

#include "model/renames.h"

static Str key_name(const Chart *chart, const Entity *key) {
    return field_text((Field){key, chart->layout->key_name});
}

ValuePath *value_path_child(ValuePath *parent, Str name) {
    Arena *arena = parent->chart->linker->arena;
    ValuePath *child = MAP_ENSURE(arena, &parent->by_name, name, ValuePath);
    if (!child->chart) {
        *child = (ValuePath){.chart = parent->chart, .parent = parent, .name = name};
        VEC_PUSH(arena, &parent->children, child);
    }
    return child;
}

static bool is_global_section(ValuePath *path) {
    return path->parent && str_equal(value_path_top(path)->name, path->chart->layout->global_key);
}

static void add_defaults(ValuePath *path, const Entity *holder) {
    Chart *chart = path->chart;
    Entities keys = {0};
    entity_add_children(chart->linker->arena, holder, chart->layout->key, &keys);
    VEC_EACH (key, &keys) {
        if (key_name(chart, *key).data) {
            // Of a key that is written twice, one may be renamed while the other keeps the name.
            const ValueUse use = is_global_section(path)
                                     ? (ValueUse){.path = value_path_child(path, key_name(chart, *key))}
                                     : value_path_follow(path, key_name(chart, *key));
            const bool is_twin = use.renamed && use.renamed->file == (*key)->file;
            ValuePath *child = is_twin ? value_path_child(path, key_name(chart, *key)) : use.path;
            child->key = *key;
            add_defaults(child, *key);
        }
    }
}

/* Where the last step of a path such as `cache.service` leads. The root when it has none. */
static ValuePath *end_of_path(Chart *chart, const Entity *values) {
    const Entity *last = values;
    Entities steps = {0};
    entity_add_nested(chart->linker->arena, values, chart->layout->key, &steps);
    VEC_EACH (step, &steps) {
        last = (*step)->parent == last ? *step : last;
    }
    return last == values ? chart->values : value_path_of_key(chart, last).path;
}

/* What `child` or an export names goes to `parent`, which is nested in that, or else to the top. */
static void add_import(Chart *chart, const Entity *taken) {
    Entities receivers = {0};
    entity_add_children(chart->linker->arena, taken, chart->layout->values, &receivers);
    ValuePath *section = end_of_path(chart, taken);
    ValuePath *source = section && section->parent ? value_path_inner(section) : NULL;
    ValuePath *receiver = receivers.count ? end_of_path(chart, receivers.items[0]) : chart->values;
    if (source && receiver) {
        VEC_PUSH(chart->linker->arena, &receiver->imports, source);
        chart->values->has_imports = true;
    }
}

static void add_imports(Chart *chart, const Subchart *subchart) {
    Entities all = {0};
    if (subchart->key && subchart->chart) {
        entity_add_children(chart->linker->arena, subchart->key->parent, chart->layout->values, &all);
    }
    VEC_EACH (values, &all) {
        if (values_have_use(chart->layout, *values, "takes") ||
            values_have_use(chart->layout, *values, "exports")) {
            add_import(chart, *values);
        }
    }
}

ValuePath *value_path_root(Chart *chart) {
    Linker *linker = chart->linker;
    if (chart->values) {
        return chart->values;
    }
    ValuePath *root = chart->values = ARENA_NEW(linker->arena, ValuePath);
    root->chart = chart;
    VEC_EACH (subchart, chart_subcharts(chart)) {
        value_path_child(root, subchart->name)->subchart = subchart;
    }
    const Entities documents = chart_defaults(chart);
    VEC_EACH (document, &documents) {
        add_defaults(root, *document);
    }
    VEC_EACH (subchart, chart_subcharts(chart)) {
        add_imports(chart, subchart);
    }
    return root;
}

static ValuePath *same_path_in(Chart *chart, const ValuePath *path) {
    return path->parent ? value_path_child(same_path_in(chart, path->parent), path->name)
                        : value_path_root(chart);
}

const ValuePaths *value_path_globals(ValuePath *path) {
    static const ValuePaths NONE = {0};
    Arena *arena = path->chart->linker->arena;
    if (!path->parent || !is_global_section(path->parent)) {
        return &NONE;
    }
    if (!path->globals) {
        ValuePaths all = {0};
        const Charts installed = charts_installed_with(path->chart);
        VEC_EACH (chart, &installed) {
            ValuePath *same = same_path_in(*chart, path);
            VEC_PUSH(arena, &all, same);
        }
        path->globals = arena_copy(arena, &all, sizeof all);
    }
    return path->globals;
}

ValuePath *value_path_inner(ValuePath *path) {
    if (path->subchart) {
        return path->subchart->chart ? value_path_root(path->subchart->chart) : NULL;
    }
    if (!path->parent) {
        return NULL;
    }
    VEC_EACH (section, &path->parent->imports) {
        ValuePath *imported = value_path_child(*section, path->name);
        if (value_path_declaration(imported)) {
            return imported;
        }
    }
    ValuePath *parent = value_path_inner(path->parent);
    return parent ? value_path_child(parent, path->name) : NULL;
}

static const Entity *own_declaration(const ValuePath *path) {
    return path->subchart && path->subchart->key ? path->subchart->key : path->key;
}

static ValuePath *declaring_global(ValuePath *path) {
    ValuePath *first = NULL;
    VEC_EACH (same, value_path_globals(path)) {
        if ((*same)->key && entity_is_renamed((*same)->key)) {
            return *same;
        }
        first = first || !(*same)->key ? first : *same;
    }
    return first;
}

ValuePath *value_path_declaring(ValuePath *path) {
    ValuePath *inner = value_path_inner(path);
    ValuePath *declaring = inner ? value_path_declaring(inner) : declaring_global(path);
    return declaring && own_declaration(declaring) ? declaring : path;
}

const Entity *value_path_declaration(ValuePath *path) {
    return own_declaration(value_path_declaring(path));
}

ValuePath *value_path_before(ValuePath *path) {
    if (!path->parent) {
        Chart *old = chart_counterpart(path->chart);
        return old ? value_path_root(old) : NULL;
    }
    ValuePath *parent = value_path_before(path->parent);
    if (!parent) {
        return NULL;
    }
    const Entity *key = value_path_declaration(path);
    if (key && entity_is_renamed(key)) {
        ValuePath *old = value_path_child(parent, key_name(path->chart, entity_counterpart(key)));
        if (value_path_declaration(old) == entity_counterpart(key)) {
            return old;
        }
    }
    return value_path_child(parent, path->name);
}

/* Under one name, `host: a` cannot stand for `hosts: [a]`. */
static bool has_same_shape(Model *model, const Entity *old, const Entity *new) {
    const Node *before = model_node(model, old);
    const Node *after = model_node(model, new);
    return before->kind == after->kind || node_is_null(before) || node_is_null(after);
}

/* Another chart in a dependency's place has other values. */
static bool is_same_subchart(const Subchart *old, const Subchart *new) {
    if (!old || !new) {
        return !old && !new;
    }
    return str_equal(old->own_name, new->own_name) ||
           (old->chart && new->chart &&chart_counterpart(old->chart) == new->chart);
}

static bool may_be_renamed(ValuePath *old, ValuePath *new) {
    const Entity *key = value_path_declaration(new);
    Model *model = new->chart->linker->model;
    return has_same_shape(model, entity_counterpart(key), key) &&
           is_same_subchart(value_path_declaring(old)->subchart, value_path_declaring(new)->subchart);
}

ValueUse value_path_follow(ValuePath *parent, Str name) {
    const ValueUse as_written = {.path = value_path_child(parent, name)};
    ValuePath *old_parent = parent->chart->revision == HEAD ? value_path_before(parent) : NULL;
    ValuePath *old = old_parent ? value_path_child(old_parent, name) : NULL;
    const Entity *old_key = old ? value_path_declaration(old) : NULL;
    const Entity *key = old_key ? entity_counterpart(old_key) : NULL;
    if (!key || !entity_is_renamed(key) || !key_name(parent->chart, key).data) {
        return as_written;
    }
    ValuePath *new = value_path_child(parent, key_name(parent->chart, key));
    const Entity *namesake = value_path_declaration(as_written.path);
    if (value_path_declaration(new) != key || (namesake && namesake->file == key->file) ||
        !may_be_renamed(old, new)) {
        return as_written;
    }
    return (ValueUse){.path = new, .renamed = key};
}

ValuePath *value_path_top(ValuePath *path) {
    while (path->parent && path->parent->parent) {
        path = path->parent;
    }
    return path;
}

Str value_path_dotted(const ValuePath *path, const ValuePath *outer) {
    if (!path->parent || path->parent == outer || !path->parent->parent) {
        return path->name;
    }
    const Str above = value_path_dotted(path->parent, outer);
    return str_format(path->chart->linker->arena, "%.*s.%.*s", STR_ARG(above), STR_ARG(path->name));
}

bool value_path_holds(const ValuePath *outer, const ValuePath *inner) {
    while (inner && inner != outer) {
        inner = inner->parent;
    }
    return inner != NULL;
}

/* A definition of a schema may stand under itself, and under very many keys. */
enum { MOST_DETOURS = 256 };

static ValueUses places_of_key(Chart *chart, const Entity *key, size_t *detours);

/* The branches of a schema, such as `then`, stand between a key and what holds it. */
static const Entity *key_holder(const ChartLayout *layout, const Entity *key) {
    const Entity *holder = key->parent;
    while (holder->parent && holder->type != layout->key && holder->type != layout->values &&
           holder->type != layout->subchart) {
        holder = holder->parent;
    }
    return holder;
}

static ValueUses places_of_values(Chart *chart, const Entity *values, size_t *detours) {
    const ChartLayout *layout = chart->layout;
    Arena *arena = chart->linker->arena;
    ValueUses places = {0};
    if (!layout->under || !value_is(field_value((Field){values, layout->is_inner}), true)) {
        VEC_PUSH(arena, &places, (ValueUse){.path = value_path_root(chart)});
        return places;
    }
    View view = {.linker = chart->linker, .revision = chart->revision};
    const Entities holders = view_entities(&view, NULL, layout->under, values);
    for (size_t i = 0; i < holders.count && ++*detours <= MOST_DETOURS; i++) {
        const ValueUses more = places_of_key(chart, holders.items[i], detours);
        VEC_EACH (place, &more) {
            const bool is_export = values_have_use(layout, values, "exports");
            VEC_PUSH(arena, &places,
                     is_export ? (ValueUse){.path = value_path_child(place->path, STR("exports"))} : *place);
        }
    }
    return places;
}

static ValueUses places_of_key(Chart *chart, const Entity *key, size_t *detours) {
    const Entity *holder = key_holder(chart->layout, key);
    ValueUses places = {0};
    if (!key_name(chart, key).data) {
        return places;
    }
    if (holder->type == chart->layout->key) {
        places = places_of_key(chart, holder, detours);
    } else if (holder->type == chart->layout->values) {
        places = places_of_values(chart, holder, detours);
    } else {
        VEC_PUSH(chart->linker->arena, &places, (ValueUse){.path = value_path_root(chart)});
    }
    VEC_EACH (place, &places) {
        *place = value_path_follow(place->path, key_name(chart, key));
    }
    return places;
}

ValueUses value_paths_of_key(Chart *chart, const Entity *key) {
    size_t detours = 0;
    const ValueUses places = places_of_key(chart, key, &detours);
    return detours > MOST_DETOURS ? (ValueUses){0} : places;
}

ValueUse value_path_of_key(Chart *chart, const Entity *key) {
    const ValueUses places = value_paths_of_key(chart, key);
    return places.count ? places.items[0] : (ValueUse){0};
}
