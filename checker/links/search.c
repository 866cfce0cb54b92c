#include "links/search.h"

#include "links/family.h"
#include "links/paths.h"
#include "links/selector.h"
#include "support/path.h"

/* A list this short is cheaper to read than to narrow down. */
enum { SHORT_LIST = 64 };

static bool has_affixes(const View *view, const Link *link, const Attribute *attribute) {
    return link->units != UNITS_IGNORE && attribute->member.type.sort == SORT_STRING &&
           units_affixes(view->linker)->count;
}

/* Absent when the text does not have the affix. */
static Str strip_affix(Str text, const Affix *affix) {
    return text.length > affix->prefix.length + affix->suffix.length && str_starts(text, affix->prefix) &&
                   str_ends(text, affix->suffix)
               ? str_slice(text, affix->prefix.length, text.length - affix->suffix.length)
               : STR_NONE;
}

size_t link_pair_affix(const View *view, const Link *link, Field from, Field to) {
    const Str text = field_text(from);
    const Str name = field_text(to);
    if (text.data && name.data && fields_agree(from, to)) {
        return 0;
    }
    if (!name.data || !has_affixes(view, link, to.attribute) || !str_contains(text, name)) {
        return SIZE_MAX;
    }
    const Affixes affixes = view_affixes(view, to);
    for (size_t i = 1; i < affixes.count; i++) {
        if (str_equal(strip_affix(text, &affixes.items[i]), name)) {
            return i;
        }
    }
    return SIZE_MAX;
}

