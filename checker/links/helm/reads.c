#include "links/helm/reads.h"

#include "links/helm/templates.h"
#include "support/path.h"

/* `.Subcharts.cache` is the root of that subchart's templates. */
static bool is_root_of_subchart(const ChartReads *reads, const Access *access) {
    const Access *parent = access ? access->parent : NULL;
    return parent && parent->parent == reads->flow->trail.root &&
           str_equal(parent->key, reads->chart->layout->subcharts_object);
}

static ValueUse use_of(const ChartReads *reads, const Access *access) {
    ValueUse use = {0};
    const bool is_values = str_equal(access->key, reads->chart->layout->values_object);
    if (access->parent == reads->flow->trail.root) {
        use.path = is_values ? value_path_root(reads->chart) : NULL;
    } else if (is_root_of_subchart(reads, access)) {
        const ValueUse section = value_path_follow(value_path_root(reads->chart), access->key);
        use = section.path->subchart ? section : use;
    } else if (is_root_of_subchart(reads, access->parent)) {
        use.path = is_values ? access_path(reads, access->parent) : NULL;
    } else if (access->parent && access_path(reads, access->parent)) {
        use = value_path_follow(access_path(reads, access->parent), access->key);
    }
    use.access = access;
    return use;
}

static void resolve_new_accesses(ChartReads *reads) {
    const Accesses *accesses = &reads->flow->trail.accesses;
    while (reads->uses.count < accesses->count) {
        const ValueUse use = use_of(reads, accesses->items[reads->uses.count]);
        VEC_PUSH(reads->chart->linker->arena, &reads->uses, use);
    }
}

/* A parent's define takes the place of a subchart's, which still serves where that is installed alone. */
static Actions find_defines(void *context, Str name) {
    const ChartReads *reads = context;
    Actions defines = charts_find_defines(&reads->visible, name);
    defines.capacity = defines.count;
    for (size_t i = 1; i < reads->parents.count; i++) {
        const Actions more = charts_find_defines(&(Charts){&reads->parents.items[i], 1, 1}, name);
        VEC_EACH (define, &more) {
            VEC_PUSH(reads->chart->linker->arena, &defines, *define);
        }
    }
    return defines;
}

static void add_texts_in(const ChartReads *reads, const Entity *key, Templates *texts) {
    Arena *arena = reads->chart->linker->arena;
    Entities found = {0};
    entity_add_nested(arena, key, reads->chart->layout->template, &found);
    VEC_EACH (entity, &found) {
        const Template *text = chart_template_of(reads->chart, *entity);
        VEC_PUSH(arena, texts, text);
    }
}

/* `.Files.Get "a.conf"` names one file, and `.Files.Glob "conf/a*"` several. */
static Templates files_named(const ChartReads *reads, Str glob) {
    Templates texts = {0};
    VEC_EACH (file, chart_files(reads->chart)) {
        const Str path = chart_relative(reads->chart, *file);
        const bool is_named =
            str_contains(glob, STR("/")) == str_contains(path, STR("/")) && glob_matches(glob, path);
        const Template *text = is_named ? chart_template_in(reads->chart, *file) : NULL;
        if (text) {
            VEC_PUSH(reads->chart->linker->arena, &texts, text);
        }
    }
    return texts;
}

/* Whether a word anywhere may have to follow: the change loses a key or a named template, or there is no
 * change and the question is what would follow. */
static bool names_may_be_lost(const Chart *chart) {
    const Model *model = chart->linker->model;
    VEC_EACH (old, &model->changed[BASE]) {
        if ((*old)->type == chart->layout->key || (*old)->type == chart->layout->define) {
            return true;
        }
    }
    return !model->changed[BASE].count;
}

/* The strings that other values give to a path are templates too, and their words follow a rename. */
static void add_override_texts(ChartReads *reads, const ValuePath *path, Templates *texts) {
    Chart *chart = reads->chart;
    if (!reads->texts) {
        reads->texts = ARENA_NEW(chart->linker->arena, Entities);
        const Entities overrides =
            names_may_be_lost(chart) ? *chart_overrides(chart) : chart_own_overrides(chart);
        VEC_EACH (values, &overrides) {
            entity_add_nested(chart->linker->arena, *values, chart->layout->template, reads->texts);
        }
    }
    VEC_EACH (entity, reads->texts) {
        const Entity *key = entity_enclosing(*entity, chart->layout->key);
        if (key && value_path_holds(path, value_path_of_key(chart, key).path)) {
            const Template *text = chart_template_of(chart, *entity);
            VEC_PUSH(chart->linker->arena, texts, text);
        }
    }
}

static Templates find_texts(void *context, const Access *access, Str argument) {
    ChartReads *reads = context;
    resolve_new_accesses(reads);
    const ValuePath *path = access_path(reads, access);
    Templates texts = {0};
    if (path && path->parent) {
        if (path->key) {
            add_texts_in(reads, path->key, &texts);
        }
        add_override_texts(reads, path, &texts);
    } else if (argument.data && access->parent &&
               str_equal(access->parent->key, reads->chart->layout->files_object)) {
        texts = files_named(reads, argument);
    }
    return texts;
}

