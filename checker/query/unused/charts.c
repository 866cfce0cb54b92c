#include "query/unused/charts.h"

#include "links/helm/given.h"
#include "links/helm/overrides.h"
#include "links/helm/reads.h"
#include "links/helm/templates.h"
#include "support/path.h"

/* What a library that is not here is given, it may read all of. */
static bool hands_out_values(Chart *chart) {
    const ValuePath *root = value_path_root(chart);
    return chart_reads(chart)->is_partial || root->escapes || root->is_whole;
}

static bool may_be_read_inwards(ValuePath *path) {
    for (ValuePath *inner = path; inner; inner = value_path_inner(inner)) {
        if (hands_out_values(inner->chart)) {
            return true;
        }
    }
    return value_path_is_global(path) || value_path_readership(path) != READ_BY_NONE;
}

/* The same key below another root. */
static ValuePath *path_below(ValuePath *root, const ValuePath *path) {
    return path->parent ? value_path_child(path_below(root, path->parent), path->name) : root;
}

static bool imports_values(const Chart *parent, const Subchart *subchart) {
    const ChartLayout *layout = parent->layout;
    Entities values = {0};
    if (subchart->key) {
        entity_add_nested(parent->linker->arena, subchart->key->parent, layout->values, &values);
    }
    VEC_EACH (item, &values) {
        if (!str_is(field_text((Field){*item, layout->use}), "reads")) {
            return true;
        }
    }
    return false;
}

/* A parent sees a subchart's values in the subchart's section. */
static bool may_be_read_by_parent(const ValuePath *path, size_t levels_left) {
    const Charts parents = chart_with_parents(path->chart);
    VEC_EACH (parent, &parents) {
        VEC_EACH (subchart, chart_subcharts(*parent)) {
            if (subchart->chart != path->chart) {
                continue;
            }
            ValuePath *outer = path_below(value_path_child(value_path_root(*parent), subchart->name), path);
            if (!levels_left || imports_values(*parent, subchart) || may_be_read_inwards(outer) ||
                may_be_read_by_parent(outer, levels_left - 1)) {
                return true;
            }
        }
    }
    return false;
}

static bool may_be_read(Chart *chart, const Entity *key) {
    enum { DEEPEST_SUBCHART = 8 };
    ValuePath *path = value_path_of_key(chart, key).path;
    if (!path || chart_is_library(chart) || may_be_read_inwards(path) ||
        may_be_read_by_parent(path, DEEPEST_SUBCHART)) {
        return true;
    }
    Entities children = {0};
    entity_add_children(chart->linker->arena, key, chart->layout->key, &children);
    VEC_EACH (child, &children) {
        if (may_be_read(chart, *child)) {
            return true;
        }
    }
    return false;
}

/* A file of which the chart reads nothing may be another tool's. */
static bool is_meant_for(Chart *chart, const Entity *values) {
    Entities keys = {0};
    entity_add_children(chart->linker->arena, values, chart->layout->key, &keys);
    VEC_EACH (key, &keys) {
        ValuePath *path = value_path_of_key(chart, *key).path;
        if (path && value_path_readership(path) == READ_SURELY) {
            return true;
        }
    }
    return false;
}

static bool key_may_be_read(Linker *linker, const ChartLayout *layout, const Entity *key) {
    const Entity *values = entity_enclosing(key, layout->values);
    const Charts charts = values ? charts_given(linker, layout, values, BASE) : (Charts){0};
    VEC_EACH (chart, &charts) {
        if (may_be_read(*chart, key) || !is_meant_for(*chart, values)) {
            return true;
        }
    }
    return !charts.count || values_go_elsewhere(linker, layout, values, BASE);
}

static bool is_path_of_template(const Template *template, const Operand *name) {
    const Str source = str_slice(template->text, name->span.start, name->span.end);
    return str_contains(source, STR(".Template.")) || str_contains(source, STR("/"));
}

