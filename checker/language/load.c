#include "language/load.h"

#include "language/load_constraints.h"
#include "language/load_definitions.h"
#include "language/load_files.h"
#include "language/load_links.h"
#include "language/load_places.h"
#include "language/load_provided.h"
#include "language/load_references.h"
#include "language/load_things.h"
#include "language/load_types.h"
#include "language/load_units.h"
#include "language/own_rules.h"
#include "language/pack_images.h"
#include "language/packs.h"
#include "support/disk.h"
#include "support/limits.h"
#include "support/path.h"
#include "support/text.h"
#include "yaml/image.h"

#define RULE_FILE_KEYS \
    "version requires placeholders readers templates programs provided folders references types extend " \
    "links units " \
    "definitions constraints things"
#define CONFIG_NAME ".knockon.yaml"

static Str image_of(Str bytes) {
    for (size_t i = 0; BUILTIN_PACKS[i].name; i++) {
        if (BUILTIN_PACKS[i].text.data == bytes.data) {
            return PACK_IMAGES[i];
        }
    }
    return STR_NONE;
}

static RuleFile *parse_file(Loader *loader, Str name, Str pack, Str bytes, const char *keys) {
    static const Node EMPTY = {.kind = NODE_MAPPING};
    RuleFile *file = loader->file = ARENA_NEW(loader->arena, RuleFile);
    *file = (RuleFile){.name = name, .pack = pack, .root = spot_root(&EMPTY)};
    if (!image_to_tree(loader->arena, image_of(bytes), bytes, &file->tree)) {
        error_set_at(loader->error, name, file->tree.text, file->tree.problem_offset, file->tree.problem);
    }
    VEC_EACH (document, &file->tree.documents) {
        if (!node_is_null(document->root) && file->root.node != &EMPTY) {
            loader_fail(loader, document->root, "a rule file holds one document");
        }
        file->root = node_is_null(document->root) ? file->root : spot_root(document->root);
    }
    const Spot *version = loader_get(loader, &file->root, "version");
    if (version && !str_is(loader_text(loader, version), "1")) {
        loader_fail(loader, version->written, "this release of knockon reads version 1");
    }
    loader_check_keys(loader, &file->root, keys);
    file->placeholders = loader_texts(loader, loader_get(loader, &file->root, "placeholders"));
    file->required = loader_texts(loader, loader_get(loader, &file->root, "requires"));
    return file;
}

static void add_named_packs(Loader *loader, RuleFile *naming, const Spot *list);

static bool has_pack(const Loader *loader, Str name) {
    VEC_EACH (file, &loader->files) {
        if (str_equal((*file)->pack, name)) {
            return true;
        }
    }
    return false;
}

static void add_pack(Loader *loader, const BuiltinPack *pack) {
    if (has_pack(loader, str_from(pack->name))) {
        return;
    }
    for (const BuiltinPack *part = pack; part->name && strcmp(part->name, pack->name) == 0; part++) {
        RuleFile *file = parse_file(loader, str_from(part->file), str_from(part->name), part->text,
                                    RULE_FILE_KEYS " expansions joins");
        add_named_packs(loader, file, loader_get(loader, &file->root, "requires"));
        VEC_PUSH(loader->arena, &loader->files, file);
    }
}

static void fail_unknown_pack(Loader *loader, const Spot *item, Str name) {
    Suggestion suggestion = {.wanted = name};
    for (const BuiltinPack *pack = BUILTIN_PACKS; pack->name; pack++) {
        suggestion_offer(&suggestion, str_from(pack->name));
    }
    loader_fail(loader, item->written, "unknown pack '%.*s'%.*s", STR_ARG(name),
                STR_ARG(suggestion_hint(loader->arena, &suggestion)));
}

static void add_named_packs(Loader *loader, RuleFile *naming, const Spot *list) {
    loader->file = naming;
    const SpotList items = loader_items(loader, list);
    VEC_EACH (item, &items) {
        loader->file = naming;
        const Str name = loader_text(loader, item);
        const BuiltinPack *pack = BUILTIN_PACKS;
        while (pack->name && !str_is(name, pack->name)) {
            pack++;
        }
        if (pack->name) {
            add_pack(loader, pack);
        } else {
            fail_unknown_pack(loader, item, name);
        }
    }
}

static void add_user_file(Loader *loader, RuleFile *file) {
    add_named_packs(loader, file, loader_get(loader, &file->root, "requires"));
    VEC_PUSH(loader->arena, &loader->files, file);
}

static Str read_from_head(Loader *loader, ChangeSet *set, SourceFile *file) {
    const SourceFiles only = {.items = &file, .count = 1};
    if (source_load(set, &only, false, loader->error) && file->problem.data) {
        error_set(loader->error, "%s: cannot use this rule file: %.*s",
                  text_printable(loader->arena, file->path).data, STR_ARG(file->problem));
    }
    return file->bytes;
}

static void add_rule_files(Loader *loader, ChangeSet *set, RuleFile *config) {
    Map added = {0};
    loader->file = config;
    const SpotList globs = loader_items(loader, loader_get(loader, &config->root, "rules"));
    VEC_EACH (item, &globs) {
        loader->file = config;
        Str glob = loader_text(loader, item);
        glob = str_starts(glob, STR("./")) ? str_skip(glob, 2) : glob;
        bool matched = false;
        VEC_EACH (source, &set->files[HEAD]) {
            const Str path = (*source)->path;
            if (!loader_ok(loader) || !path_is_yaml(path) || str_is(path, CONFIG_NAME) ||
                !glob_matches(glob, path)) {
                continue;
            }
            matched = true;
            if (map_add(loader->arena, &added, path)) {
                add_user_file(loader, parse_file(loader, path, STR(""), read_from_head(loader, set, *source),
                                                 RULE_FILE_KEYS));
            }
        }
        if (!matched) {
            loader_fail(loader, item->written, "no YAML file in the repository matches '%.*s'",
                        STR_ARG(glob));
        }
    }
}

