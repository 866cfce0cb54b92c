#include "links/helm/link.h"

#include "links/helm/call_binding.h"
#include "links/helm/file_binding.h"
#include "links/helm/key_binding.h"
#include "links/helm/read_binding.h"
#include "links/helm/reads.h"
#include "links/helm/unseen_binding.h"
#include "links/helm/variable_binding.h"
#include "model/distances.h"
#include "model/renames.h"

/* The charts of the head in which the change does each of these, and those that use them. */
typedef struct ChartReach {
    Charts keys;    /* it removes or renames a key or a subchart */
    Charts reads;   /* that, or it alters what the templates read or call */
    Charts globals; /* it renames a global key of a chart that is installed with it */
    Charts defines; /* it removes or renames a named template or a subchart */
    Charts files;   /* it removes or moves a file */
} ChartReach;

static void add_all(Charts *charts, const Charts *more) {
    VEC_EACH (chart, more) {
        charts_add((*chart)->linker->arena, charts, *chart);
    }
}

static bool is_of_layout(const ChartLayout *layout, const Entity *entity) {
    const EntityType *type = entity->type;
    return !entity->parent || type == layout->key || type == layout->subchart || type == layout->root ||
           type == layout->read || type == layout->call || type == layout->define;
}

static bool is_global(const ChartLayout *layout, const Entity *key) {
    while (key->type == layout->key && key->parent->type == layout->key) {
        key = key->parent;
    }
    return key->type == layout->key &&
           str_equal(field_text((Field){key, layout->key_name}), layout->global_key);
}

static Charts charts_sharing(Chart *chart, const Entity *key) {
    return is_global(chart->layout, key) ? charts_installed_with(chart) : chart_with_parents(chart);
}

static void note_loss(ChartReach *reach, Chart *chart, const Entity *old) {
    const ChartLayout *layout = chart->layout;
    const bool is_subchart = old->type == layout->subchart || old->type == layout->root;
    if (!old->parent) {
        charts_add(chart->linker->arena, &reach->files, chart);
        return;
    }
    const bool is_renamed_global = is_global(layout, old) && entity_is_renamed(old);
    const Charts sharing = is_renamed_global ? charts_installed_with(chart) : chart_with_parents(chart);
    if (is_renamed_global) {
        add_all(&reach->globals, &sharing);
    }
    add_all(&reach->reads, &sharing);
    if (old->type == layout->key || is_subchart) {
        add_all(&reach->keys, &sharing);
    }
    if (old->type == layout->define || is_subchart) {
        charts_add(chart->linker->arena, &reach->defines, chart);
    }
}

/* A chart that is gone is a loss to those that used it. */
static void note_loss_in(ChartReach *reach, Chart *old_chart, const Entity *old) {
    Chart *chart = chart_counterpart(old_chart);
    if (chart) {
        note_loss(reach, chart, old);
    } else if (old == old_chart->root) {
        const Charts parents = chart_with_parents(old_chart);
        VEC_EACH (ancestor, &parents) {
            if (chart_counterpart(*ancestor)) {
                note_loss(reach, chart_counterpart(*ancestor), old);
            }
        }
    }
}

/* A chart whose folder is renamed has lost nothing. */
static bool went_with_its_chart(Chart *old_chart, const Entity *old) {
    Linker *linker = old_chart->linker;
    const Entity *now = entity_counterpart(old);
    Chart *chart = chart_around(linker, old_chart->layout, now, HEAD);
    return chart && now->file->source == old->file->source->counterpart &&
           file_is_renamed_in_place(linker->model, old->file) &&
           str_equal(chart_relative(old_chart, old->file), chart_relative(chart, now->file));
}

static bool is_lost(Chart *old_chart, const Entity *old) {
    if (!entity_counterpart(old) || (old->parent && entity_is_renamed(old))) {
        return true;
    }
    return !str_equal(old->file->source->path, entity_counterpart(old)->file->source->path) &&
           !went_with_its_chart(old_chart, old);
}

static const ChartReach *reach_of(Linker *linker, const ChartLayout *layout) {
    ChartReach *reach = map_get(&linker->charts, KEY_OF(layout));
    if (reach) {
        return reach;
    }
    reach = MAP_ENSURE(linker->arena, &linker->charts, KEY_OF(layout), ChartReach);
    VEC_EACH (old, &linker->model->changed[BASE]) {
        Chart *chart = is_of_layout(layout, *old) ? chart_around(linker, layout, *old, BASE) : NULL;
        if (chart && is_lost(chart, *old)) {
            note_loss_in(reach, chart, *old);
        }
    }
    return reach;
}

static Binding home_binding(Linker *linker, const ChartLayout *layout, const Entity *source,
                            Revision revision) {
    const Chart *chart = chart_around(linker, layout, source, revision);
    Binding binding = {0};
    if (chart) {
        binding.state = BINDING_HOLDS;
        VEC_PUSH(linker->arena, &binding.targets, chart->root);
    }
    return binding;
}

