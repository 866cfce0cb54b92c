#include "infer/renames.h"

#include "infer/claims.h"
#include "infer/entity_pairs.h"
#include "infer/usage.h"
#include "links/helm/renames.h"
#include "model/renames.h"
#include "support/names.h"

typedef struct Inference {
    Linker *linker;
    Model *model;
    Usage usage;
    Map siblings;
    Map leavers; /* the top-level entities of the base whose file has left its path, by name */
} Inference;

/* What the author did to the references. */
typedef struct References {
    bool one_went_along;        /* it was pointed from the old name to the new */
    bool one_went_elsewhere;    /* to another new name */
    bool new_name_is_in_use;    /* by a reference that the change added */
    bool needs_one_to_go_along; /* its content says too little */
} References;

static bool has_left_its_file(const Entity *old) {
    const SourceFile *file = old->file->source;
    return old == entity_top(old) && (!file->counterpart || !str_equal(file->path, file->counterpart->path));
}

/* A mount that also got a subPath, or the `needs` between two jobs that both gave way to others, shows
 * nothing. */
static bool only_changed_its_name(const Entity *reference) {
    size_t changes = 0;
    VEC_EACH (attribute, &reference->type->attributes) {
        changes +=
            !fields_agree((Field){entity_counterpart(reference), *attribute}, (Field){reference, *attribute});
    }
    const Entity *holder = reference->parent;
    while (holder->parent && !entity_is_renamed(holder)) {
        holder = holder->parent;
    }
    return changes <= 1 && !holder->parent;
}

static bool is_name_of_rival(const Rename *rename, Str name) {
    VEC_EACH (rival, &rename->siblings->open[HEAD]) {
        if (rival != rename->new &&str_equal(rival->name, name)) {
            return true;
        }
    }
    return false;
}

static References references_of(Inference *inference, const Rename *rename) {
    const Entity *new = rename->new->entity;
    const RenamedKeyReads reads = renamed_key_reads(inference->linker, new);
    if (reads.is_default) {
        // With another value it may have another meaning: `timeout: 30s` to `timeoutSeconds: 30`.
        return (References){.one_went_along =
                                reads.one_went_along && content_likeness(rename->old, rename->new) >= ALIKE,
                            .new_name_is_in_use = reads.new_name_is_read,
                            .needs_one_to_go_along = reads.default_says_little};
    }
    References references = {.new_name_is_in_use = usage_is_newly_named(&inference->usage, new),
                             .needs_one_to_go_along = new->type->confirms_renames};
    const Writings rewritten = usage_rewritten(&inference->usage, rename->old->entity);
    VEC_EACH (writing, &rewritten) {
        const bool has_new_name = str_equal(writing->name, rename->new->name);
        references.one_went_along |= has_new_name && only_changed_its_name(writing->reference);
        references.one_went_elsewhere |= !has_new_name && is_name_of_rival(rename, writing->name);
    }
    // "apps" gives way to "apps-helm" and "apps-plain", and the author uses both.
    const bool is_used = references.one_went_along || references.new_name_is_in_use;
    for (size_t i = 0; is_used && i < rename->siblings->open[HEAD].count; i++) {
        const Candidate *rival = &rename->siblings->open[HEAD].items[i];
        references.one_went_elsewhere |= !entity_counterpart(rival->entity) &&
                                         names_are_alike(rename->old->name, rival->name) &&
                                         usage_is_newly_named(&inference->usage, rival->entity);
    }
    return references;
}

/* One application's folder goes and another's comes. Their boilerplate is the same but for the name, so
 *     kind: Kustomization, name: wiki   ->   kind: Kustomization, name: forum
 * is the same thing only if the HelmRelease "wiki" became "forum" too, and is otherwise as it was. */