static RuleFile *read_config(Loader *loader, ChangeSet *set, const char *name) {
    SourceFile *source = name ? NULL : source_find(&set->files[HEAD], STR(CONFIG_NAME));
    Str bytes = source ? read_from_head(loader, set, source) : STR("");
    if (name) {
        disk_read_named(loader->arena, name, LIMIT_FILE_BYTES, &bytes, loader->error);
    }
    return parse_file(loader, str_from(name ? name : CONFIG_NAME), STR(""), bytes,
                      RULE_FILE_KEYS " packs rules exclude include severity");
}

/* A part of a pack that says `joins: kustomize` uses that pack without turning it on. It comes after all
 * packs, or not at all. */
static void place_joining_parts(Loader *loader) {
    const size_t count = loader->files.count;
    VEC(RuleFile *) joining = {0};
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        RuleFile *file = loader->file = loader->files.items[i];
        const Str other = loader_text(loader, loader_get(loader, &file->root, "joins"));
        if (!other.data) {
            loader->files.items[kept++] = file;
        } else if (has_pack(loader, other)) {
            VEC_PUSH(loader->arena, &file->required, other);
            VEC_PUSH(loader->arena, &joining, file);
        }
    }
    loader->files.count = kept;
    VEC_EACH (file, &joining) {
        VEC_PUSH(loader->arena, &loader->files, *file);
    }
}

static void gather_files(Loader *loader, ChangeSet *set, RuleFile *config) {
    const Spot *packs = loader_get(loader, &config->root, "packs");
    for (const BuiltinPack *pack = BUILTIN_PACKS; pack->name; pack++) {
        if (strcmp(pack->name, COMMON_PACK) == 0) {
            add_pack(loader, pack); // first, so that the others' readers go before its own
        }
    }
    for (const BuiltinPack *pack = BUILTIN_PACKS; pack->name && !packs; pack++) {
        add_pack(loader, pack);
    }
    add_named_packs(loader, config, packs);
    place_joining_parts(loader);
    add_user_file(loader, config);
    add_rule_files(loader, set, config);
}

static bool belongs_to_unused_pack(const Loader *loader, Str id) {
    const Str pack = path_folder(id);
    if (has_pack(loader, pack)) {
        return false;
    }
    const BuiltinPack *builtin = BUILTIN_PACKS;
    while (builtin->name && !str_is(pack, builtin->name)) {
        builtin++;
    }
    return builtin->name != NULL;
}

static void load_settings(Loader *loader) {
    loader->rules->exclude = loader_texts(loader, loader_get(loader, &loader->file->root, "exclude"));
    loader->rules->files.include = loader_texts(loader, loader_get(loader, &loader->file->root, "include"));
    const SpotList entries = loader_entries(loader, loader_get(loader, &loader->file->root, "severity"));
    VEC_EACH (entry, &entries) {
        const Str id = spot_key_text(entry);
        Str hint = STR_NONE;
        Rule *rule = rules_find(loader->arena, loader->rules, id, &hint);
        if (rule) {
            rule->severity = (Severity)(loader_choice(loader, entry, "error warning off", -1) + 1);
        } else if (!belongs_to_unused_pack(loader, id)) {
            loader_fail(loader, entry->key, "unknown rule '%.*s'%.*s", STR_ARG(id), STR_ARG(hint));
        }
    }
}

/* The files that they stand for catch up with the phases that have run. */
static void load_references(Loader *loader) {
    const Str name = str_concat(loader->arena, loader->file->name, STR(" (its references, written out)"));
    const StrList texts = expand_references(loader);
    VEC_EACH (text, &texts) {
        RuleFile *file = parse_file(loader, name, STR(""), *text, RULE_FILE_KEYS);
        file->is_expansion = true;
        VEC_PUSH(loader->arena, &loader->files, file);
        load_type_names(loader);
        load_attributes(loader);
    }
}

static void on_each_file(Loader *loader, void (*phase)(Loader *)) {
    for (size_t i = 0; i < loader->files.count && loader_ok(loader); i++) {
        loader->file = loader->files.items[i];
        phase(loader);
    }
}

const RuleSet *rules_load(Arena *arena, ChangeSet *set, const char *config_name, Error *error) {
    Loader loader = {.arena = arena, .error = error, .rules = ARENA_NEW(arena, RuleSet)};
    RuleFile *config = read_config(&loader, set, config_name);
    gather_files(&loader, set, config);
    load_file_type(&loader);
    rules_add_own(arena, loader.rules);
    on_each_file(&loader, load_file_rules);
    on_each_file(&loader, load_type_names);
    on_each_file(&loader, load_attributes);
    on_each_file(&loader, load_references);
    on_each_file(&loader, load_nesting);
    close_nesting(&loader);
    on_each_file(&loader, load_definitions);
    on_each_file(&loader, load_derived_attributes);
    on_each_file(&loader, load_places);
    on_each_file(&loader, load_link_ends);
    on_each_file(&loader, load_links);
    on_each_file(&loader, load_units);
    on_each_file(&loader, load_provided);
    on_each_file(&loader, load_constraints);
    on_each_file(&loader, load_things);
    check_unused_definitions(&loader);
    loader.file = config;
    load_settings(&loader);
    return loader_ok(&loader) ? loader.rules : NULL;
}
