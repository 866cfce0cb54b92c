#include "language/load_units.h"

#include "language/load_build.h"

static void read_transforms(Loader *loader, UnitSpec *spec, const Spot *mapping, TransformKind kind) {
    const SpotList entries = loader_entries(loader, mapping);
    VEC_EACH (entry, &entries) {
        const Transform transform = {
            kind, loader_qualified_attribute(loader, entry->key, NULL),
            loader_string_attribute(loader, spec->root, entry, loader_text(loader, entry))};
        if (transform.target && transform.target->member.type.sort != SORT_STRING) {
            loader_fail(loader, entry->key, "a unit can change only strings");
        }
        VEC_PUSH(loader->arena, &spec->transforms, transform);
    }
}

static void require_unitless_links(Loader *loader, const Formula *formula, const Spot *at) {
    for (size_t i = 0; formula && i < formula->reads.count; i++) {
        const Member *step = formula->reads.items[i]->step;
        const Link *link =
            step->kind == MEMBER_LINK || step->kind == MEMBER_INVERSE ? step->definition : NULL;
        if (link && link->units != UNITS_IGNORE) {
            loader_fail(loader, at->written,
                        "'%.*s' depends on units; use a path, or a link with 'units: ignore'",
                        STR_ARG(step->name));
        }
    }
}

static const Formula *read_condition(Loader *loader, const UnitSpec *spec, const Spot *at) {
    const Formula *formula = loader_formula(loader, at, spec->root, FORMULA_CONDITION);
    require_unitless_links(loader, formula, at);
    return formula;
}

static TypeConditions read_type_conditions(Loader *loader, const Spot *mapping) {
    TypeConditions conditions = {0};
    const SpotList entries = loader_entries(loader, mapping);
    VEC_EACH (entry, &entries) {
        const Spot key = spot_of_key(entry);
        const EntityType *type = loader_type(loader, &key);
        if (type) {
            VEC_PUSH(loader->arena, &conditions,
                     (TypeCondition){type, loader_formula(loader, entry, type, FORMULA_CONDITION)});
        }
    }
    return conditions;
}

static const Attribute *read_attribute(Loader *loader, const UnitSpec *spec, const Spot *name) {
    return name ? loader_string_attribute(loader, spec->root, name, loader_text(loader, name)) : NULL;
}

static FolderFilter read_filter(Loader *loader, const UnitSpec *spec, const Spot *filter) {
    if (!filter || !loader_check_keys(loader, filter, "ignoreFile only except")) {
        return (FolderFilter){0};
    }
    return (FolderFilter){.ignore_file =
                              read_attribute(loader, spec, loader_get(loader, filter, "ignoreFile")),
                          .only = read_attribute(loader, spec, loader_get(loader, filter, "only")),
                          .except = read_attribute(loader, spec, loader_get(loader, filter, "except"))};
}

static void read_unit(Loader *loader, UnitSpec *spec, const Spot *entry) {
    const Spot *includes = loader_get(loader, entry, "includes");
    const Spot *adds = loader_get(loader, entry, "adds");
    spec->includes = loader_navigation(loader, includes, spec->root, &loader->rules->file_type->class);
    const Spot *amends = loader_get(loader, entry, "amends");
    spec->amends = loader_navigation(loader, amends, spec->root, &loader->rules->file_type->class);
    require_unitless_links(loader, spec->amends, amends);
    spec->adds = loader_navigation(loader, adds, spec->root, NULL);
    require_unitless_links(loader, spec->includes, includes);
    require_unitless_links(loader, spec->adds, adds);
    spec->outermost = read_condition(loader, spec, loader_get(loader, entry, "outermost"));
    spec->component = read_condition(loader, spec, loader_get(loader, entry, "component"));
    spec->open = read_condition(loader, spec, loader_get(loader, entry, "open"));
    spec->folders = read_condition(loader, spec, loader_get(loader, entry, "folders"));
    spec->subfolders = read_condition(loader, spec, loader_get(loader, entry, "subfolders"));
    read_transforms(loader, spec, loader_get(loader, entry, "sets"), TRANSFORM_SET);
    read_transforms(loader, spec, loader_get(loader, entry, "prefixes"), TRANSFORM_PREFIX);
    read_transforms(loader, spec, loader_get(loader, entry, "suffixes"), TRANSFORM_SUFFIX);
    spec->each_folder = read_attribute(loader, spec, loader_get(loader, entry, "eachFolder"));
    spec->filter = read_filter(loader, spec, loader_get(loader, entry, "filter"));
    spec->verbatim = read_type_conditions(loader, loader_get(loader, entry, "verbatim"));
    spec->late = read_type_conditions(loader, loader_get(loader, entry, "late"));
    spec->build = load_build(loader, spec->root, loader_get(loader, entry, "build"));
}

void load_units(Loader *loader) {
    const SpotList entries = loader_entries(loader, loader_get(loader, &loader->file->root, "units"));
    VEC_EACH (entry, &entries) {
        loader_check_keys(loader, entry,
                          "root includes sets prefixes suffixes adds outermost component open folders "
                          "subfolders eachFolder filter amends verbatim late build");
        UnitSpec spec = {.root = loader_type(loader, loader_require(loader, entry, "root"))};
        if (!spec.root) {
            return;
        }
        read_unit(loader, &spec, entry);
        VEC_PUSH(loader->arena, &loader->rules->units, spec);
    }
}
