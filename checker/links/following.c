#include "links/following.h"

#include "links/path_moves.h"
#include "links/requirement.h"
#include "model/match.h"
#include "model/renames.h"
#include "model/span.h"

/* An image that gets another name and another tag is another image, to which an override's tag means nothing.
 */
static bool name_and_tag_changed(Model *model, const Link *link, const Entity *target) {
    const Attribute *name = link->match.count ? link->match.items[0].to : NULL;
    if (!link->is_beneath || !name || name->is_key || name->owner != target->type ||
        name->member.type.sort != SORT_STRING || !entity_counterpart(target)) {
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

/* A Secret with a new name and without the key that the reference reads would not restore it. */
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

/* A layer no longer gives the target its name, so the one that was written all along shows. Nobody chose
 * that, unless the layer only took back a prefix or a suffix. */
static bool name_override_was_removed(const Binding *binding) {
    const Search *search = &binding->search;
    Equations equations = {0};
    bool was_layered = false;
    VEC_EACH (old, &binding->lost) {
        was_layered |= (*old)->file->copy_number > 0;
    }
    if (was_layered && search->link->match.count && !search->link->is_beneath && !search->link->within) {
        link_equations(&search->view, search->link, search->source, binding->targets.items[0], &equations);
    }
    const Equation *name = equations.items;
    return equations.count && name->leader.entity && !field_is_changed(name->leader) &&
           !str_contains(field_text(name->follower), field_text(name->leader));
}

static bool answer_to_the_same(const Link *link, const Entity *left, const Entity *right) {
    VEC_EACH (pair, &link->match) {
        if (!fields_agree((Field){left, pair->to}, (Field){right, pair->to})) {
            return false;
        }
    }
    return true;
}

/* A pod now has two volumes of one name, so a mount that followed could get either. */
static bool sibling_has_new_name(Linker *linker, const Link *link, const Entity *target) {
    const Attribute *name = link->match.count ? link->match.items[0].to : NULL;
    if (!name || name->member.type.sort != SORT_STRING || !link->within || target == entity_top(target) ||
        !field_is_changed((Field){target, name})) {
        return false;
    }
    const void *const key[] = {link, target};
    bool *is_taken = map_get(&linker->taken_names, KEY_OF(key));
    if (is_taken) {
        return *is_taken;
    }
    is_taken = MAP_ENSURE(linker->arena, &linker->taken_names, KEY_OF(key), bool);
    Arena scratch = {0};
    Entities siblings = {0};
    entity_add_children(&scratch, target->parent, target->type, &siblings);
    VEC_EACH (sibling, &siblings) {
        *is_taken |= *sibling != target && answer_to_the_same(link, *sibling, target) &&
                     link_takes_target(&(View){.linker = linker, .revision = HEAD}, link, *sibling);
    }
    arena_free(&scratch);
    return *is_taken;
}

void weigh_following(Linker *linker, Binding *binding, const Entities *followed) {
    Model *model = linker->model;
    const Link *link = binding->search.link;
    Signs signs = sign_if(name_override_was_removed(binding), SIGN_GUESSED);
    VEC_EACH (old, &binding->lost) {
        if (link->path.attribute && entity_counterpart(*old)) {
            signs |= path_link_move_signs(linker, link, binding->search.source, *old);
        }
    }
    VEC_EACH (entity, followed) {
        const bool would_not_restore =
            sibling_has_new_name(linker, link, *entity) ||
            (entity_is_renamed(*entity) && lacks_what_is_used(linker, binding->search.source, *entity));
        const Entity *renamed =
            would_not_restore && entity_is_renamed(*entity) ? *entity : guessed_rename_around(model, *entity);
        binding->renamed = binding->renamed ? binding->renamed : renamed;
        signs |=
            sign_if(renamed || would_not_restore || name_and_tag_changed(model, link, *entity), SIGN_GUESSED);
    }
    binding_weigh_identity(linker, binding, signs);
}
