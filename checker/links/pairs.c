#include "links/pairs.h"

#include "links/copies.h"
#include "links/deployed_value.h"

static bool has_affixes(const View *view, const Link *link, const Attribute *attribute) {
    VEC_EACH (spec, &view->linker->model->rules->units) {
        VEC_EACH (transform, &spec->transforms) {
            if (transform->target == attribute && transform->kind != TRANSFORM_SET) {
                return link->units != UNITS_IGNORE &&
                       (view->linker->copies || units_affixes(view->linker)->count);
            }
        }
    }
    return false;
}

/* Absent when the text does not have the affix. */
static Str strip_affix(Str text, const Affix *affix) {
    return text.length > affix->prefix.length + affix->suffix.length && str_starts(text, affix->prefix) &&
                   str_ends(text, affix->suffix)
               ? str_slice(text, affix->prefix.length, text.length - affix->suffix.length)
               : STR_NONE;
}

/* kustomize gives a prefix to `configMapRef: {name: cart}` too, but not to `value: http://cart`. */
static bool is_verbatim(const View *view, const Link *link, const Entity *source) {
    View own = {.linker = view->linker, .revision = view->revision, .unit = view->unit};
    VEC_EACH (spec, &view->linker->model->rules->units) {
        VEC_EACH (verbatim, &spec->verbatim) {
            if (verbatim->type == source->type && !link_reads_written(view, link, source) &&
                view_test(&own, link->rule, verbatim->when, source)) {
                return true;
            }
        }
    }
    return false;
}

/* Which of the affixes makes the two match; SIZE_MAX for none. */
static size_t matching_affix(const View *view, const Link *link, Field from, Field to,
                             const Affixes *affixes) {
    const Str text = field_text(from);
    for (size_t i = 0; text.data && field_text(to).data && i < affixes->count; i++) {
        const Affix *affix = &affixes->items[i];
        const Str name = field_text(affix->core.entity ? affix->core : to);
        const bool matches =
            i ? name.data && str_equal(strip_affix(text, affix), name) : fields_agree(from, to);
        if (matches && (affix->is_final || !is_verbatim(view, link, from.entity))) {
            return i;
        }
    }
    return SIZE_MAX;
}

static bool pair_matches(const View *view, const Link *link, Field from, Field to) {
    if (!has_affixes(view, link, to.attribute)) {
        return field_text(from).data && field_text(to).data && fields_agree(from, to);
    }
    const Affixes affixes = view_affixes(view, to);
    return matching_affix(view, link, from, to, &affixes) != SIZE_MAX;
}

/* A target that is included twice has two final names, and a reference keeps to its own. */
static Affix final_affix(const Affixes *affixes, const Affixes *old_affixes, size_t old_index) {
    size_t earlier = 0;
    for (size_t i = 0; old_index != SIZE_MAX && i < old_index; i++) {
        earlier += old_affixes->items[i].is_final;
    }
    Affix chosen = {0};
    VEC_EACH (affix, affixes) {
        if (affix->is_final) {
            chosen = *affix;
            if (!earlier--) {
                break;
            }
        }
    }
    return chosen;
}

Affix link_affix_between(const View *view, const Link *link, Field from, Field to) {
    if (!has_affixes(view, link, to.attribute)) {
        return (Affix){0};
    }
    const Affixes affixes = view_affixes(view, to);
    const size_t index = matching_affix(view, link, from, to, &affixes);
    if (index != SIZE_MAX) {
        return affixes.items[index];
    }
    const View base = {.linker = view->linker, .revision = BASE, .unit = view->unit};
    const Field old_from = {entity_counterpart(from.entity), from.attribute};
    const Field old_to = {entity_counterpart(to.entity), to.attribute};
    const Affixes old_affixes = old_from.entity && old_to.entity ? view_affixes(&base, old_to) : (Affixes){0};
    const size_t old_index =
        old_affixes.count ? matching_affix(&base, link, old_from, old_to, &old_affixes) : SIZE_MAX;
    if (is_verbatim(view, link, from.entity)) {
        return final_affix(&affixes, &old_affixes, old_index);
    }
    if (old_index == SIZE_MAX) {
        return (Affix){0};
    }
    return affixes.items[old_index < affixes.count ? old_index : affixes.count - 1];
}

