#include "links/helm/call_binding.h"

#include "links/helm/reads.h"
#include "links/helm/templates.h"
#include "model/renames.h"
#include "proof/weigh.h"

static Entities defines_named(Chart *chart, Str name) {
    const Charts own = chart_with_subcharts(chart);
    Actions defines = charts_find_defines(&own, name);
    if (!defines.count) {
        const Charts installed = charts_installed_with(chart);
        defines = charts_find_defines(&installed, name);
    }
    Entities entities = {0};
    VEC_EACH (define, &defines) {
        const Entity *entity = word_entity(chart->linker, (*define)->name);
        if (entity) {
            VEC_PUSH(chart->linker->arena, &entities, entity);
        }
    }
    return entities;
}

/* By custom, "shop.labels" belongs to the chart "shop". */
static Str prefix_of(Str name) {
    return str_slice(name, 0, str_find(name, STR("."), 0));
}

static bool owns_prefix(Chart *chart, Str prefix) {
    VEC_EACH (define, &chart_templates(chart)->defines) {
        if (str_equal(prefix_of((*define)->name->text), prefix)) {
            return true;
        }
    }
    return str_equal(field_text((Field){chart->root, chart->layout->root_name}), prefix);
}

static Str call_name(const Entity *call) {
    return field_text((Field){call, type_name_attribute(call->type)});
}

bool chart_calls_outside(Chart *chart, Str prefix) {
    Entities calls = {0};
    if (chart) {
        chart_add_entities(chart, chart->layout->call, &calls);
    }
    VEC_EACH (call, &calls) {
        if (str_equal(prefix_of(call_name(*call)), prefix) && !defines_named(chart, call_name(*call)).count) {
            return true;
        }
    }
    return false;
}

static bool had_unseen_subchart(const Chart *chart, Str own_name) {
    Chart *old = chart_counterpart(chart);
    for (size_t i = 0; old && i < chart_subcharts(old)->count; i++) {
        const Subchart *subchart = &chart_subcharts(old)->items[i];
        if (!subchart->chart && str_equal(subchart->own_name, own_name)) {
            return true;
        }
    }
    return false;
}

/* What of the family cannot be read. */
typedef struct Unseen {
    bool has_subchart;
    bool has_likely_definer; /* a subchart that has the prefix for its name or is new, or a template that does
                              not parse */
    bool prefix_is_seen;     /* a chart that is here owns the prefix */
} Unseen;

static Unseen unseen_around(Chart *chart, Str prefix) {
    const Charts installed = charts_installed_with(chart);
    Unseen unseen = {0};
    VEC_EACH (member, &installed) {
        unseen.has_likely_definer |= chart_templates(*member)->is_incomplete;
        unseen.prefix_is_seen |= owns_prefix(*member, prefix);
        VEC_EACH (subchart, chart_subcharts(*member)) {
            unseen.has_subchart |= !subchart->chart;
            unseen.has_likely_definer |=
                !subchart->chart &&
                (str_equal(subchart->own_name, prefix) || !had_unseen_subchart(*member, subchart->own_name));
        }
    }
    return unseen;
}

/* Whether a subchart or a user of the chart that is not here may define the name. */
static bool may_be_defined_elsewhere(Chart *chart, Str name) {
    const Str prefix = prefix_of(name);
    const Unseen unseen = unseen_around(chart, prefix);
    if (unseen.has_likely_definer || (unseen.has_subchart && !unseen.prefix_is_seen)) {
        return true;
    }
    // A repository often publishes the library that its other charts fetch.
    const Charts likely = chart_with_likely_subcharts(chart);
    if (charts_find_defines(&likely, name).count) {
        return true;
    }
    return (unseen.has_subchart || !unseen.prefix_is_seen) &&
           chart_calls_outside(chart_counterpart(chart), prefix);
}

static bool is_conditional(const Chart *chart, const Entity *call) {
    const Word *word = entity_word(chart->linker, call);
    VEC_EACH (action, &word->template->actions) {
        if ((*action)->kind == ACTION_IF && (*action)->span.end <= word->span.start &&
            word->span.start < (*action)->end) {
            return true;
        }
    }
    return false;
}

typedef enum Liveness { NOT_A_TEMPLATE, UNUSED, RENDERED } Liveness;

