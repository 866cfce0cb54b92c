#include "links/helm/unseen_binding.h"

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

/* A subchart that is not here can want only a global key. In a diff, such a rename is a guess already. */
static bool matters_to(const Link *link, Chart *home, const Entity *key) {
    return link->from != home->layout->subchart ||
           (home->linker->model->is_stated && value_path_is_global(value_path_of_key(home, key).path));
}

/* Adds the base's form of each such key of the chart and its subcharts. */
static void add_dropped_names(Chart *chart, const Link *link, Entities *found) {
    Linker *linker = chart->linker;
    const Charts all = chart_with_subcharts(chart);
    VEC_EACH (key, &linker->model->changed[HEAD]) {
        const bool is_renamed = (*key)->type == chart->layout->key && entity_is_renamed(*key);
        Chart *home = is_renamed ? chart_around(linker, chart->layout, *key, HEAD) : NULL;
        if (home && charts_contain(&all, home) && old_name_is_dropped(home, *key) &&
            matters_to(link, home, *key)) {
            VEC_PUSH(linker->arena, found, entity_counterpart(*key));
        }
    }
}

Binding unseen_binding(Linker *linker, const Link *link, const Charts *reached, const Entity *source) {
    const Charts charts = reached->count ? charts_within(linker, link, source, HEAD) : (Charts){0};
    Binding binding = {0};
    VEC_EACH (chart, &charts) {
        add_dropped_names(*chart, link, &binding.lost);
    }
    entities_normalize(&binding.lost);
    binding.state = binding.lost.count ? BINDING_DELETED : BINDING_NONE;
    return binding;
}

void add_unseen_sources(Chart *chart, const Link *link, Entities *found) {
    Entities dropped = {0};
    add_dropped_names(chart, link, &dropped);
    const Entities sources =
        dropped.count ? formula_origins(chart->linker, link->within, chart->root, HEAD) : (Entities){0};
    VEC_EACH (source, &sources) {
        VEC_PUSH(chart->linker->arena, found, *source);
    }
}
