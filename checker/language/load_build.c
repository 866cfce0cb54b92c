#include "language/load_build.h"

#include "language/build_spec.h"

/* A mapping of the rule file whose expressions start from `self`. After a mistake, `self` may be NULL. */
typedef struct Section {
    Loader *loader;
    const Spot *spot;
    const EntityType *self;
} Section;

static const Spot *setting(Section section, const char *key) {
    return section.self ? loader_get(section.loader, section.spot, key) : NULL;
}

static const Spot *required(Section section, const char *key) {
    return section.self ? loader_require(section.loader, section.spot, key) : NULL;
}

static Section about(Section section, const Formula *navigation) {
    section.self = navigation ? type_of_class(navigation->root->type.class) : NULL;
    return section;
}

static const Formula *navigation(Section section, const char *key, const EntityType *wanted) {
    const Formula *formula = loader_navigation(section.loader, required(section, key), section.self,
                                               wanted ? &wanted->class : NULL);
    return loader_ok(section.loader) ? formula : NULL;
}

static const Formula *condition(Section section, const char *key) {
    return loader_formula(section.loader, setting(section, key), section.self, FORMULA_CONDITION);
}

static const Attribute *attribute_named_by(Section section, const Spot *name) {
    return name ? loader_attribute(section.loader, section.self, name->written,
                                   loader_text(section.loader, name))
                : NULL;
}

/* One that the step expects under a name of its own choosing. */
static const Attribute *expected(Section section, const char *name) {
    return section.self
               ? loader_attribute(section.loader, section.self, section.spot->written, str_from(name))
               : NULL;
}

static const Query *read_path(Loader *loader, const Spot *text, bool is_single) {
    const Query *path = text ? loader_query(loader, text) : NULL;
    for (size_t i = 0; path && i < path->steps.count; i++) {
        const QueryStepKind kind = path->steps.items[i].kind;
        const bool fans_out = kind == QUERY_CHOICE || kind == QUERY_ITEMS || kind == QUERY_DESCEND;
        if (kind != QUERY_KEY && (is_single || !fans_out)) {
            loader_fail(loader, text->written, "this path takes only %s",
                        is_single ? "keys" : "keys, {a,b}, [] and **");
        }
    }
    if (path && !path->steps.count) {
        loader_fail(loader, text->written, "this path must lead into the document");
    }
    return path;
}

static Queries read_paths(Loader *loader, const Spot *list, bool are_single) {
    Queries paths = {0};
    const SpotList items = loader_items(loader, list);
    VEC_EACH (item, &items) {
        VEC_PUSH(loader->arena, &paths, read_path(loader, item, are_single));
    }
    return paths;
}

static GenerateStep read_generate(Section step) {
    Loader *loader = step.loader;
    GenerateStep generate = {.entries = navigation(step, "entries", NULL),
                             .merges = condition(step, "merges"),
                             .replaces = condition(step, "replaces"),
                             .into = read_path(loader, required(step, "into"), true)};
    const Section entry = about(step, generate.entries);
    generate.key = attribute_named_by(entry, required(entry, "key"));
    generate.value = attribute_named_by(entry, required(entry, "value"));
    generate.carries_if_unknown = attribute_named_by(step, setting(step, "carriesIfUnknown"));
    const SpotList carried = loader_items(loader, setting(step, "carries"));
    VEC_EACH (name, &carried) {
        VEC_PUSH(loader->arena, &generate.carries, attribute_named_by(step, name));
    }
    const SpotList fields = loader_entries(loader, required(step, "fields"));
    VEC_EACH (field, &fields) {
        const Spot path = spot_of_key(field);
        VEC_PUSH(loader->arena, &generate.fields,
                 (GeneratedField){read_path(loader, &path, true), attribute_named_by(step, field)});
    }
    return generate;
}

