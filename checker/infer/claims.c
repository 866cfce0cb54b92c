#include "infer/claims.h"

#include "infer/entity_pairs.h"
#include "model/folders.h"
#include "model/renames.h"
#include "support/names.h"
#include "support/path.h"

/* A rival that is this much less alike is none. */
static const double CLEAR_LEAD = 0.15;
enum { MOST_RIVALS = 2000 };

/* `rival` could be `subject` too, as `chosen` is taken to be. */
static bool is_second_candidate(const Candidate *subject, const Candidate *chosen, const Candidate *rival) {
    const double lead = content_likeness(subject, chosen) - content_likeness(subject, rival);
    if (rival == chosen || content_likeness(subject, rival) < ALIKE ||
        name_is_closer(subject->name, chosen->name, rival->name)) {
        return false;
    }
    const bool is_copy = content_likeness(subject, chosen) >= 1;
    return entity_counterpart(rival->entity) || is_copy ? lead <= 0 : lead < CLEAR_LEAD;
}

static bool has_second_candidate(const Candidate *subject, const Candidate *chosen,
                                 const Candidates *others) {
    for (size_t i = 0; i < others->count && i < MOST_RIVALS; i++) {
        if (is_second_candidate(subject, chosen, &others->items[i])) {
            return true;
        }
    }
    return false;
}

/* A Deployment "pond" becomes "pond-edge", and a new file beside it has "pond-origin". */
static bool has_rival_in_next_file(const Model *model, const Candidate *old, const Candidate *new) {
    const Entity *entity = new->entity;
    Arena scratch = {0};
    Entities added = {0};
    for (size_t i = 0; !entity->parent->parent && i < model->changed_files[HEAD].count; i++) {
        const Entity *file = file_entity(model->changed_files[HEAD].items[i]);
        if (!entity_counterpart(file) && str_equal(entity_folder(file), entity_folder(entity))) {
            entity_add_children(&scratch, file, entity->type, &added);
        }
    }
    bool has_rival = false;
    for (size_t i = 0; !has_rival && i < added.count && i < MOST_RIVALS; i++) {
        const Entity *other = added.items[i];
        if (!entity_counterpart(other) && entity_kind_hash(other) == entity_kind_hash(entity) &&
            names_are_alike(old->name, entity_name(other))) {
            has_rival =
                is_second_candidate(old, new, candidates_describe(&scratch, &(Entities){&other, 1, 1}).items);
        }
    }
    arena_free(&scratch);
    return has_rival;
}

/* Its parent is one of several with one key, and left its place among them. A chart's dependency on "base" as
 * "reader" goes, and one on "base" as "agent" comes further down. */
static bool parent_changed_places(const Entity *entity) {
    const Entity *parent = entity->parent;
    if (!parent->parent || !type_name_attribute(parent->type)) {
        return false;
    }
    const Entity *old = entity_counterpart(parent);
    const ModelFile *file = parent->file;
    size_t seen = 0;
    for (uint32_t i = parent->parent->index + 1; i < parent->parent->end && seen++ < MOST_RIVALS;
         i = file->entities.items[i]->end) {
        const Entity *twin = file->entities.items[i];
        const Entity *old_twin = twin->type == parent->type ? entity_counterpart(twin) : NULL;
        const bool was_passed = old_twin && old_twin->file == old->file &&
                                (twin->index < parent->index) != (old_twin->index < old->index);
        if (was_passed && entities_share_key(twin, parent)) {
            return true;
        }
    }
    return false;
}

bool rename_has_rival(Model *model, const Rename *rename) {
    const Siblings *siblings = rename->siblings;
    // Comparing each with all the others is what makes many renames dear.
    const bool has_rival_sibling = !rename_is_of_unique_content(rename) &&
                                   (has_second_candidate(rename->old, rename->new, &siblings->open[HEAD]) ||
                                    has_second_candidate(rename->new, rename->old, &siblings->open[BASE]));
    return has_rival_sibling || has_rival_in_next_file(model, rename->old, rename->new) ||
           parent_changed_places(rename->new->entity);
}

/* `named` is the renamed entity in either revision, and `now` in the head. */
static bool has_namesake_beside(Model *model, const Entity *named, const Entity *now) {
    const Attribute *name = type_name_attribute(named->type);
    VEC_EACH (item, model_lookup(model, name, field_value((Field){named, name}))) {
        const Entity *other = *item;
        if (other != named && entity_is_in(other, BASE) && entities_share_key(other, named) &&
            str_equal(entity_folder(other), entity_folder(now))) {
            return true;
        }
    }
    return false;
}

bool rename_meets_namesake(Model *model, const Rename *rename) {
    const Entity *old = rename->old->entity;
    const Entity *new = rename->new->entity;
    if (new != entity_top(new)) {
        return false;
    }
    // When oak/ loses its claim "data" and elm/ gains "data-fast", that may be a copy of elm's own "data".
    const bool has_left_folder = !str_equal(entity_folder(old), entity_folder(new));
    return has_namesake_beside(model, new, new) || (has_left_folder && has_namesake_beside(model, old, new));
}

bool old_name_is_written_anew(Model *model, const Rename *rename) {
    const Entity *new = rename->new->entity;
    const bool can_tell = new == entity_top(new) && name_is_distinctive(rename->old->name);
    const SourceFiles files = can_tell ? files_below(model, entity_folder(new), HEAD) : (SourceFiles){0};
    VEC_EACH (source, &files) {
        const bool is_added_beside =
            !(*source)->counterpart && str_equal(path_folder((*source)->path), entity_folder(new));
        const ModelFile *file = is_added_beside ? model_listed_file(model, HEAD, (*source)->path) : NULL;
        for (size_t i = 1; file && i < file->entities.count; i = file->entities.items[i]->end) {
            const Entity *added = file->entities.items[i];
            if (added->type == new->type && node_has_value(model_node(model, added), rename->old->name)) {
                return true;
            }
        }
    }
    return false;
}