static bool moved_unchanged_with_namesakes(Inference *inference, const Rename *rename) {
    const Entities *namesakes = map_get(&inference->leavers, rename->old->name);
    bool has_own_values = false;
    VEC_EACH (old, namesakes) {
        const Entity *new = entity_counterpart(*old);
        if (new && !entity_is_renamed(new)) {
            continue;
        }
        if (!new || !str_equal(entity_name(new), rename->new->name)) {
            return false;
        }
        const Rename other = rename_among_siblings(inference->model, &inference->siblings, new);
        if (!rename_is_all_that_changed(&other)) {
            return false;
        }
        has_own_values |= rename_own_values(&other) == OWN_VALUES_KEPT;
    }
    return has_own_values;
}

/* Any two of its place, its content and a reference show it, and so does content that is all its own. */
static bool stayed_what_it_was(Inference *inference, const Rename *rename, References references) {
    const OwnValues own = rename_own_values(rename);
    const bool keeps_content = own != OWN_VALUES_LOST && content_likeness(rename->old, rename->new) >= ALIKE;
    if (has_left_its_file(rename->old->entity)) {
        return moved_unchanged_with_namesakes(inference, rename) ||
               (references.one_went_along && rename_is_all_that_changed(rename));
    }
    const bool keeps_place = have_same_neighbours(rename->old, rename->new);
    if (references.one_went_along) {
        return keeps_place || keeps_content;
    }
    if (own == OWN_VALUES_KEPT) {
        return (keeps_place && keeps_content) || rename_is_all_that_changed(rename);
    }
    return keeps_place && keeps_content && !references.needs_one_to_go_along;
}

/* NULL when nothing has one. */
static const char *other_claim(Inference *inference, const Rename *rename, References references) {
    if (references.one_went_elsewhere ||
        (!references.one_went_along && rename_has_rival(inference->model, rename))) {
        return "another name fits as well";
    }
    if (references.new_name_is_in_use && !references.one_went_along &&
        rename_own_values(rename) != OWN_VALUES_KEPT) {
        return "something new uses the new name";
    }
    if (usage_is_newly_named(&inference->usage, rename->old->entity) ||
        old_name_is_written_anew(inference->model, rename)) {
        return "something new uses the old name";
    }
    return rename_meets_namesake(inference->model, rename) ? "another definition beside it had that name"
                                                           : NULL;
}

static Str doubt_about(Inference *inference, const Entity *new) {
    const Rename rename = rename_among_siblings(inference->model, &inference->siblings, new);
    const References references = references_of(inference, &rename);
    return str_from(stayed_what_it_was(inference, &rename, references)
                        ? other_claim(inference, &rename, references)
                        : "too little shows that it is the same thing under another name");
}

static Entities find_lost_names(Inference *inference) {
    Model *model = inference->model;
    Entities lost = {0};
    VEC_EACH (item, &model->changed[BASE]) {
        const Entity *old = *item;
        if (!old->parent || !type_name_attribute(old->type)) {
            continue;
        }
        if (has_left_its_file(old)) {
            Entities *namesakes = MAP_ENSURE(model->arena, &inference->leavers, entity_name(old), Entities);
            VEC_PUSH(model->arena, namesakes, old);
        }
        if (entity_counterpart(old) ? entity_is_renamed(old) : entity_counterpart(old->parent) != NULL) {
            VEC_PUSH(model->arena, &lost, old);
        }
    }
    return lost;
}

void infer_renames(Linker *linker, Intents *intents) {
    Model *model = linker->model;
    Inference inference = {.linker = linker, .model = model};
    const Entities lost = find_lost_names(&inference);
    inference.usage = lost.count ? usage_gather(model) : (Usage){0};
    VEC_EACH (old, &lost) {
        const Entity *new = entity_counterpart(*old);
        Intent intent = {.kind = INTENT_REMOVED, .path = (*old)->file->source->path, .entity = (*old)->index};
        if (new) {
            intent.kind = INTENT_RENAMED;
            intent.new_text = entity_name(new);
            intent.doubt = doubt_about(&inference, new);
        }
        VEC_PUSH(model->arena, intents, intent);
    }
}