/* As `include (printf "%s.labels" .Chart.Name) .` does. */
static bool computes_a_name(const Templates *templates) {
    VEC_EACH (template, templates) {
        VEC_EACH (pipeline, &(*template)->pipelines) {
            VEC_EACH (command, &(*pipeline)->commands) {
                const Operand *name = command->operands.count > 1 ? &command->operands.items[1] : NULL;
                if (command->function == FUNCTION_INCLUDE && name && name->kind != OPERAND_STRING &&
                    !is_path_of_template(*template, name)) {
                    return true;
                }
            }
        }
    }
    return false;
}

/* A parent's template takes the place of a subchart's of that name, which by custom starts with the
 * subchart's name. */
static bool may_call_unseen(Chart *chart, Str own_prefix, Str name) {
    const ChartTemplates *templates = chart_templates(chart);
    if (templates->is_incomplete || computes_a_name(&templates->rendered) ||
        computes_a_name(&templates->partials)) {
        return true;
    }
    VEC_EACH (subchart, chart_subcharts(chart)) {
        if (!subchart->chart && (!str_starts(name, own_prefix) || str_starts(name, subchart->own_name))) {
            return true;
        }
    }
    return false;
}

static Charts installed_with(Chart *chart) {
    const Charts parents = chart_with_parents(chart);
    Charts all = {0};
    VEC_EACH (parent, &parents) {
        const Charts more = chart_with_likely_subcharts(*parent);
        VEC_EACH (member, &more) {
            charts_add(chart->linker->arena, &all, *member);
        }
    }
    return all;
}

static bool template_may_be_called(Linker *linker, const ChartLayout *layout, const Entity *define) {
    Chart *chart = chart_around(linker, layout, define, BASE);
    // A chart that renders nothing is a library, whatever it calls itself.
    if (!chart || chart_is_library(chart) || !chart_templates(chart)->rendered.count ||
        !path_lies_in(define->file->source->path, chart_path(chart, layout->templates))) {
        return true;
    }
    const Str name = field_text((Field){define, type_name_attribute(define->type)});
    const Str own_prefix =
        str_concat(linker->arena, field_text((Field){chart->root, layout->root_name}), STR("."));
    const Charts charts = installed_with(chart);
    size_t defines = 0;
    VEC_EACH (member, &charts) {
        defines += charts_find_defines(&(Charts){member, 1, 1}, name).count;
        if (may_call_unseen(*member, own_prefix, name)) {
            return true;
        }
    }
    return defines != 1;
}

bool chart_may_use(Snapshot *snapshot, const Entity *entity) {
    const ChartLayout *layout = snapshot_chart_layout(snapshot);
    if (layout && entity->type == layout->key) {
        return key_may_be_read(snapshot->linker, layout, entity);
    }
    return layout && entity->type == layout->define &&
           template_may_be_called(snapshot->linker, layout, entity);
}

static bool is_installed_with(Snapshot *snapshot, Chart *chart, const Chart *other) {
    Charts *all = MAP_ENSURE(snapshot->arena, &snapshot->related_charts, KEY_OF(chart), Charts);
    *all = all->count ? *all : installed_with(chart);
    VEC_EACH (member, all) {
        if (*member == other) {
            return true;
        }
    }
    return false;
}

bool lies_in_other_chart(Snapshot *snapshot, const Entity *entity, const ModelFile *file) {
    const ChartLayout *layout = snapshot_chart_layout(snapshot);
    if (!layout || (entity->type != layout->key && entity->type != layout->define)) {
        return false;
    }
    Chart *other = chart_around(snapshot->linker, layout, file_entity(file), BASE);
    const Charts homes = other ? charts_of_word(snapshot->linker, layout, entity, BASE) : (Charts){0};
    VEC_EACH (home, &homes) {
        // A chart that fetches the published copy of its neighbour is no parent that the neighbour knows of.
        if (is_installed_with(snapshot, *home, other) || is_installed_with(snapshot, other, *home)) {
            return false;
        }
    }
    return homes.count > 0;
}