static PatchStep read_patch(Section step, const EntityType *documents) {
    PatchStep patch = {.targets = navigation(step, "targets", NULL),
                       .fragments = navigation(step, "fragments", documents),
                       .operations = navigation(step, "operations", NULL),
                       .renames = condition(step, "renames")};
    patch.name_at = patch.renames ? read_path(step.loader, required(step, "nameAt"), true) : NULL;
    const Section operation = about(step, patch.operations);
    patch.op = expected(operation, "op");
    patch.path = expected(operation, "path");
    patch.from = expected(operation, "from");
    return patch;
}

static Write read_write(Section field, const EntityType *documents) {
    Loader *loader = field.loader;
    loader_check_keys(loader, field.spot, "at key value when to pattern equals lead create");
    return (Write){.when = condition(field, "when"),
                   .to = condition((Section){loader, field.spot, documents}, "to"),
                   .at = read_paths(loader, required(field, "at"), false),
                   .key = attribute_named_by(field, setting(field, "key")),
                   .value = attribute_named_by(field, required(field, "value")),
                   .pattern = loader_pattern(loader, setting(field, "pattern")),
                   .equals = attribute_named_by(field, setting(field, "equals")),
                   .lead = loader_text(loader, setting(field, "lead")),
                   .creates = loader_flag(loader, setting(field, "create"), false)};
}

static WriteStep read_writes(Section step, const EntityType *documents) {
    Loader *loader = step.loader;
    WriteStep write = {.selects = loader_flag(loader, setting(step, "selects"), false),
                       .amended_by = attribute_named_by(step, setting(step, "amendedBy"))};
    const SpotList fields = loader_items(loader, required(step, "fields"));
    VEC_EACH (field, &fields) {
        VEC_PUSH(loader->arena, &write.writes, read_write((Section){loader, field, step.self}, documents));
    }
    return write;
}

static PartSpec part_of(Section section) {
    return (PartSpec){expected(section, "delimiter"), expected(section, "index")};
}

static CopyStep read_copy(Section step) {
    CopyStep copy = {.copies = navigation(step, "copies", NULL)};
    const Section one = about(step, copy.copies);
    copy.value = expected(one, "value");
    copy.source = navigation(one, "source", NULL);
    copy.source_path = expected(about(step, copy.source), "fieldPath");
    copy.source_part = part_of(about(step, copy.source));
    copy.destinations = navigation(one, "destinations", NULL);
    const Section destination = about(step, copy.destinations);
    copy.select = navigation(destination, "select", NULL);
    copy.reject = navigation(destination, "reject", NULL);
    copy.paths = navigation(destination, "paths", NULL);
    copy.path = expected(about(step, copy.paths), "path");
    copy.default_path = expected(destination, "fieldPath");
    copy.creates = expected(destination, "create");
    copy.destination_part = part_of(destination);
    return copy;
}

static SubstituteStep read_substitute(Section step, const EntityType *documents) {
    return (SubstituteStep){.pattern = loader_pattern(step.loader, required(step, "pattern")),
                            .key = attribute_named_by(step, required(step, "key")),
                            .value = attribute_named_by(step, setting(step, "value")),
                            .to = condition((Section){step.loader, step.spot, documents}, "to"),
                            .is_own = loader_flag(step.loader, setting(step, "own"), false)};
}

static const struct StepSyntax {
    const char *verb, *keys;
} STEPS[] = {
    [BUILD_GATHER] = {"gather", "gather files"},
    [BUILD_GENERATE] =
        {"generate",
         "generate fields entries into key value merges replaces carries unknown carriesIfUnknown"},
    [BUILD_PATCH] = {"patch", "patch targets fragments operations unknown renames nameAt"},
    [BUILD_TRANSFORM] = {"transform", "transform"},
    [BUILD_WRITE] = {"write", "write fields selects amendedBy"},
    [BUILD_COPY] = {"copy", "copy copies source destinations select reject paths"},
    [BUILD_SUBSTITUTE] = {"substitute", "substitute pattern key value to own"},
    [BUILD_OBSCURE] = {"obscure", "obscure to"},
};

