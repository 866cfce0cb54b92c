#include "validate/new_references.h"

#include "links/units.h"
#include "model/renames.h"
#include "support/names.h"
#include "support/path.h"
#include "validate/inferred.h"
#include "validate/neighbours.h"
#include "validate/suggest.h"
#include "validate/undeployed.h"

/* In the instance's unit, or failing one, in its folder. A snippet has only its file. */
static bool lies_beside(Validation *validation, const Instance *instance, const Entity *other) {
    if (instance->unit) {
        return unit_holds(validation->linker, instance->unit, other, HEAD);
    }
    return other->file == instance->entity->file ||
           (str_equal(entity_folder(other), entity_folder(instance->entity)) &&
            !instance_is_snippet(validation, instance));
}

static bool lookup_is_closed(Validation *validation, const Instance *instance) {
    VEC_EACH (container, &instance->binding->search.containers) {
        if (!lies_beside(validation, instance, *container)) {
            return false;
        }
    }
    return instance->binding->search.containers.count > 0;
}

/* A copy that kept its original's name is not used by those who named the original. */
static bool has_referrers(Validation *validation, const Instance *instance, const Entity *target) {
    const Link *link = instance->rule->link;
    View view = {.linker = validation->linker, .revision = HEAD};
    const Entities referrers = view_referrers(&view, link, target);
    VEC_EACH (referrer, &referrers) {
        const bool meant_another =
            !entity_counterpart(target) && entity_is_in(*referrer, BASE) &&
            link_binding(validation->linker, link, *referrer, BASE, NULL)->state == BINDING_HOLDS;
        if (!meant_another) {
            return true;
        }
    }
    return false;
}

static bool mentions_in_unknown_field(Validation *validation, ModelFile *file, const Entity *target,
                                      Str name) {
    const FileSyntax *syntax = model_syntax(validation->model, file);
    const Node *own = file == target->file ? syntax->nodes[target->node] : NULL;
    for (uint32_t i = 0; i < syntax->tree.node_count; i++) {
        const Node *node = syntax->nodes[i];
        const size_t at = name_find(node_text(node), name, 0);
        const bool is_own = own && node_holds(own, node);
        if (at != STR_NOT_FOUND && !is_own &&
            !part_is_known(validation, file, i, (Span){at, at + name.length})) {
            return true;
        }
    }
    return false;
}

/* Something may use it in a way that no rule knows. */
static bool is_mentioned(Validation *validation, const Entity *target, Str name) {
    const ModelFiles files = model_files_naming(validation->model, name, NULL, NULL);
    VEC_EACH (file, &files) {
        if ((*file)->skip || mentions_in_unknown_field(validation, *file, target, name)) {
            return true;
        }
    }
    return false;
}

/* A unit may hold a whole cluster, where something is added with every other change. */
static bool is_added_in_next_folder(const Entity *reference, const Entity *target) {
    const Str first = entity_folder(reference);
    const Str second = entity_folder(target);
    return (!entity_counterpart(target) || entity_is_renamed(target)) &&
           (str_equal(first, second) || str_equal(path_folder(first), second) ||
            str_equal(first, path_folder(second)));
}

/* "rclone" and "rclone-secret". */
static bool differ_by_last_word(Str left, Str right) {
    const Str shorter = left.length < right.length ? left : right;
    const Str longer = left.length < right.length ? right : left;
    return shorter.length && str_starts(longer, shorter) && str_find_last(longer, '-') == shorter.length;
}

/* The unused definitions beside the reference. */
typedef struct Unused {
    Entities misspelt;               /* by the reference */
    const Entity *shorter_or_longer; /* by one word, which is no slip but worth a guess */
    bool has_added;                  /* one came with it, under another name */
} Unused;

static Unused unused_beside(Validation *validation, const Instance *instance) {
    const AttributePair *pair = instance->rule->link->match.items;
    const Str wanted = field_text((Field){instance->entity, pair->from});
    const Entities all = *model_entities(validation->model, instance->rule->link->to);
    Unused unused = {0};
    VEC_EACH (target, &all) {
        const Str name = field_text((Field){*target, pair->to});
        const bool is_misspelt = name_is_slip(wanted, name);
        const bool is_near = differ_by_last_word(wanted, name);
        if (!(is_misspelt || is_near || is_added_in_next_folder(instance->entity, *target)) ||
            str_equal(name, wanted) || !is_of_wanted_kind(validation, instance, *target) ||
            !lies_beside(validation, instance, *target) || has_referrers(validation, instance, *target)) {
            continue;
        }
        if (is_misspelt) {
            VEC_PUSH(validation->arena, &unused.misspelt, *target);
        } else if (is_near) {
            unused.shorter_or_longer = *target;
        } else if (!is_mentioned(validation, *target, name)) {
            unused.has_added = true;
        }
    }
    return unused;
}

Signs new_reference_signs(Validation *validation, Instance *instance) {
    const Link *link = instance->rule->link;
    if (link->here.by_nature && lookup_is_closed(validation, instance)) {
        return SIGN_CLOSED_LOOKUP;
    }
    const Unused unused = link->here.by_near_miss ? unused_beside(validation, instance) : (Unused){0};
    if (unused.misspelt.count) {
        instance->suggested = unused.misspelt.count == 1 ? unused.misspelt.items[0] : NULL;
        return SIGN_SLIP;
    }
    instance->suggested = unused.shorter_or_longer;
    if (!neighbours_resolve(validation, instance)) {
        return sign_if(unused.has_added, SIGN_UNUSED_BESIDE);
    }
    // A user's `habit` asks for an error.
    return SIGN_NEIGHBOURS_RESOLVE | sign_if(!instance->rule->is_built_in, SIGN_CLOSED_LOOKUP);
}
