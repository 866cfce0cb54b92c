#include "language/load_charts.h"

static Str required_text(Loader *loader, const Spot *mapping, const char *key) {
    return loader_text(loader, loader_require(loader, mapping, key));
}

static const EntityType *required_type(Loader *loader, const Spot *types, const char *key) {
    return loader_type(loader, loader_require(loader, types, key));
}

static void read_types(Loader *loader, ChartLayout *layout, const Spot *types) {
    if (!types || !loader_check_keys(loader, types, "root part values key template read call define")) {
        return;
    }
    layout->root = required_type(loader, types, "root");
    layout->subchart = required_type(loader, types, "part");
    layout->values = required_type(loader, types, "values");
    layout->key = required_type(loader, types, "key");
    layout->template = required_type(loader, types, "template");
    layout->read = required_type(loader, types, "read");
    layout->call = required_type(loader, types, "call");
    layout->define = required_type(loader, types, "define");
    if (!loader_ok(loader)) {
        return;
    }
    layout->root_name = loader_string_attribute(loader, layout->root, types, STR("name"));
    layout->is_library = loader_attribute(loader, layout->root, types->written, STR("library"));
    layout->subchart_name = loader_string_attribute(loader, layout->subchart, types, STR("name"));
    layout->use = loader_string_attribute(loader, layout->values, types, STR("use"));
    layout->key_name = loader_string_attribute(loader, layout->key, types, STR("name"));
}

static const ChartLayout *layout_of_link(Loader *loader, const Spot *name) {
    const Str pack = loader->file->pack;
    const Str id = str_format(loader->arena, "%.*s%s%.*s", STR_ARG(pack), pack.length ? "/" : "",
                              STR_ARG(loader_text(loader, name)));
    const Rule *rule = rules_find(loader->arena, loader->rules, id, NULL);
    if (!rule || !rule->link || !rule->link->chart) {
        loader_fail(loader, name->written, "expected a layout, or the name of an earlier link that has one");
        return NULL;
    }
    return rule->link->chart->layout;
}

static const ChartLayout *read_layout(Loader *loader, const Spot *spot) {
    if (spot->node->kind == NODE_SCALAR) {
        return layout_of_link(loader, spot);
    }
    ChartLayout *layout = ARENA_NEW(loader->arena, ChartLayout);
    if (!loader_check_keys(loader, spot,
                           "manifest defaults templates parts data shared loader files types "
                           "scopes source overrides under")) {
        return layout;
    }
    layout->manifest = required_text(loader, spot, "manifest");
    layout->defaults = required_text(loader, spot, "defaults");
    layout->templates = required_text(loader, spot, "templates");
    layout->subcharts = required_text(loader, spot, "parts");
    layout->values_object = required_text(loader, spot, "data");
    layout->global_key = required_text(loader, spot, "shared");
    layout->files_object = required_text(loader, spot, "loader");
    layout->subcharts_object = loader_text(loader, loader_get(loader, spot, "scopes"));
    layout->override_files = loader_texts(loader, loader_get(loader, spot, "files"));
    read_types(loader, layout, loader_require(loader, spot, "types"));
    if (loader_ok(loader)) {
        layout->source = loader_navigation(loader, loader_require(loader, spot, "source"), layout->subchart,
                                           &layout->root->class);
    }
    const Spot *overrides = loader_get(loader, spot, "overrides");
    if (overrides && loader_ok(loader)) {
        layout->overrides = loader_navigation(loader, overrides, layout->root, &layout->values->class);
    }
    const Spot *under = loader_get(loader, spot, "under");
    if (under && loader_ok(loader)) {
        layout->is_inner = loader_attribute(loader, layout->values, under->written, STR("inner"));
        layout->under = loader_navigation(loader, under, layout->values, &layout->key->class);
    }
    return layout;
}

static bool has_ends(const Link *link, const EntityType *from, const EntityType *to) {
    return link->from == from && link->to == to && link->match.count == 1;
}

static bool leads_to_charts(const Link *link, const ChartLayout *layout) {
    return link->within && link->within->root->type.class == &layout->root->class && !link->match.count;
}

static bool fits_role(const Loader *loader, const Link *link, const ChartSpec *spec) {
    const ChartLayout *layout = spec->layout;
    switch (spec->role) {
    case CHART_HOME:
        return link->to == layout->root && !link->rule->is_listed;
    case CHART_READ:
        return has_ends(link, layout->read, layout->key);
    case CHART_KEY:
    case CHART_SECTION:
        return has_ends(link, layout->key, layout->key);
    case CHART_CALL:
        return has_ends(link, layout->call, layout->define);
    case CHART_VARIABLE:
        return link->match.count == 1 && link->match.items[0].to->is_key;
    case CHART_INSTALL:
        return link->to == layout->root && leads_to_charts(link, layout) && !link->rule->is_listed;
    case CHART_UNSEEN:
        return link->to == layout->root && leads_to_charts(link, layout);
    case CHART_FILE:
    case CHART_TEMPLATE:
        return has_ends(link, link->from, loader->rules->file_type);
    default:
        return true;
    }
}

void load_chart_role(Loader *loader, Link *link, const Spot *chart) {
    if (!chart || !loader_check_keys(loader, chart, "layout role")) {
        return;
    }
    ChartSpec *spec = ARENA_NEW(loader->arena, ChartSpec);
    const Spot *layout = loader_require(loader, chart, "layout");
    const Spot *role = loader_require(loader, chart, "role");
    spec->layout = layout ? read_layout(loader, layout) : NULL;
    spec->role = (ChartRole)loader_choice(
        loader, role, "home read key section call file template output variable install unseen", 0);
    if (!spec->layout || !role || !loader_ok(loader)) {
        return;
    }
    if (!fits_role(loader, link, spec) || link->pointer || link->path.attribute || link->merges) {
        loader_fail(loader, role->written, "the link's ends and its match do not fit this role");
    }
    link->units = UNITS_IGNORE;
    link->chart = spec;
}
