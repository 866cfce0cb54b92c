#include "links/package/reads.h"

#include "links/package/templates.h"
#include "support/path.h"

/* `.Subcharts.cache` is the root of that part's templates. */
static bool is_root_of_part(const PackageReads *reads, const Access *access) {
    const Access *parent = access ? access->parent : NULL;
    return parent && parent->parent == reads->flow->trail.root &&
           str_equal(parent->key, reads->package->layout->scopes);
}

static SlotUse use_of(const PackageReads *reads, const Access *access) {
    SlotUse use = {0};
    const bool is_data = str_equal(access->key, reads->package->layout->data);
    if (access->parent == reads->flow->trail.root) {
        use.slot = is_data ? slot_root(reads->package) : NULL;
    } else if (is_root_of_part(reads, access)) {
        const SlotUse section = slot_follow(slot_root(reads->package), access->key);
        use = section.slot->part ? section : use;
    } else if (is_root_of_part(reads, access->parent)) {
        use.slot = is_data ? access_slot(reads, access->parent) : NULL;
    } else if (access->parent && access_slot(reads, access->parent)) {
        use = slot_follow(access_slot(reads, access->parent), access->key);
    }
    use.access = access;
    return use;
}

static void catch_up(PackageReads *reads) {
    const Accesses *accesses = &reads->flow->trail.accesses;
    while (reads->uses.count < accesses->count) {
        const SlotUse use = use_of(reads, accesses->items[reads->uses.count]);
        VEC_PUSH(reads->package->linker->arena, &reads->uses, use);
    }
}

static const Action *find_define(void *context, Str name) {
    const PackageReads *reads = context;
    const Actions defines = packages_find_defines(&reads->visible, name);
    return defines.count ? defines.items[0] : NULL;
}

static void add_texts_in(const PackageReads *reads, const Entity *key, Templates *texts) {
    Arena *arena = reads->package->linker->arena;
    Entities found = {0};
    entity_add_nested(arena, key, reads->package->layout->template, &found);
    VEC_EACH (entity, &found) {
        const Template *text = package_template_of(reads->package, *entity);
        VEC_PUSH(arena, texts, text);
    }
}

/* `.Files.Get "a.conf"` names one file, and `.Files.Glob "conf/a*"` several. */
static Templates files_named(const PackageReads *reads, Str glob) {
    Templates texts = {0};
    VEC_EACH (file, package_files(reads->package)) {
        const Str path = package_relative(reads->package, *file);
        const bool is_named =
            str_contains(glob, STR("/")) == str_contains(path, STR("/")) && glob_matches(glob, path);
        const Template *text = is_named ? package_template_in(reads->package, *file) : NULL;
        if (text) {
            VEC_PUSH(reads->package->linker->arena, &texts, text);
        }
    }
    return texts;
}

/* Whether a word anywhere may have to follow: the change loses a key or a named template, or there is no
 * change and the question is what would follow. */
static bool names_may_be_lost(const Package *package) {
    const Model *model = package->linker->model;
    VEC_EACH (old, &model->changed[BASE]) {
        if ((*old)->type == package->layout->key || (*old)->type == package->layout->define) {
            return true;
        }
    }
    return !model->changed[BASE].count;
}

/* The strings that other values give to a slot are templates too, and their words follow a rename. */
static void add_override_texts(PackageReads *reads, const Slot *slot, Templates *texts) {
    Package *package = reads->package;
    if (!reads->texts) {
        reads->texts = ARENA_NEW(package->linker->arena, Entities);
        const Entities overrides =
            names_may_be_lost(package) ? *package_overrides(package) : package_own_overrides(package);
        VEC_EACH (values, &overrides) {
            entity_add_nested(package->linker->arena, *values, package->layout->template, reads->texts);
        }
    }
    VEC_EACH (entity, reads->texts) {
        const Entity *key = entity_enclosing(*entity, package->layout->key);
        if (key && slot_holds(slot, slot_of_key(package, key).slot)) {
            const Template *text = package_template_of(package, *entity);
            VEC_PUSH(package->linker->arena, texts, text);
        }
    }
}

static Templates find_texts(void *context, const Access *access, Str argument) {
    PackageReads *reads = context;
    catch_up(reads);
    const Slot *slot = access_slot(reads, access);
    Templates texts = {0};
    if (slot && slot->parent) {
        if (slot->key) {
            add_texts_in(reads, slot->key, &texts);
        }
        add_override_texts(reads, slot, &texts);
    } else if (argument.data && access->parent &&
               str_equal(access->parent->key, reads->package->layout->loader)) {
        texts = files_named(reads, argument);
    }
    return texts;
}

