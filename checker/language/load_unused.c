#include "language/load_unused.h"

static EntityFilter read_filter(Loader *loader, const Spot *item, const EntityType *type) {
    const Spot *namespace = loader_get(loader, item, "namespace");
    return (EntityFilter){
        type, loader_formula(loader, loader_get(loader, item, "when"), type, FORMULA_CONDITION),
        loader_formula(loader, loader_get(loader, item, "where"), NULL, FORMULA_CONDITION | FORMULA_LOCAL),
        namespace ? loader_string_attribute(loader, type, namespace, loader_text(loader, namespace)) : NULL};
}

static EntityFilter read_neighbour(Loader *loader, const Spot *item) {
    const EntityType *type = item && loader_check_keys(loader, item, "type when where namespace")
                                 ? loader_type(loader, loader_require(loader, item, "type"))
                                 : NULL;
    return type ? read_filter(loader, item, type) : (EntityFilter){0};
}

static void read_neighbours(Loader *loader, UnusedSpec *spec, const Spot *item) {
    spec->beside = read_neighbour(loader, loader_get(loader, item, "beside"));
    const SpotList readers = loader_items(loader, loader_get(loader, item, "unseen-readers"));
    VEC_EACH (reader, &readers) {
        VEC_PUSH(loader->arena, &spec->unseen_readers, read_neighbour(loader, reader));
    }
    const SpotList labels = loader_items(loader, loader_get(loader, item, "labels"));
    VEC_EACH (path, &labels) {
        VEC_PUSH(loader->arena, &spec->labels, loader_query(loader, path));
    }
    spec->except_namespaces = loader_pattern(loader, loader_get(loader, item, "except-namespaces"));
    spec->plain_labels = loader_pattern(loader, loader_get(loader, item, "plain-labels"));
}

void load_unused(Loader *loader, ThingSpec *thing, const Spot *list) {
    const SpotList items = loader_items(loader, list);
    VEC_EACH (item, &items) {
        loader_check_keys(loader, item,
                          "when where reason beside except-namespaces unseen-readers labels plain-labels "
                          "read-unnamed local listed-by");
        const Spot *listed_by = loader_get(loader, item, "listed-by");
        UnusedSpec spec = {.filter = read_filter(loader, item, thing->type),
                           .reason = loader_text(loader, loader_require(loader, item, "reason")),
                           .read_unnamed = loader_pattern(loader, loader_get(loader, item, "read-unnamed")),
                           .is_local = loader_flag(loader, loader_get(loader, item, "local"), false),
                           .listed_by = listed_by ? loader_type(loader, listed_by) : NULL};
        read_neighbours(loader, &spec, item);
        VEC_PUSH(loader->arena, &thing->unused, spec);
    }
}
