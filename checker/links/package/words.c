#include "links/package/words.h"

#include "evidence/weigh.h"
#include "links/package/needs.h"
#include "links/package/renames.h"
#include "links/package/supplies.h"
#include "links/package/templates.h"
#include "template/lexer.h"

/* All that one word reads. */
typedef struct Served {
    SlotUses uses;
    bool has_other_data; /* it is also looked up in something that is not the values */
} Served;

/* A library is never rendered alone, so what its words mean there tells little. */
static void add_uses(Served *served, const PackageReads *reads, const Entity *read) {
    const Linker *linker = reads->package->linker;
    const bool is_library = package_is_library(reads->package);
    const SlotUses *uses = map_get(&reads->by_word, KEY_OF(read));
    const Word *word = entity_word(linker, read);
    served->has_other_data |= !is_library && map_get(&reads->flow->trail.strays, KEY_OF(word));
    for (size_t i = 0; uses && i < uses->count; i++) {
        const SlotUse *use = &uses->items[i];
        if (!is_library && !use->slot) {
            served->has_other_data = true;
        } else if (use->slot && (!is_library || use->renamed || slot_declaration(use->slot))) {
            VEC_PUSH(linker->arena, &served->uses, *use);
        }
    }
}

/* Unless `follows_all`, only the packages count that have been followed already. */
static Served gather_uses(const Packages *homes, const Entity *read, bool follows_all) {
    Served served = {0};
    VEC_EACH (home, homes) {
        const Packages users = package_with_users(*home);
        VEC_EACH (user, &users) {
            if (follows_all || (*user)->reads) {
                add_uses(&served, package_reads(*user), read);
            }
        }
    }
    return served;
}

static bool is_troubled(const SlotUse *use) {
    return use->slot && (use->renamed || slot_is_lost(use->slot));
}

static bool has_trouble(const Served *served) {
    VEC_EACH (use, &served->uses) {
        if (is_troubled(use)) {
            return true;
        }
    }
    return false;
}

static bool serves_several(const Served *served) {
    VEC_EACH (use, &served->uses) {
        if (slot_declaring(use->slot) != slot_declaring(served->uses.items[0].slot)) {
            return true;
        }
    }
    return served->has_other_data;
}

static Entities only(Arena *arena, const Entity *entity) {
    return (Entities){(const Entity **)arena_copy(arena, (const void *)&entity, sizeof(Entity *)), 1, 1};
}

static bool is_any_condition(void *context, const Access *tested, bool is_else) {
    (void)context;
    (void)tested;
    (void)is_else;
    return true;
}

/* Whoever turns a feature on is to fill in what is empty or shown in a comment. Outside any condition, a read
 * through it stops the chart for everybody. */
static bool is_left_to_user(const SlotUse *use, const Entity *old, Need need) {
    if (need == NEED_SECTION && !guard_tests(use->access->guard, is_any_condition, NULL)) {
        return false;
    }
    return default_is_empty(use->slot->package->linker->model, old) ||
           slot_is_left_open(use->slot->parent, use->access->key);
}

/* Only the first key of a chain that is gone gives a finding. */
static Binding judge_loss(const SlotUse *use, const Entity *old) {
    Slot *parent = use->slot->parent;
    const Str name = use->access->key;
    const Need need = slot_is_lost(parent) || use->slot->is_set ? NEED_NONE : use_need(use);
    const bool is_free_entry = need == NEED_VALUE && slot_lies_in_free_map(use->slot);
    if (need == NEED_NONE || is_free_entry || is_left_to_user(use, old, need)) {
        return (Binding){0};
    }
    const Supply supply = slot_supply(parent, name);
    const bool stops_rendering = need == NEED_SECTION && supply == SUPPLY_NONE && !use->access->is_dead;
    return (Binding){.state = supply == SUPPLY_ALL ? BINDING_NONE : BINDING_DELETED,
                     .note = stops_rendering ? "the template reads a key inside it, and no override gives it"
                                             : NULL,
                     .signs = sign_if(stops_rendering, SIGN_HERE_BY_NATURE),
                     .lost = only(parent->package->linker->arena, old)};
}

static const char *hindrance_of(const Served *served, const SlotUse *use) {
    const Spelling spelling = use->access->word->spelling;
    const Str name = use->slot->name;
    if (serves_several(served)) {
        return "this line also reads other keys, which keep that name";
    }
    if (spelling == SPELLING_INDIRECT) {
        return "the key's name is not written here, but comes from an expression";
    }
    if (spelling == SPELLING_DOTTED && !template_is_identifier(name)) {
        return "the new name cannot follow a dot; read it with index";
    }
    const bool needs_escape =
        str_contains(name, STR("\"")) || str_contains(name, STR("\\")) || str_contains(name, STR("`"));
    return needs_escape ? "the new name would need an escape" : NULL;
}