static bool share_final_affix(const Affixes *left, const Affixes *right) {
    VEC_EACH (first, left) {
        VEC_EACH (second, right) {
            if (first->is_final && second->is_final && str_equal(first->prefix, second->prefix) &&
                str_equal(first->suffix, second->suffix)) {
                return true;
            }
        }
    }
    return false;
}

Entities link_targets_affixed_alike(const View *view, const Link *link, const Entity *source,
                                    Entities targets) {
    const Attribute *name = link->match.count ? link->match.items[0].to : NULL;
    if (targets.count < 2 || !name || link->is_beneath || !has_affixes(view, link, name)) {
        return targets;
    }
    const Affixes own = view_affixes(view, (Field){source, name});
    Entities alike = {0};
    VEC_EACH (target, &targets) {
        const Affixes affixes = view_affixes(view, (Field){*target, name});
        if (share_final_affix(&own, &affixes)) {
            VEC_PUSH(view->linker->arena, &alike, *target);
        }
    }
    return alike.count ? alike : targets;
}

static bool holds_source(const Inclusions *sources, const Inclusion *layer) {
    VEC_EACH (source, sources) {
        if (*source == layer || ((*source)->is_component && (*source)->outer == layer)) {
            return true;
        }
    }
    return false;
}

/* The source's layer among those that hold the target in this way, or NULL. */
static const Inclusion *layer_of_source(const Inclusions *sources, const Inclusion *target) {
    while (target && !holds_source(sources, target)) {
        target = target->outer;
    }
    return target;
}

static void add_settings(Arena *arena, const Inclusion *layer, const Attribute *attribute, Fields *settings) {
    VEC_EACH (transform, &layer->spec->transforms) {
        const Field setting = inclusion_setting(layer, transform);
        if (transform->kind == TRANSFORM_SET && transform->target == attribute && setting.entity) {
            VEC_PUSH(arena, settings, setting);
        }
    }
}

/* The target's own field, and those that set it before the source is applied. What a sibling layer does to
 * its own copy of a shared file does not count. */
static Fields settings_beneath(Arena *arena, const View *view, Field from, Field to) {
    Fields settings = {0};
    VEC_PUSH(arena, &settings, to);
    const Inclusions sources = view_inclusions(view, from.entity);
    const Inclusions targets = view_inclusions(view, to.entity);
    VEC_EACH (target, &targets) {
        const Inclusion *own = layer_of_source(&sources, *target);
        if (!own) {
            continue;
        }
        const bool sees_own = view_applies_late(view, from.entity) && !sources.items[0]->is_component;
        for (const Inclusion *layer = *target; layer != (sees_own ? own->outer : own); layer = layer->outer) {
            add_settings(arena, layer, to.attribute, &settings);
        }
    }
    return settings;
}

/* A patch may give any namespace that its target has had so far. */
static bool agrees_beneath(const View *view, Field from, Field to) {
    if (!field_text(from).data) {
        return true;
    }
    ARENA_ON_STACK(scratch);
    const Fields settings = settings_beneath(&scratch, view, from, to);
    bool agrees = !field_text(settings.items[settings.count - 1]).data;
    VEC_EACH (setting, &settings) {
        agrees |= field_reading(*setting)->origin == ORIGIN_UNKNOWN ||
                  str_equal(field_text(*setting), field_text(from));
    }
    arena_free(&scratch);
    return agrees;
}

