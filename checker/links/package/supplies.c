#include "links/package/supplies.h"

#include "model/span.h"
#include "support/text.h"

bool slot_is_shared(Slot *slot) {
    Slot *inner = slot_inner(slot);
    return str_equal(slot_top(slot)->name, slot->package->layout->shared) || (inner && slot_is_shared(inner));
}

static bool has_use(const PackageLayout *layout, const Entity *values, const char *use) {
    return values && str_is(field_text((Field){values, layout->use}), use);
}

bool key_sets_value(const PackageLayout *layout, const Entity *key) {
    return has_use(layout, entity_enclosing(key, layout->values), "sets");
}

static bool leads_to(Slot *slot, const Slot *wanted) {
    while (slot && slot != wanted) {
        slot = slot_inner(slot);
    }
    return slot != NULL;
}

static bool gives_key(Package *user, const Entity *values, const Slot *parent, Str name) {
    const PackageLayout *layout = user->layout;
    Entities keys = {0};
    entity_add_nested(user->linker->arena, values, layout->key, &keys);
    VEC_EACH (key, &keys) {
        if (str_equal(field_text((Field){*key, layout->key_name}), name)) {
            const Slot *slot = slot_of_key(user, *key).slot;
            if (slot && leads_to(slot->parent, parent)) {
                return true;
            }
        }
    }
    return false;
}

static bool defaults_give_key(Package *user, const Slot *parent, Str name) {
    const Entities documents = package_defaults(user);
    VEC_EACH (values, &documents) {
        if (gives_key(user, *values, parent, name)) {
            return true;
        }
    }
    return false;
}

static Supply overrides_supply(Package *user, const Slot *parent, Str name) {
    size_t all = 0;
    size_t giving = 0;
    bool imports = false; // What a package takes from a part may be any key.
    VEC_EACH (values, package_overrides(user)) {
        imports |= has_use(user->layout, *values, "imports");
        if (has_use(user->layout, *values, "sets")) {
            all++;
            giving += gives_key(user, *values, parent, name);
        }
    }
    if (!giving) {
        return imports ? SUPPLY_SOME : SUPPLY_NONE;
    }
    return giving == all ? SUPPLY_ALL : SUPPLY_SOME;
}

Supply slot_supply(Slot *parent, Str name) {
    const Slot *top = slot_top(parent);
    if (top->part && !top->part->package) {
        return SUPPLY_ALL;
    }
    const Packages users = package_with_users(parent->package);
    Supply best = SUPPLY_NONE;
    VEC_EACH (user, &users) {
        const Supply supply =
            defaults_give_key(*user, parent, name) ? SUPPLY_ALL : overrides_supply(*user, parent, name);
        best = supply > best ? supply : best;
    }
    return best;
}

static size_t indentation(Str line) {
    size_t count = 0;
    while (count < line.length && line.data[count] == ' ') {
        count++;
    }
    return count;
}

static bool comments_out(Str line, Str name) {
    while (str_starts(line, STR("#"))) {
        line = str_trim(str_skip(line, 1));
    }
    return str_starts(line, name) && str_starts(str_skip(line, name.length), STR(":"));
}

/* Looks from `start` to the first key that is indented less than `depth`. */
static bool section_has_comment(Str text, size_t start, size_t depth, Str name) {
    for (; start < text.length; start = text_next_line(text, start)) {
        const Str line = text_line_at(text, start);
        const Str content = str_trim(line);
        if (str_starts(content, STR("#"))) {
            if (comments_out(content, name)) {
                return true;
            }
        } else if (content.length && indentation(line) < depth) {
            break;
        }
    }
    return false;
}

bool slot_is_left_open(Slot *parent, Str name) {
    Model *model = parent->package->linker->model;
    if (!parent->key) {
        const Entities documents = package_defaults(parent->package);
        return documents.count && section_has_comment(documents.items[0]->file->source->bytes, 0, 0, name);
    }
    const Str text = model_syntax(model, parent->key->file)->tree.text;
    const size_t start = field_span(model, (Field){parent->key, parent->package->layout->key_name}).start;
    const bool is_empty = parent->key->end == parent->key->index + 1;
    return is_empty || section_has_comment(text, text_next_line(text, start),
                                           indentation(text_line_at(text, start)) + 1, name);
}