static Binding binding_in_role(Linker *linker, const Link *link, const Entity *source, Revision revision) {
    const ChartLayout *layout = link->chart->layout;
    switch (link->chart->role) {
    case CHART_HOME:
        return home_binding(linker, layout, source, revision);
    case CHART_READ:
        VEC_EACH (chart, &reach_of(linker, layout)->keys) {
            chart_reads(*chart);
        }
        return read_binding(linker, layout, source, revision);
    case CHART_INSTALL:
        return (Binding){0};
    case CHART_UNSEEN:
        return revision == HEAD ? unseen_binding(linker, link, &reach_of(linker, layout)->keys, source)
                                : (Binding){0};
    case CHART_VARIABLE:
        return variable_binding(linker, link, source, revision);
    case CHART_CALL:
        return call_binding(linker, layout, source, revision);
    case CHART_KEY:
    case CHART_SECTION:
        return key_binding(linker, link->chart, &reach_of(linker, layout)->reads, source, revision);
    default:
        return file_binding(linker, link, source, revision);
    }
}

Binding chart_binding(Linker *linker, const Link *link, const Entity *source, Revision revision) {
    View view = {.linker = linker, .revision = revision};
    if (link->when && !view_test(&view, link->rule, link->when, source)) {
        return (Binding){0};
    }
    Binding binding = binding_in_role(linker, link, source, revision);
    if (binding.state == BINDING_FOLLOWS) {
        const Entity *target = binding.targets.items[0];
        binding_weigh_identity(linker, &binding, binding.signs);
        binding.renamed =
            binding.state == BINDING_PERHAPS && target->parent && entity_counterpart(target) ? target : NULL;
    }
    const bool is_missing = binding.state != BINDING_FOLLOWS && binding.state != BINDING_DIVERGES;
    binding.signs &= SIGN_UNSTATED | sign_if(is_missing, SIGN_CLOSED_LOOKUP);
    return binding;
}

Obstacle chart_equations(const View *view, const Link *link, const Entity *source, const Entity *target,
                         Equations *equations) {
    if (!link->match.count) {
        return OBSTACLE_NONE;
    }
    Equation equation = {.follower = {source, link->match.items[0].from}, .may_edit = true};
    if (target->parent) {
        equation.leader = (Field){target, link->match.items[0].to};
        equation.prefix = link->chart->role == CHART_READ
                              ? read_prefix(view->linker, link->chart->layout, source, target)
                              : STR_NONE;
    } else {
        equation.prefix = file_spelling(view->linker, link, target);
    }
    VEC_PUSH(view->linker->arena, equations, equation);
    return equation.leader.entity || equation.prefix.data ? OBSTACLE_NONE : OBSTACLE_MISSING;
}

Entities chart_sources(Linker *linker, const Link *link, const Entity *target, Revision revision) {
    const ChartRole role = link->chart->role;
    Chart *chart = chart_around(linker, link->chart->layout, target, revision);
    const bool is_about_keys = role == CHART_READ || role == CHART_KEY || role == CHART_SECTION;
    const Charts parents = chart && is_about_keys ? charts_sharing(chart, target) : (Charts){0};
    Entities found = {0};
    VEC_EACH (ancestor, &parents) {
        if (role == CHART_READ) {
            add_reads_of(*ancestor, target, &found);
        } else {
            add_keys_named_like(*ancestor, target, &found);
        }
    }
    if (chart && role == CHART_CALL) {
        add_calls_around(chart, &found);
    } else if (role == CHART_VARIABLE) {
        entity_add_nested(linker->arena, target->parent, link->from, &found);
    } else if (chart && role == CHART_HOME) {
        chart_add_entities(chart, link->from, &found);
    } else if (chart && (role == CHART_FILE || role == CHART_TEMPLATE)) {
        add_paths_around(chart, link->from, &found);
    }
    entities_normalize(&found);
    return found;
}

static bool has_losses_inside(Chart *chart) {
    const Charts all = chart_with_subcharts(chart);
    VEC_EACH (member, &all) {
        if (chart_has_losses(*member)) {
            return true;
        }
    }
    return false;
}

void chart_add_touched_sources(Linker *linker, const Link *link, Entities *found) {
    const ChartReach *reach = reach_of(linker, link->chart->layout);
    switch (link->chart->role) {
    case CHART_READ:
        found->count = 0; // A word that the author changed can break only with a key.
        VEC_EACH (chart, &reach->keys) {
            add_reads_of_lost_keys(*chart, found);
        }
        break;
    case CHART_KEY:
    case CHART_SECTION:
        VEC_EACH (chart, &reach->reads) {
            if (charts_contain(&reach->globals, *chart) || has_losses_inside(*chart)) {
                add_given_keys(*chart, found);
            }
        }
        break;
    case CHART_CALL:
        VEC_EACH (chart, &reach->defines) {
            add_calls_around(*chart, found);
        }
        break;
    case CHART_FILE:
    case CHART_TEMPLATE:
        VEC_EACH (chart, &reach->files) {
            add_paths_around(*chart, link->from, found);
        }
        break;
    case CHART_UNSEEN:
        found->count = 0;
        VEC_EACH (chart, &reach->keys) {
            add_unseen_sources(*chart, link, found);
        }
        break;
    case CHART_VARIABLE:
        add_uses_of_lost_variables(linker, link, found);
        break;
    default:
        break;
    }
}
