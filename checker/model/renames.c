#include "model/renames.h"

#include "evidence/weigh.h"
#include "model/likeness.h"
#include "model/usage.h"
#include "support/names.h"
#include "support/path.h"

/* Only the name differs, or next to nothing else. */
static const double UNCHANGED = 0.9;
/* A rival that is this much less alike is none. */
static const double CLEAR_LEAD = 0.15;
enum { TELLING_ENOUGH = 2, MOST_RIVALS = 2000 };

/* The entities of one kind under one parent. */
typedef struct Siblings {
    Candidates open[REVISIONS]; /* those that did not keep their key */
    Map positions[REVISIONS];   /* in `open`, by entity */
    Map common;                 /* the telling values of the others */
} Siblings;

typedef struct Renames {
    Usage usage;
    Map siblings, signs;
    Map *leavers; /* top-level entities of the base whose file is gone, by name */
} Renames;

static Renames *renames_of(Model *model) {
    if (!model->renames) {
        model->renames = ARENA_NEW(model->arena, Renames);
        model->renames->usage = usage_gather(model->arena, model);
    }
    return model->renames;
}

static Str name_of(const Entity *entity) {
    const Attribute *name = type_name_attribute(entity->type);
    return name ? field_text((Field){entity, name}) : STR_NONE;
}

bool entity_is_renamed(const Entity *entity) {
    const Attribute *name = type_name_attribute(entity->type);
    return name && entity_counterpart(entity) &&
           !fields_agree((Field){entity, name}, (Field){entity_counterpart(entity), name});
}

static void note_common_values(Arena *arena, Siblings *siblings, const Entity *survivor) {
    Arena scratch = {0};
    const Content content = entity_content(&scratch, survivor, STR_NONE, &(LastString){0});
    VEC_EACH (value, &content.telling) {
        map_add(arena, &siblings->common, KEY_OF(*value));
    }
    arena_free(&scratch);
}

static void describe_side(Arena *arena, Siblings *siblings, const Entity *member, Revision revision) {
    Entities all = {0};
    Entities open = {0};
    entity_add_children(arena, member->parent, member->type, &all);
    VEC_EACH (sibling, &all) {
        if (entity_kind_hash(*sibling) != entity_kind_hash(member)) {
            continue;
        }
        if (!entity_counterpart(*sibling) || entity_is_renamed(*sibling)) {
            *MAP_ENSURE(arena, &siblings->positions[revision], KEY_OF(*sibling), size_t) = open.count;
            VEC_PUSH(arena, &open, *sibling);
        } else if (revision == BASE) {
            note_common_values(arena, siblings, *sibling);
        }
    }
    siblings->open[revision] = candidates_describe(arena, &open);
    candidates_find_places(&siblings->open[revision]);
}

static const Siblings *siblings_of(Model *model, const Entity *entity) {
    const uintptr_t key[] = {(uintptr_t)entity->parent, (uintptr_t)entity_counterpart(entity)->parent,
                             (uintptr_t)entity_kind_hash(entity)};
    Siblings *siblings = MAP_ENSURE(model->arena, &renames_of(model)->siblings, KEY_OF(key), Siblings);
    if (!siblings->positions[HEAD].count) {
        describe_side(model->arena, siblings, entity_counterpart(entity), BASE);
        describe_side(model->arena, siblings, entity, HEAD);
    }
    return siblings;
}

/* NULL for one that kept its key. A new unit's copy may still take that for its past. */
static const Candidate *candidate_for(const Siblings *siblings, const Entity *entity, Revision revision) {
    const size_t *position = map_get(&siblings->positions[revision], KEY_OF(entity));
    return position ? &siblings->open[revision].items[*position] : NULL;
}

/* Of the values that told the old one from its siblings, how many the new one has. */
static Signs telling_signs(const Siblings *siblings, const Features *old, const Features *new) {
    size_t own = 0;
    size_t kept = 0;
    size_t next = 0;
    VEC_EACH (value, old) {
        while (next < new->count &&new->items[next] < *value) {
            next++;
        }
        if (!map_get(&siblings->common, KEY_OF(*value))) {
            own++;
            kept += next < new->count &&new->items[next] == *value;
        }
    }
    if (own < TELLING_ENOUGH) {
        return 0;
    }
    return kept * 2 < own ? SIGN_OTHER_CONTENT : sign_if(kept >= TELLING_ENOUGH, SIGN_DISTINCTIVE_CONTENT);
}