bool link_pair_agrees(const View *view, const Link *link, Field from, Field to) {
    if (field_text(from).data && fields_agree(from, to)) {
        return true;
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

static bool values_match(const View *view, const Link *link, const Entity *source, const Entity *target) {
    VEC_EACH (pair, &link->match) {
        if (link_pair_affix(view, link, (Field){source, pair->from}, (Field){target, pair->to}) == SIZE_MAX) {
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

bool link_takes_target(const View *view, const Link *link, const Entity *target) {
    View own = {view->linker, view->revision, view->unit, NULL, false};
    return (!link->target || view_test(&own, link->rule, link->target, target)) &&
           !(link->within ? entity_is_fragment : entity_lies_in_fragment)(view->linker, target,
                                                                          view->revision);
}

static void append(Arena *arena, Entities *list, const Entities *more) {
    VEC_EACH (entity, more) {
        VEC_PUSH(arena, list, *entity);
    }
}

static Entities targets_by_value(const View *view, const Link *link, const Entity *source) {
    Model *model = view->linker->model;
    const AttributePair *pair = link->match.items;
    const Field field = {source, pair->from};
    const Entities *plain = model_lookup(model, pair->to, field_value(field));
    if (!has_affixes(view, link, pair->to)) {
        return *plain;
    }
    Entities found = {0};
    append(model->arena, &found, plain);
    VEC_EACH (affix, units_affixes(view->linker)) {
        append(
            model->arena, &found,
            model_lookup(model, pair->to, value_parse(strip_affix(field_text(field), affix), SORT_STRING)));
    }
    return found;
}

static Entities targets_inside(const View *view, const Link *link, const Entity *source,
                               const Entities *containers) {
    Arena *arena = view->linker->arena;
    Entities found = {0};
    VEC_EACH (item, containers) {
        const Entity *container = *item;
        const Entities indexed = link->match.count && container->end - container->index > SHORT_LIST
                                     ? targets_by_value(view, link, source)
                                     : (Entities){.count = SIZE_MAX};
        if (indexed.count > container->end - container->index) {
            entity_add_nested(arena, container, link->to, &found);
        } else {
            VEC_EACH (target, &indexed) {
                if (*target != container && entity_holds(container, *target)) {
                    VEC_PUSH(arena, &found, *target);
                }
            }
        }
        if (container->type == link->to) {
            VEC_PUSH(arena, &found, container);
        }
    }
    return found;
}

/* For a link with nothing to look its targets up by. */
static Entities every_target(const View *view, const Link *link) {
    Linker *linker = view->linker;
    const uintptr_t key[] = {(uintptr_t)link, view->revision};
    Entities *targets = map_get(&linker->indexes, KEY_OF(key));
    if (!targets) {
        targets = MAP_ENSURE(linker->arena, &linker->indexes, KEY_OF(key), Entities);
        VEC_EACH (target, model_entities(linker->model, link->to)) {
            if (entity_is_in(*target, view->revision) &&
                link_takes_target(&(View){.linker = linker, .revision = view->revision}, link, *target)) {
                VEC_PUSH(linker->arena, targets, *target);
            }
        }
    }
    return *targets;
}

static bool reference_is_known(const Link *link, const Entity *source) {
    VEC_EACH (pair, &link->match) {
        if (field_value((Field){source, pair->from}).kind == VALUE_UNDEFINED) {
            return false;
        }
    }
    return true;
}

static Entities containers_of(View *view, const Link *link, const Entity *source) {
    Entities containers = {0};
    const Entities named = view_entities(view, link->rule, link->within, source);
    VEC_EACH (container, &named) {
        file_ensure_read((*container)->file);
        // What a file that cannot be parsed defines is unknown.
        if ((*container)->file->skip) {
            return (Entities){0};
        }
        const Entities family = link->merges ? (Entities){container, 1, 1} : view_family(view, *container);
        append(view->linker->arena, &containers, &family);
    }
    return containers;
}

Matches link_search(View *view, const Link *link, const Entity *source) {
    Matches matches = {0};
    if (!reference_is_known(link, source) ||
        (link->when && !view_test(view, link->rule, link->when, source))) {
        return matches;
    }
    if (link->path.attribute) {
        const Entity *target = path_link_target(view->linker, link, source, view->revision, &matches.applies);
        append(view->linker->arena, &matches.all, &(Entities){&target, target != NULL, 1});
        return matches;
    }
    const Entities terms = link->select.term_key ? selector_terms(view, link, source) : (Entities){0};
    matches.containers = link->within ? containers_of(view, link, source) : matches.containers;
    matches.applies = (!link->within || matches.containers.count) &&
                      (!link->select.term_key || selector_is_known(link, &terms));
    const Entities candidates = !matches.applies    ? (Entities){0}
                                : link->within      ? targets_inside(view, link, source, &matches.containers)
                                : link->match.count ? targets_by_value(view, link, source)
                                : terms.count       ? selector_possible_targets(view, link, &terms)
                                                    : every_target(view, link);
    VEC_EACH (item, &candidates) {
        const Entity *target = *item;
        if (!entity_is_in(target, view->revision) || !values_match(view, link, source, target) ||
            !link_takes_target(view, link, target)) {
            continue;
        }
        const Entities labels = terms.count ? selector_labels(view, link, target) : terms;
        if (selector_matches(link, &terms, &labels)) {
            VEC_PUSH(view->linker->arena, &matches.all, target);
        }
    }
    entities_normalize(&matches.all);
    return matches;
}

/* The same file beats any folder, and the folder itself beats those below it. */
static size_t nearness(const Entity *left, const Entity *right) {
    const Str first = path_folder(left->file->source->path);
    const Str second = path_folder(right->file->source->path);
    return left->file == right->file ? SIZE_MAX
                                     : 1 + 2 * path_shared_depth(first, second) + str_equal(first, second);
}

static bool is_in_reach(const Link *link, const Entity *source, const Entity *target) {
    return link->reach == REACH_ANYWHERE || source->file == target->file ||
           (link->reach == REACH_FOLDER &&
            str_equal(path_folder(source->file->source->path), path_folder(target->file->source->path)));
}

static bool has_nearer_namesake(const View *view, const Entity *source, const Entity *target) {
    const Entity *resource = entity_top(source);
    const Attribute *name = type_name_attribute(resource->type);
    if (!name) {
        return false;
    }
    const size_t own = nearness(resource, target);
    VEC_EACH (other, model_lookup(view->linker->model, name, field_value((Field){resource, name}))) {
        if (entity_is_in(*other, view->revision) && entities_share_key(*other, resource) &&
            nearness(*other, target) > own &&
            !entity_lies_in_fragment(view->linker, *other, view->revision)) {
            return true;
        }
    }
    return false;
}

/* Of equally near targets, one that stands beside a copy of the referring resource serves that copy. */
static Entities without_copies(const View *view, const Entity *source, const Entities *targets) {
    Entities own = {0};
    for (size_t i = 0; targets->count > 1 && i < targets->count; i++) {
        if (!has_nearer_namesake(view, source, targets->items[i])) {
            VEC_PUSH(view->linker->arena, &own, targets->items[i]);
        }
    }
    return own.count ? own : *targets;
}

Entities link_narrow(const View *view, const Link *link, const Entity *source, const Entities *matches) {
    if (link->within || link->path.attribute) {
        return *matches;
    }
    Entities chosen = {0};
    VEC_EACH (target, matches) {
        if (view->unit && unit_holds(view->linker, view->unit, *target, view->revision)) {
            VEC_PUSH(view->linker->arena, &chosen, *target);
        }
    }
    if (chosen.count) {
        return chosen;
    }
    size_t best = 0;
    VEC_EACH (target, matches) {
        const size_t near = is_in_reach(link, source, *target) ? nearness(source, *target) : 0;
        chosen.count = near > best ? 0 : chosen.count;
        best = near > best ? near : best;
        if (near && near == best) {
            VEC_PUSH(view->linker->arena, &chosen, *target);
        }
    }
    return without_copies(view, source, &chosen);
}

bool link_is_weak_guess(const View *view, const Link *link, const Entity *source, const Entities *targets) {
    if (link->within || link->path.attribute) {
        return false;
    }
    VEC_EACH (target, targets) {
        if (view->unit && unit_holds(view->linker, view->unit, *target, view->revision)) {
            return false;
        }
        const bool is_apart = link->units == UNITS_EACH && view->unit &&
                              entity_has_units(view->linker, *target, view->revision);
        if (!is_apart && !has_nearer_namesake(view, source, *target)) {
            return false;
        }
    }
    return targets->count > 0;
}

static Entities sources_by_value(const View *view, const Link *link, const Entity *target) {
    Model *model = view->linker->model;
    const AttributePair *pair = link->match.items;
    const Field field = {target, pair->to};
    if (!has_affixes(view, link, pair->to) || !field_text(field).data) {
        return *model_lookup(model, pair->from, field_value(field));
    }
    Entities found = {0};
    const Affixes affixes = view_affixes(view, field);
    VEC_EACH (affix, &affixes) {
        const Str name = str_concat(model->arena, affix->prefix,
                                    str_concat(model->arena, field_text(field), affix->suffix));
        append(model->arena, &found, model_lookup(model, pair->from, value_parse(name, SORT_STRING)));
    }
    return found;
}

static Entities sources_around(const View *view, const Link *link, const Entity *target) {
    Backtrack walk = {.linker = view->linker, .revision = view->revision};
    for (const Entity *container = target; container; container = container->parent) {
        const Entities family = &container->type->class != link->within->root->type.class ? (Entities){0}
                                : link->merges ? (Entities){&container, 1, 1}
                                               : view_family(view, container);
        VEC_EACH (member, &family) {
            VEC_EACH (route, &link->within->results) {
                backtrack(&walk, *route, *member);
            }
        }
    }
    return walk.origins;
}

static Entities candidate_sources(const View *view, const Link *link, const Entity *target) {
    if (link->path.attribute) {
        return path_link_sources(view->linker, link, target);
    }
    // In a large file, the references of one value are fewer than all of those around the target.
    if (link->within &&
        !(link->match.count && target->file->entities.count > (size_t)SHORT_LIST * SHORT_LIST / 8)) {
        return sources_around(view, link, target);
    }
    return link->match.count       ? sources_by_value(view, link, target)
           : link->select.term_key ? selector_possible_sources(view, link, target)
                                   : *model_entities(view->linker->model, link->from);
}

static void add_matching_sources(const View *view, const Link *link, const Entity *target, Revision wanted,
                                 Entities *found) {
    const Entities candidates = candidate_sources(view, link, target);
    VEC_EACH (source, &candidates) {
        const Entity *kept = view->revision == wanted ? *source : (*source)->counterpart;
        if (kept && entity_is_in(*source, view->revision) && values_match(view, link, *source, target)) {
            VEC_PUSH(view->linker->arena, found, kept);
        }
    }
}

static Entities find_possible_sources(Linker *linker, const Link *link, const Entity *target,
                                      Revision revision) {
    Entities found = {0};
    add_matching_sources(&(View){.linker = linker, .revision = revision}, link, target, revision, &found);
    if (revision == HEAD && target->counterpart) {
        add_matching_sources(&(View){.linker = linker, .revision = BASE}, link, target->counterpart, HEAD,
                             &found);
    }
    entities_normalize(&found);
    return found;
}

static bool same_pairs(const AttributePairs *left, const AttributePairs *right) {
    return left->count == right->count &&
           (!left->count || memcmp(left->items, right->items, left->count * sizeof *left->items) == 0);
}

/* The first link that has the same sources for any target. Many differ only in their conditions. */
static const Link *first_alike(const RuleSet *rules, const Link *link) {
    for (size_t i = 0; link->match.count && !link->within && i < link->rule->index; i++) {
        const Link *other = rules->rules.items[i]->link;
        if (other && !other->within && same_pairs(&link->match, &other->match) &&
            same_pairs(&link->agree, &other->agree) &&
            (link->units == UNITS_IGNORE) == (other->units == UNITS_IGNORE)) {
            return other;
        }
    }
    return link;
}

Entities link_possible_sources(Linker *linker, const Link *link, const Entity *target, Revision revision) {
    const Link **alike = &linker->first_alike[link->rule->index];
    *alike = *alike ? *alike : first_alike(linker->model->rules, link);
    const uintptr_t key[] = {(uintptr_t)*alike, (uintptr_t)target, revision};
    const Entities *known = map_get(&linker->indexes, KEY_OF(key));
    if (known) {
        return *known;
    }
    const Entities found = find_possible_sources(linker, link, target, revision);
    if (found.count > SHORT_LIST) {
        *MAP_ENSURE(linker->arena, &linker->indexes, KEY_OF(key), Entities) = found;
    }
    return found;
}