/* A value that goes to a named template which is not here may well be given to tpl there. */
static void try_escaped_texts(PackageReads *reads) {
    const size_t count = reads->flow->trail.accesses.count;
    for (size_t i = 0; i < count; i++) {
        const Access *access = reads->flow->trail.accesses.items[i];
        const Templates texts = access->escapes ? find_texts(reads, access, STR_NONE) : (Templates){0};
        VEC_EACH (text, &texts) {
            flow_try(reads->flow, &(*text)->body);
        }
    }
}

static void follow_templates(PackageReads *reads) {
    const PackageTemplates *templates = package_templates(reads->package);
    VEC_EACH (template, &templates->rendered) {
        flow_render(reads->flow, *template);
    }
    VEC_EACH (template, &templates->partials) {
        flow_try(reads->flow, &(*template)->body);
    }
    VEC_EACH (define, &templates->defines) {
        flow_try(reads->flow, &(*define)->body);
    }
    try_escaped_texts(reads);
    catch_up(reads);
}

static void note_use(PackageReads *reads, const SlotUse *use) {
    Linker *linker = reads->package->linker;
    const Access *access = use->access;
    Slot *slot = access->parent ? use->slot : slot_root(reads->package);
    const Entity *word = word_entity(linker, access->word);
    // The last word of `.Subcharts.cache.Values` leads to the section, but does not name it.
    if (word && !is_root_of_part(reads, access->parent)) {
        SlotUses *uses = MAP_ENSURE(linker->arena, &reads->by_word, KEY_OF(word), SlotUses);
        VEC_PUSH(linker->arena, uses, *use);
    }
    if (slot) {
        VEC_PUSH(linker->arena, &slot->reads, *use);
        slot->is_read |= !access->is_dead;
        slot->is_whole |= access->is_whole;
        slot->escapes |= access->escapes;
        slot->is_set |= access->is_set;
        slot->is_read_unseen |= use->renamed && !word;
    }
}

/* A dependency's condition reads a key, though no template does. */
static void note_conditions(Package *package) {
    const PackageLayout *layout = package->layout;
    VEC_EACH (part, package_parts(package)) {
        Entities keys = {0};
        if (part->key) {
            entity_add_nested(package->linker->arena, part->key->parent, layout->key, &keys);
        }
        VEC_EACH (key, &keys) {
            Slot *slot = *key == part->key ? NULL : slot_of_key(package, *key).slot;
            if (slot) {
                slot->is_read = true;
            }
        }
    }
}

const PackageReads *package_reads(Package *package) {
    Arena *arena = package->linker->arena;
    if (package->reads) {
        return package->reads;
    }
    PackageReads *reads = package->reads = ARENA_NEW(arena, PackageReads);
    reads->package = package;
    reads->visible = package_with_parts(package);
    reads->flow = flow_new(arena, package->layout->data, (FlowSources){reads, find_define, find_texts});
    follow_templates(reads);
    VEC_EACH (use, &reads->uses) {
        note_use(reads, use);
    }
    note_conditions(package);
    reads->is_partial = !flow_is_complete(reads->flow) || package_templates(package)->is_incomplete;
    return reads;
}

static bool is_unseen_part(const Slot *slot) {
    return slot->part && !slot->part->package;
}

bool slot_lies_in_free_map(Slot *slot) {
    package_reads(slot->package);
    for (const Slot *above = slot->parent; above && above->parent; above = above->parent) {
        if (above->is_whole || is_unseen_part(above)) {
            return true;
        }
    }
    Slot *inner = slot_inner(slot);
    return inner && slot_lies_in_free_map(inner);
}

bool slot_may_be_read_loosely(const Slot *slot) {
    return slot->parent && map_get(&package_reads(slot->package)->flow->trail.loose_keys, slot->name);
}

/* Nearly every chart with a library hands it the root. That excuses only a key that has a default. */
static bool may_be_read_unseen(const Slot *slot) {
    const Slot *above = slot;
    for (; above->parent; above = above->parent) {
        if (above->escapes || above->is_whole) {
            return true;
        }
    }
    return slot->reads.count || package_reads(slot->package)->is_partial || slot_may_be_read_loosely(slot) ||
           ((above->escapes || above->is_whole) && (slot->key || !slot->parent));
}

Readership slot_readership(Slot *slot) {
    if (slot_lies_in_free_map(slot) || slot->is_read || slot->part) {
        return READ_SURELY;
    }
    Slot *inner = slot_inner(slot);
    const Readership inside = inner ? slot_readership(inner) : READ_BY_NONE;
    return inside == READ_BY_NONE && may_be_read_unseen(slot) ? READ_PERHAPS : inside;
}
