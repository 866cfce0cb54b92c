#include "links/successors.h"

#include "links/paths.h"
#include "model/match.h"
#include "model/renames.h"
#include "model/span.h"

/* A migration from "blue" to "green" names both, and must not follow when green takes over blue's file. */
static bool was_known_beside_source(Model *model, const Search *search, const Entity *target) {
    return !search->link->within && target == entity_top(target) && entity_is_renamed(target) &&
           folder_had_namesake(model, search->source->file, target);
}

/* An image that gets another name and another tag is another image, to which an override's tag means nothing.
 */
static bool is_replaced_outright(Model *model, const Link *link, const Entity *target) {
    const Attribute *name = link->match.count ? link->match.items[0].to : NULL;
    if (!name || name->is_key || name->owner != target->type || name->member.type.sort != SORT_STRING ||
        !entity_counterpart(target)) {
        return false;
    }
    const Field now = {target, name};
    const Str rest = field_text_after(model, now);
    const Str old_rest = field_text_after(model, (Field){entity_counterpart(target), name});
    return field_is_changed(now) && rest.length && old_rest.length && !str_equal(rest, old_rest);
}

static bool has_lost_target_inside(Linker *linker, const Link *link, const Entity *part, const Entity *old) {
    View base = {.linker = linker, .revision = BASE};
    const Entities targets = view_targets(&base, link, part);
    VEC_EACH (target, &targets) {
        if (entity_holds(old, *target) && !entity_counterpart(*target)) {
            return true;
        }
    }
    return false;
}

/* A Secret with a new name and without the key that the reference reads serves another purpose. */
static bool lacks_what_is_used(Linker *linker, const Entity *source, const Entity *target) {
    Entities parts = {0};
    entity_add_children(linker->arena, source, NULL, &parts);
    VEC_EACH (part, &parts) {
        if (entity_differs(*part)) {
            continue;
        }
        const Entity *old_part = entity_counterpart(*part);
        VEC_EACH (rule, &linker->model->rules->rules) {
            const Link *link = (*rule)->link;
            if (link && link->within && link->from == old_part->type &&
                has_lost_target_inside(linker, link, old_part, entity_counterpart(target))) {
                return true;
            }
        }
    }
    return false;
}

static void weigh_followed(Linker *linker, Binding *binding, const Entity *entity) {
    Model *model = linker->model;
    const Entity *renamed = thinly_renamed(model, entity);
    if (renamed) {
        binding->renamed = renamed;
        binding_weigh_identity(linker, binding, rename_signs(model, renamed));
    } else if (was_known_beside_source(model, &binding->search, entity)) {
        binding->renamed = entity;
        binding_weigh_identity(linker, binding, SIGN_RENAMED | SIGN_SECOND_CANDIDATE);
    } else if (entity_is_renamed(entity) && lacks_what_is_used(linker, binding->search.source, entity)) {
        binding->renamed = entity;
        binding_weigh_identity(linker, binding, SIGN_RENAMED | SIGN_OTHER_CONTENT);
    } else if (binding->search.link->is_beneath &&
               is_replaced_outright(model, binding->search.link, entity)) {
        binding_weigh_identity(linker, binding, SIGN_RENAMED | SIGN_OTHER_CONTENT);
    }
}

void weigh_successors(Linker *linker, Binding *binding, const Entities *followed) {
    const Link *link = binding->search.link;
    VEC_EACH (old, &binding->lost) {
        if (link->path.attribute && entity_counterpart(*old)) {
            binding_weigh_identity(linker, binding,
                                   path_link_move_signs(linker, link, binding->search.source, *old));
        }
    }
    for (size_t i = 0; i < followed->count && !binding->renamed; i++) {
        weigh_followed(linker, binding, followed->items[i]);
    }
}