/* A value that goes to a named template which is not here may well be given to tpl there. */
static void try_escaped_texts(ChartReads *reads) {
    const size_t count = reads->flow->trail.accesses.count;
    for (size_t i = 0; i < count; i++) {
        const Access *access = reads->flow->trail.accesses.items[i];
        const Templates texts = access->escapes ? find_texts(reads, access, STR_NONE) : (Templates){0};
        VEC_EACH (text, &texts) {
            flow_try(reads->flow, &(*text)->body);
        }
    }
}

static void follow_templates(ChartReads *reads) {
    const ChartTemplates *templates = chart_templates(reads->chart);
    VEC_EACH (template, &templates->rendered) {
        flow_render(reads->flow, *template);
    }
    VEC_EACH (template, &templates->partials) {
        flow_try(reads->flow, &(*template)->body);
    }
    VEC_EACH (define, &templates->defines) {
        flow_try(reads->flow, &(*define)->body);
    }
    try_escaped_texts(reads);
    resolve_new_accesses(reads);
}

static void note_use(ChartReads *reads, const ValueUse *use) {
    Linker *linker = reads->chart->linker;
    const Access *access = use->access;
    ValuePath *path = access->parent ? use->path : value_path_root(reads->chart);
    const Entity *word = word_entity(linker, access->word);
    // The last word of `.Subcharts.cache.Values` leads to the section, but does not name it.
    if (word && !is_root_of_subchart(reads, access->parent)) {
        ValueUses *uses = MAP_ENSURE(linker->arena, &reads->by_word, KEY_OF(word), ValueUses);
        VEC_PUSH(linker->arena, uses, *use);
    }
    if (path) {
        VEC_PUSH(linker->arena, &path->reads, *use);
        path->is_read |= !access->is_dead;
        path->is_whole |= access->is_whole;
        path->escapes |= access->escapes;
        path->is_set |= access->is_set;
        path->is_read_unseen |= use->renamed && !word;
    }
    ValuePath *imported = path && !value_path_top(path)->subchart ? value_path_inner(path) : NULL;
    if (imported) {
        imported->is_read |= !access->is_dead;
    }
}

/* A dependency's condition reads a key, though no template does. */
static void note_conditions(Chart *chart) {
    const ChartLayout *layout = chart->layout;
    VEC_EACH (subchart, chart_subcharts(chart)) {
        Entities keys = {0};
        if (subchart->key) {
            entity_add_nested(chart->linker->arena, subchart->key->parent, layout->key, &keys);
        }
        VEC_EACH (key, &keys) {
            ValuePath *path = *key == subchart->key ? NULL : value_path_of_key(chart, *key).path;
            if (path) {
                path->is_read = true;
            }
        }
    }
}

const ChartReads *chart_reads(Chart *chart) {
    Arena *arena = chart->linker->arena;
    if (chart->reads) {
        return chart->reads;
    }
    ChartReads *reads = chart->reads = ARENA_NEW(arena, ChartReads);
    reads->chart = chart;
    reads->visible = chart_with_subcharts(chart);
    reads->parents = chart_is_library(chart) ? (Charts){0} : chart_with_parents(chart);
    reads->flow =
        flow_new(arena, chart->layout->values_object, (FlowSources){reads, find_defines, find_texts});
    follow_templates(reads);
    VEC_EACH (use, &reads->uses) {
        note_use(reads, use);
    }
    note_conditions(chart);
    reads->is_partial = !flow_is_complete(reads->flow) || chart_templates(chart)->is_incomplete;
    return reads;
}

static bool is_unseen_subchart(const ValuePath *path) {
    return path->subchart && !path->subchart->chart;
}

bool value_path_lies_in_free_map(ValuePath *path) {
    chart_reads(path->chart);
    for (const ValuePath *above = path->parent; above && above->parent; above = above->parent) {
        if (above->is_whole || is_unseen_subchart(above)) {
            return true;
        }
    }
    ValuePath *inner = value_path_inner(path);
    return inner && value_path_lies_in_free_map(inner);
}

bool value_path_may_be_read_loosely(const ValuePath *path) {
    return path->parent && map_get(&chart_reads(path->chart)->flow->trail.loose_keys, path->name);
}

/* Nearly every chart with a library hands it the root. That excuses only a key that has a default. */
static bool may_be_read_unseen(const ValuePath *path) {
    const ValuePath *above = path;
    for (; above->parent; above = above->parent) {
        if (above->escapes || above->is_whole) {
            return true;
        }
    }
    return path->reads.count || chart_reads(path->chart)->is_partial ||
           value_path_may_be_read_loosely(path) ||
           ((above->escapes || above->is_whole) && (path->key || !path->parent));
}

Readership value_path_readership(ValuePath *path) {
    if (value_path_lies_in_free_map(path) || path->is_read || path->subchart) {
        return READ_SURELY;
    }
    ValuePath *inner = value_path_inner(path);
    const Readership inside = inner ? value_path_readership(inner) : READ_BY_NONE;
    return inside == READ_BY_NONE && may_be_read_unseen(path) ? READ_PERHAPS : inside;
}

bool chart_renders(Chart *chart, const Template *template, size_t offset) {
    return flow_renders(chart_reads(chart)->flow, template_body_at(template, offset));
}