static Binding judge_rename(const Served *served, const SlotUse *use) {
    const KeyRename *rename = slot_rename(use->slot);
    const bool is_guarded = use_need(use) == NEED_NONE;
    const bool is_sure = identity_is_sure(rename->signs) && !signs_have(rename->signs, SIGN_UNSTATED);
    const char *hindrance = hindrance_of(served, use);
    if (rename->is_kept && is_guarded) {
        return (Binding){0};
    }
    const Binding as_lost = judge_loss(use, entity_counterpart(use->renamed));
    const bool is_free_entry = slot_lies_in_free_map(use->slot) && !as_lost.state && is_guarded;
    if (rename->is_replaced || is_free_entry || (hindrance && !is_sure)) {
        return as_lost;
    }
    Arena *arena = use->slot->package->linker->arena;
    // A named template may well read a key that only some of its callers have.
    const bool is_harmless = is_guarded && serves_several(served);
    return (Binding){.state =
                         hindrance ? (is_harmless ? BINDING_DELETED : BINDING_DIVERGES) : BINDING_FOLLOWS,
                     .signs = rename->signs | as_lost.signs,
                     .note = hindrance,
                     .targets = hindrance ? (Entities){0} : only(arena, use->renamed),
                     .lost = only(arena, entity_counterpart(use->renamed))};
}

static bool can_follow(const SlotUse *use) {
    const Package *package = use->slot->package;
    const Entity *read = word_entity(package->linker, use->access->word);
    if (!read) {
        return false;
    }
    const Packages homes = packages_of_word(package->linker, package->layout, read, HEAD);
    const Served served = gather_uses(&homes, read, true);
    return !hindrance_of(&served, use);
}

bool slot_keeps_old_reads(const Slot *slot) {
    package_reads(slot->package);
    VEC_EACH (use, &slot->reads) {
        if (!use->renamed || can_follow(use)) {
            return false;
        }
    }
    return slot->reads.count > 0;
}

static int gravity_rank(const Binding *binding) {
    if (binding->state == BINDING_FOLLOWS || binding->state == BINDING_DIVERGES) {
        return 3;
    }
    return (binding->state == BINDING_DELETED) + signs_have(binding->signs, SIGN_HERE_BY_NATURE);
}

static Binding judge_uses(const Served *served) {
    Binding gravest = {0};
    VEC_EACH (use, &served->uses) {
        if (!is_troubled(use) || slot_is_shared(use->slot)) {
            continue;
        }
        const Binding binding = use->renamed ? judge_rename(served, use)
                                             : judge_loss(use, slot_declaration(slot_before(use->slot)));
        if (binding.state && gravity_rank(&binding) > gravity_rank(&gravest)) {
            gravest = binding;
        }
    }
    return gravest;
}

Binding read_binding(Linker *linker, const PackageLayout *layout, const Entity *read, Revision revision) {
    const Packages homes = packages_of_word(linker, layout, read, revision);
    Served served = gather_uses(&homes, read, false);
    if (revision == HEAD && has_trouble(&served)) {
        served = gather_uses(&homes, read, true);
        return judge_uses(&served);
    }
    Binding binding = {0};
    VEC_EACH (use, &served.uses) {
        const Entity *key = slot_declaration(use->slot);
        if (key && use->access->word->spelling != SPELLING_INDIRECT) {
            VEC_PUSH(linker->arena, &binding.targets, key);
            binding.state = BINDING_HOLDS;
        }
    }
    entities_normalize(&binding.targets);
    return binding;
}

static void add_word_of(const Package *package, const SlotUse *use, Entities *found) {
    const Entity *read = word_entity(package->linker, use->access->word);
    if (read) {
        VEC_PUSH(package->linker->arena, found, read);
    }
}

void add_troubled_reads(Package *package, Entities *found) {
    VEC_EACH (use, &package_reads(package)->uses) {
        if (is_troubled(use)) {
            add_word_of(package, use, found);
        }
    }
}

void add_reads_of(Package *package, const Entity *key, Entities *found) {
    VEC_EACH (use, &package_reads(package)->uses) {
        if (use->slot && slot_declaration(use->slot) == key) {
            add_word_of(package, use, found);
        }
    }
}