static Liveness liveness_of(Chart *chart, const Entity *call) {
    chart_template_of(chart, call->parent);
    const Word *word = entity_word(chart->linker, call);
    const Charts parents = chart_with_parents(chart);
    Liveness liveness = NOT_A_TEMPLATE;
    for (size_t i = 0; word && i < parents.count && liveness != RENDERED; i++) {
        const Flow *flow = chart_reads(parents.items[i])->flow;
        const Actions *body = template_body_at(word->template, word->span.start);
        if (map_get(&flow->reached, KEY_OF(body))) {
            liveness = flow_renders(flow, body) || chart_is_library(chart) ? RENDERED : UNUSED;
        }
    }
    return liveness;
}

static void follow_define(Chart *chart, Binding *binding) {
    const Entity *define = entity_counterpart(binding->lost.items[0]);
    if (!define || !entity_is_renamed(define)) {
        return;
    }
    const Entities found = defines_named(chart, call_name(define));
    if (entities_contain(&found, define)) {
        binding->state = BINDING_FOLLOWS;
        binding->signs = rename_signs(chart->linker->model, define);
        VEC_PUSH(chart->linker->arena, &binding->targets, define);
    }
}

static Binding judge_missing(Chart *chart, const Entity *call) {
    const Str name = call_name(call);
    Chart *old = chart_counterpart(chart);
    Binding binding = {.state = BINDING_DELETED, .lost = old ? defines_named(old, name) : (Entities){0}};
    if (binding.lost.count) {
        follow_define(chart, &binding);
    } else if (entity_counterpart(call) && str_equal(call_name(entity_counterpart(call)), name)) {
        return (Binding){.state = BINDING_DANGLING};
    } else if (chart_is_library(chart) || entity_has_skipped_counterpart_file(call)) {
        return (Binding){0};
    } else {
        binding.state = BINDING_NEW;
    }
    const bool may_exist = may_be_defined_elsewhere(chart, name);
    if (may_exist && binding.state != BINDING_FOLLOWS) {
        return (Binding){0};
    }
    const Liveness liveness = liveness_of(chart, call);
    if (liveness == NOT_A_TEMPLATE) {
        return (Binding){0};
    }
    if (binding.state == BINDING_NEW) {
        chart_add_entities(chart, chart->layout->template, &binding.search.containers);
    }
    // A chart that renames its own copy of a library's template may mean the calls to go to the library.
    const bool may_be_copy =
        may_exist && !str_equal(prefix_of(name), prefix_of(call_name(binding.targets.items[0])));
    // `include "extra_config"` under a switch is how a chart lets a parent add something.
    const bool may_be_hook =
        binding.state == BINDING_NEW && !str_contains(name, STR(".")) && is_conditional(chart, call);
    binding.signs |= sign_if(liveness == RENDERED && !may_exist && !may_be_hook, SIGN_CLOSED_LOOKUP) |
                     sign_if(may_be_copy, SIGN_UNSTATED);
    return binding;
}

/* Values are given to a chart whether or not it ignores their file. */
static bool is_ignored(Chart *chart, const Entity *call) {
    return !entity_enclosing(call, chart->layout->values) && chart_ignores(chart, call->file);
}

Binding call_binding(Linker *linker, const ChartLayout *layout, const Entity *call, Revision revision) {
    const Charts homes = charts_of_word(linker, layout, call, revision);
    if (!homes.count || !call_name(call).data || is_ignored(homes.items[0], call)) {
        return (Binding){0};
    }
    const Entities defines = defines_named(homes.items[0], call_name(call));
    if (defines.count) {
        return (Binding){.state = BINDING_HOLDS, .targets = defines};
    }
    return revision == HEAD ? judge_missing(homes.items[0], call) : (Binding){.state = BINDING_DANGLING};
}

void add_calls_around(Chart *chart, Entities *found) {
    Arena *arena = chart->linker->arena;
    const Charts installed = charts_installed_with(chart);
    VEC_EACH (member, &installed) {
        chart_add_entities(*member, chart->layout->call, found);
        const ModelFiles others =
            model_files_mentioning(chart->linker->model, chart_files(*member), STR("include"));
        VEC_EACH (file, &others) {
            entity_add_nested(arena, file_entity(*file), chart->layout->call, found);
        }
        VEC_EACH (values, chart_overrides(*member)) {
            entity_add_nested(arena, *values, chart->layout->call, found);
        }
    }
}
