#include "language/load_things.h"

#include "language/load_unused.h"

#define THING_KEYS "type when kind kind-from aliases name namespace dotted minor made valid interface awaited"

static const Attribute *read_attribute(Loader *loader, const ThingSpec *spec, const Spot *at) {
    return at ? loader_attribute(loader, spec->type, at->node, loader_text(loader, at)) : NULL;
}

static void read_kind(Loader *loader, ThingSpec *spec, const Spot *item) {
    spec->kind = loader_text(loader, loader_get(loader, item, "kind"));
    spec->kind_from = read_attribute(loader, spec, loader_get(loader, item, "kind-from"));
    if (!spec->kind.length == !spec->kind_from) {
        loader_fail(loader, item->written, "a thing needs either 'kind' or 'kind-from'");
    }
    const SpotList aliases = loader_entries(loader, loader_get(loader, item, "aliases"));
    VEC_EACH (alias, &aliases) {
        VEC_PUSH(loader->arena, &spec->aliases,
                 (KindAlias){spot_key_text(alias), loader_text(loader, alias)});
    }
}

static void read_forms(Loader *loader, ThingSpec *spec, const Spot *list) {
    const SpotList items = loader_items(loader, list);
    VEC_EACH (item, &items) {
        if (!loader_check_keys(loader, item, "when pattern expected")) {
            return;
        }
        VEC_PUSH(loader->arena, &spec->forms,
                 (ValidName){
                     loader_formula(loader, loader_get(loader, item, "when"), spec->type, FORMULA_CONDITION),
                     loader_pattern(loader, loader_require(loader, item, "pattern")),
                     loader_text(loader, loader_require(loader, item, "expected"))});
    }
}

static void read_thing(Loader *loader, ThingSpec *spec, const Spot *item) {
    read_kind(loader, spec, item);
    spec->name = read_attribute(loader, spec, loader_require(loader, item, "name"));
    spec->namespace = read_attribute(loader, spec, loader_get(loader, item, "namespace"));
    spec->when = loader_formula(loader, loader_get(loader, item, "when"), spec->type, FORMULA_CONDITION);
    read_forms(loader, spec, loader_get(loader, item, "valid"));
    const SpotList awaited = loader_items(loader, loader_get(loader, item, "awaited"));
    VEC_EACH (path, &awaited) {
        VEC_PUSH(loader->arena, &spec->awaited, loader_query(loader, path));
    }
    spec->is_interface = loader_flag(loader, loader_get(loader, item, "interface"), false);
    spec->is_dotted = loader_flag(loader, loader_get(loader, item, "dotted"), false);
    spec->is_minor = loader_flag(loader, loader_get(loader, item, "minor"), false);
    spec->is_made = loader_flag(loader, loader_get(loader, item, "made"), false);
}

void load_things(Loader *loader) {
    const SpotList items = loader_items(loader, loader_get(loader, &loader->file->root, "things"));
    VEC_EACH (item, &items) {
        if (!loader_check_keys(loader, item, loader->file->pack.length ? THING_KEYS " unused" : THING_KEYS)) {
            return;
        }
        ThingSpec spec = {.type = loader_type(loader, loader_require(loader, item, "type"))};
        if (!spec.type) {
            return;
        }
        read_thing(loader, &spec, item);
        load_unused(loader, &spec, loader_get(loader, item, "unused"));
        VEC_PUSH(loader->arena, &loader->rules->things, spec);
    }
}
