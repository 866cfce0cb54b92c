#include "links/helm/unseen_binding.h"

#include "links/helm/call_binding.h"
#include "links/helm/given.h"
#include "links/helm/reads.h"
#include "links/helm/renames.h"
#include "model/renames.h"

/* Whether a value under the key's old name had an effect, and now has none. */
static bool old_name_is_dropped(Chart *chart, const Entity *key) {
    ValuePath *path = value_path_of_key(chart, key).path;
    const Str name = field_text((Field){entity_counterpart(key), chart->layout->key_name});
    if (!path || !name.data || value_path_follow(path->parent, name).renamed != key) {
        return false;
    }
    return !value_path_rename(path)->has_fallback && !value_path_lies_in_free_map(path) &&
           (value_path_is_global(path) || value_path_readership(value_path_before(path)) != READ_BY_NONE);
}

/* A subchart that is not here may read a global key. A library may read any, which the author of a diff has
 * seen to. */
static bool matters_to(const Entity *source, Chart *home, const Entity *key) {
    const ChartLayout *layout = home->layout;
    if (!source || source->type != layout->subchart) {
        return true;
    }
    return value_path_is_global(value_path_of_key(home, key).path) ||
           (home->linker->model->is_stated &&
            chart_calls_outside(home, field_text((Field){source, layout->subchart_name})));
}

/* Adds the base's form of each such key of the chart and its subcharts that matters to `source`, which may be
 * NULL. */
static void add_dropped_names(Chart *chart, const Entity *source, Entities *found) {
    Linker *linker = chart->linker;
    const Charts all = chart_with_subcharts(chart);
    VEC_EACH (key, &linker->model->changed[HEAD]) {
        const bool is_renamed = (*key)->type == chart->layout->key && entity_is_renamed(*key);
        Chart *home = is_renamed ? chart_around(linker, chart->layout, *key, HEAD) : NULL;
        if (home && charts_contain(&all, home) && old_name_is_dropped(home, *key) &&
            matters_to(source, home, *key)) {
            VEC_PUSH(linker->arena, found, entity_counterpart(*key));
        }
    }
}

Binding unseen_binding(Linker *linker, const Link *link, const Charts *reached, const Entity *source) {
    const Charts charts = reached->count ? charts_within(linker, link, source, HEAD) : (Charts){0};
    Binding binding = {0};
    VEC_EACH (chart, &charts) {
        add_dropped_names(*chart, source, &binding.lost);
    }
    entities_normalize(&binding.lost);
    binding.state = binding.lost.count ? BINDING_DELETED : BINDING_NONE;
    return binding;
}

void add_unseen_sources(Chart *chart, const Link *link, Entities *found) {
    Entities dropped = {0};
    add_dropped_names(chart, NULL, &dropped);
    const Entities sources =
        dropped.count ? formula_origins(chart->linker, link->within, chart->root, HEAD) : (Entities){0};
    VEC_EACH (source, &sources) {
        VEC_PUSH(chart->linker->arena, found, *source);
    }
}