/* A rename may or may not take along the values that repeat the name, so the kinder reading counts. */
static Signs content_signs(const Siblings *siblings, const Candidate *old, const Candidate *new) {
    const Signs plain = telling_signs(siblings, &old->content.telling, &new->content.telling);
    const Signs nameless =
        telling_signs(siblings, &old->nameless_content.telling, &new->nameless_content.telling);
    return sign_if(content_likeness(old, new) >= ALIKE, SIGN_ALIKE) |
           ((plain | nameless) & SIGN_DISTINCTIVE_CONTENT) | (plain & nameless & SIGN_OTHER_CONTENT);
}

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

static bool has_left_its_file(const Entity *old) {
    const SourceFile *file = old->file->source;
    return !file->counterpart || !str_equal(file->path, file->counterpart->path);
}

static const Entities *leavers_named(Model *model, Str name) {
    Renames *renames = renames_of(model);
    if (!renames->leavers) {
        renames->leavers = ARENA_NEW(model->arena, Map);
        VEC_EACH (file, &model->changed_files[BASE]) {
            Entities top = {0};
            entity_add_children(model->arena, file_entity(*file), NULL, &top);
            VEC_EACH (old, &top) {
                if (has_left_its_file(*old) && name_of(*old).data) {
                    Entities *named = MAP_ENSURE(model->arena, renames->leavers, name_of(*old), Entities);
                    VEC_PUSH(model->arena, named, *old);
                }
            }
        }
    }
    return map_get(renames->leavers, name);
}

/* One application's folder goes and another's comes. Their boilerplate is the same but for the name, so
 *     kind: Kustomization, name: wiki   ->   kind: Kustomization, name: forum
 * is a rename only if the HelmRelease "wiki" became "forum" too, and is otherwise as it was. */
static Signs company_signs(Model *model, const Entity *entity) {
    const Entities *company = leavers_named(model, name_of(entity_counterpart(entity)));
    Signs signs = 0;
    for (size_t i = 0; company && i < company->count; i++) {
        const Entity *new = entity_counterpart(company->items[i]);
        if (new && !entity_is_renamed(new)) {
            continue;
        }
        if (!new || !str_equal(name_of(new), name_of(entity))) {
            return SIGN_OTHER_COMPANY;
        }
        const Siblings *siblings = siblings_of(model, new);
        const Candidate *before = candidate_for(siblings, company->items[i], BASE);
        const Candidate *after = candidate_for(siblings, new, HEAD);
        if (!before || !after || content_likeness(before, after) < UNCHANGED) {
            return SIGN_OTHER_COMPANY;
        }
        signs |= content_signs(siblings, before, after) & SIGN_DISTINCTIVE_CONTENT;
    }
    return signs;
}

static bool lies_in_renamed(const Entity *reference) {
    const Entity *holder = reference->parent;
    while (holder && holder->parent && !entity_is_renamed(holder)) {
        holder = holder->parent;
    }
    return holder && holder->parent;
}

/* One pair of jobs gives way to another, so the `needs` between them only seems to have moved. */
static bool all_lie_in_renamed(const Entities *references) {
    VEC_EACH (reference, references) {
        if (!lies_in_renamed(*reference)) {
            return false;
        }
    }
    return true;
}

static bool is_reworked(const Entity *reference) {
    size_t changes = 0;
    VEC_EACH (attribute, &reference->type->attributes) {
        const Field now = {reference, *attribute};
        changes += !fields_agree((Field){entity_counterpart(reference), *attribute}, now);
    }
    return changes > 1;
}

/* A mount that got a subPath with its new volume shows that the two volumes do not hold the same. */
static bool all_are_reworked(const Entities *references) {
    VEC_EACH (reference, references) {
        if (!entity_counterpart(*reference) || !is_reworked(*reference)) {
            return false;
        }
    }
    return references->count > 0;
}

/* The author has a second new name in use, as when "apps" gives way to "apps-helm" and "apps-plain". */
static bool has_rival_in_use(Model *model, const Entity *entity) {
    const Usage *usage = &renames_of(model)->usage;
    VEC_EACH (rival, &siblings_of(model, entity)->open[HEAD]) {
        if (!entity_counterpart(rival->entity) && usage_is_newly_named(usage, rival->entity) &&
            names_are_alike(name_of(entity_counterpart(entity)), rival->name)) {
            return true;
        }
    }
    return false;
}