static BuildStepKind kind_of(Section item) {
    for (size_t kind = 0; kind < COUNT_OF(STEPS); kind++) {
        if (setting(item, STEPS[kind].verb)) {
            return (BuildStepKind)kind;
        }
    }
    loader_fail(
        item.loader, item.spot->written,
        "a step needs one of gather, generate, patch, transform, write, copy, substitute and obscure");
    return BUILD_TRANSFORM;
}

static BuildStep read_step(Section item, const EntityType *documents) {
    BuildStep step = {.kind = kind_of(item)};
    if (!loader_check_keys(item.loader, item.spot, STEPS[step.kind].keys) || step.kind == BUILD_TRANSFORM) {
        return step;
    }
    step.each = navigation(item, STEPS[step.kind].verb, step.kind == BUILD_GENERATE ? documents : NULL);
    const Section each = about(item, step.each);
    step.unknown = condition(each, "unknown");
    switch (step.kind) {
    case BUILD_GATHER:
        step.files = navigation(each, "files", item.loader->rules->file_type);
        break;
    case BUILD_GENERATE:
        step.generate = read_generate(each);
        break;
    case BUILD_PATCH:
        step.patch = read_patch(each, documents);
        break;
    case BUILD_WRITE:
        step.write = read_writes(each, documents);
        break;
    case BUILD_COPY:
        step.copy = read_copy(each);
        break;
    case BUILD_SUBSTITUTE:
        step.substitute = read_substitute(each, documents);
        break;
    default:
        step.to = condition((Section){item.loader, item.spot, documents}, "to");
    }
    return step;
}

static Criteria read_criteria(Section build) {
    Loader *loader = build.loader;
    Criteria criteria = {0};
    const SpotList names = loader_items(loader, setting(build, "selectBy"));
    VEC_EACH (name, &names) {
        VEC_PUSH(loader->arena, &criteria.attributes, attribute_named_by(build, name));
    }
    const SpotList terms = loader_entries(loader, setting(build, "selectByTerms"));
    VEC_EACH (entry, &terms) {
        VEC_PUSH(loader->arena, &criteria.terms,
                 (TermCriterion){spot_key_text(entry), read_path(loader, entry, true)});
    }
    return criteria;
}

static MergeRules read_merge_rules(Section build) {
    Loader *loader = build.loader;
    MergeRules rules = {.keyed = condition(build, "keyed"),
                        .kept = read_paths(loader, setting(build, "keeps"), true)};
    const SpotList lists = loader_entries(loader, setting(build, "mergeKeys"));
    VEC_EACH (entry, &lists) {
        const Str name = spot_key_text(entry);
        const size_t dot = str_find_last(name, '.');
        MergeKey key = {.list = name, .keys = loader_texts(loader, entry)};
        if (dot != STR_NOT_FOUND) {
            key.parent = str_slice(name, 0, dot);
            key.list = str_skip(name, dot + 1);
        }
        VEC_PUSH(loader->arena, &rules.keyed_lists, key);
    }
    return rules;
}

const BuildSpec *load_build(Loader *loader, const EntityType *root, const Spot *build) {
    if (!build ||
        !loader_check_keys(loader, build, "documents selectBy selectByTerms mergeKeys keyed keeps steps")) {
        return NULL;
    }
    BuildSpec *spec = ARENA_NEW(loader->arena, BuildSpec);
    spec->documents = loader_type(loader, loader_require(loader, build, "documents"));
    if (!spec->documents) {
        return NULL;
    }
    spec->criteria = read_criteria((Section){loader, build, spec->documents});
    spec->merge = read_merge_rules((Section){loader, build, spec->documents});
    const SpotList steps = loader_items(loader, loader_require(loader, build, "steps"));
    VEC_EACH (item, &steps) {
        VEC_PUSH(loader->arena, &spec->steps, read_step((Section){loader, item, root}, spec->documents));
    }
    return loader_ok(loader) ? spec : NULL;
}