Field link_leader_beneath(const View *view, Field from, Field to) {
    const Fields settings = settings_beneath(view->linker->arena, view, from, to);
    VEC_EACH (setting, &settings) {
        const Field old = {entity_counterpart(setting->entity), setting->attribute};
        if (old.entity && field_text(*setting).data && str_equal(field_text(old), field_text(from))) {
            return *setting;
        }
    }
    return settings.items[settings.count - 1];
}

/* A layer that moves a Service to another namespace rewrites the webhooks that name it, but no host. */
static bool layer_moved_target_away(const View *view, const Link *link, Field from, Field to) {
    const Field old = {entity_counterpart(to.entity), to.attribute};
    if (view->revision == BASE || link->units == UNITS_IGNORE || !old.entity ||
        field_reading(from)->origin != ORIGIN_WRITTEN) {
        return false;
    }
    const Str now = field_deployed_text(view->linker, to, HEAD);
    return now.data && !str_equal(now, field_text(from)) &&
           str_equal(field_deployed_text(view->linker, old, BASE), field_text(from)) &&
           is_verbatim(view, link, from.entity);
}

bool link_pair_agrees(const View *view, const Link *link, Field from, Field to) {
    if (field_text(from).data && fields_agree(from, to) && !layer_moved_target_away(view, link, from, to)) {
        return true;
    }
    if (link->is_beneath) {
        return agrees_beneath(view, from, to);
    }
    const bool uses_units = link->units != UNITS_IGNORE && from.attribute->member.type.sort == SORT_STRING;
    const Inclusions sources = uses_units ? view_inclusions(view, from.entity) : (Inclusions){0};
    const Inclusions targets = uses_units ? view_inclusions(view, to.entity) : (Inclusions){0};
    for (size_t i = 0; i < sources.count || i == 0; i++) {
        const Str left = inclusion_value(sources.count ? sources.items[i] : NULL, from);
        for (size_t j = 0; j < targets.count || j == 0; j++) {
            const Str right = inclusion_value(targets.count ? targets.items[j] : NULL, to);
            if (!left.data || !right.data || str_equal(left, right)) {
                return true;
            }
        }
    }
    return false;
}

bool link_values_match(const View *view, const Link *link, const Entity *source, const Entity *target) {
    VEC_EACH (pair, &link->match) {
        if (!pair_matches(view, link, (Field){source, pair->from}, (Field){target, pair->to})) {
            return false;
        }
    }
    VEC_EACH (pair, &link->agree) {
        if (!link_pair_agrees(view, link, (Field){source, pair->from}, (Field){target, pair->to})) {
            return false;
        }
    }
    return true;
}

static void add_with_text(Linker *linker, const Attribute *attribute, Str text, EntityLists *lists) {
    const EntityLists more = lists_with_value(linker, attribute, value_parse(text, SORT_STRING));
    VEC_EACH (list, &more) {
        VEC_PUSH(linker->arena, lists, *list);
    }
}

EntityLists link_targets_by_value(const View *view, const Link *link, const Entity *source) {
    const AttributePair *pair = link->match.items;
    const Field field = {source, pair->from};
    EntityLists lists = lists_with_value(view->linker, pair->to, field_value(field));
    if (!has_affixes(view, link, pair->to)) {
        return lists;
    }
    VEC_EACH (affix, units_affixes(view->linker)) {
        const Str bare = strip_affix(field_text(field), affix);
        if (bare.data) {
            add_with_text(view->linker, pair->to, bare, &lists);
        }
    }
    return lists;
}

EntityLists link_sources_by_value(const View *view, const Link *link, const Entity *target) {
    const AttributePair *pair = link->match.items;
    const Field field = {target, pair->to};
    EntityLists lists = lists_with_value(view->linker, pair->from, field_value(field));
    if (!has_affixes(view, link, pair->to) || !field_text(field).data) {
        return lists;
    }
    const Affixes affixes = view_affixes(view, field);
    for (size_t i = 1; i < affixes.count; i++) {
        add_with_text(view->linker, pair->from, affix_apply(view->linker->arena, &affixes.items[i], field),
                      &lists);
    }
    return lists;
}