static Signs usage_signs(Model *model, const Entity *entity) {
    const Usage *usage = &renames_of(model)->usage;
    const StrList destinations = usage_destinations(usage, entity_counterpart(entity));
    const bool moved_here = str_list_contains(&destinations, name_of(entity));
    if (destinations.count > (size_t)moved_here) {
        // References went to another name as well. That counts only if it is another sibling's.
        VEC_EACH (rival, &siblings_of(model, entity)->open[HEAD]) {
            if (rival->entity != entity && str_list_contains(&destinations, rival->name)) {
                return SIGN_SECOND_CANDIDATE;
            }
        }
    }
    if ((moved_here || usage_is_newly_named(usage, entity)) && has_rival_in_use(model, entity)) {
        return SIGN_SECOND_CANDIDATE;
    }
    const Entities movers = usage_movers(usage, entity_counterpart(entity));
    if (moved_here && all_are_reworked(&movers) &&
        !names_are_alike(name_of(entity_counterpart(entity)), name_of(entity))) {
        return SIGN_NAME_IN_USE;
    }
    return sign_if(moved_here, SIGN_MOVED_REFERENCES) |
           sign_if(moved_here && all_lie_in_renamed(&movers), SIGN_REFERRERS_RENAMED) |
           sign_if(usage_is_newly_named(usage, entity), SIGN_NAME_IN_USE);
}

bool folder_had_namesake(Model *model, const ModelFile *file, const Entity *entity) {
    const Attribute *name = type_name_attribute(entity->type);
    VEC_EACH (other, model_lookup(model, name, field_value((Field){entity, name}))) {
        if (*other != entity && entity_is_in(*other, BASE) && entities_share_key(*other, entity) &&
            str_equal(entity_folder(*other), path_folder(file->source->path))) {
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
            names_are_alike(old->name, name_of(other))) {
            has_rival =
                is_second_candidate(old, new, candidates_describe(&scratch, &(Entities){&other, 1, 1}).items);
        }
    }
    arena_free(&scratch);
    return has_rival;
}

/* Its parent is one of several with one key, and left its place among them. A chart's dependency on "base" as
 * "reader" goes, and one on "base" as "agent" comes further down. */
static bool has_shifted_twin_for_parent(const Entity *entity) {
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

static Signs gather_signs(Model *model, const Entity *entity) {
    const Siblings *siblings = siblings_of(model, entity);
    const Candidate *old = candidate_for(siblings, entity_counterpart(entity), BASE);
    const Candidate *new = candidate_for(siblings, entity, HEAD);
    if (!old || !new) {
        return SIGN_RENAMED;
    }
    const bool has_moved = !entity->parent->parent && has_left_its_file(entity_counterpart(entity));
    const bool has_like_name = names_are_alike(old->name, new->name);
    // When oak/ loses its claim "data" and elm/ gains "data-fast", that may be a copy of elm's own "data".
    const bool has_left_folder = has_moved && !str_equal(entity_folder(entity), entity_folder(old->entity));
    const bool may_be_copy = has_left_folder && folder_had_namesake(model, entity->file, old->entity);
    const bool has_rival = has_second_candidate(old, new, &siblings->open[HEAD]) ||
                           has_second_candidate(new, old, &siblings->open[BASE]) || may_be_copy ||
                           has_rival_in_next_file(model, old, new) ||
                           (!has_like_name && has_shifted_twin_for_parent(entity));
    const bool is_rebuilt = has_moved && content_likeness(old, new) < UNCHANGED;
    const bool keeps_place = stand_in_same_place(old, new) && (!has_moved || has_like_name);
    return SIGN_RENAMED | content_signs(siblings, old, new) | usage_signs(model, entity) |
           sign_if(keeps_place, SIGN_SAME_PLACE) | sign_if(has_like_name, SIGN_LIKE_NAME) |
           sign_if(has_moved, SIGN_OTHER_FILE) | sign_if(is_rebuilt, SIGN_REBUILT) |
           sign_if(names_have_same_words(old->name, new->name), SIGN_SAME_WORDS) |
           sign_if(has_rival, SIGN_SECOND_CANDIDATE) |
           sign_if(entity->type->confirms_renames, SIGN_UNCONFIRMED) |
           (has_moved ? company_signs(model, entity) : 0);
}

Signs rename_signs(Model *model, const Entity *entity) {
    if (model->is_stated || !entity->parent || entity_is_stand_in(entity) || !entity_is_renamed(entity)) {
        return 0;
    }
    // A copy was renamed where its name is written.
    const Entity *written = field_origin((Field){entity, type_name_attribute(entity->type)}).entity;
    if (entity->file->copy_number && !entity_is_stand_in(written) && entity_is_renamed(written)) {
        return rename_signs(model, written);
    }
    Signs *signs = MAP_ENSURE(model->arena, &renames_of(model)->signs, KEY_OF(entity), Signs);
    if (!*signs) {
        *signs = gather_signs(model, entity);
    }
    return *signs;
}

const Entity *thinly_renamed(Model *model, const Entity *entity) {
    while (entity && identity_is_sure(rename_signs(model, entity))) {
        entity = entity->parent;
    }
    return entity;
}

bool entity_is_successor(Model *model, const Entity *entity) {
    while (entity && identity_has_a_past(rename_signs(model, entity))) {
        entity = entity->parent;
    }
    return entity != NULL;
}
