#include "links/sources.h"

#include "links/copies.h"
#include "links/helm/link.h"
#include "links/paths.h"
#include "links/search.h"
#include "links/selector.h"

enum { LARGE_FILE = 512, SOURCES_WORTH_KEEPING = 64 };

static Entities sources_around(const View *view, const Link *link, const Entity *target) {
    Backtrack walk = {.linker = view->linker, .revision = view->revision};
    for (const Entity *container = target; container; container = container->parent) {
        const bool may_be_named = &container->type->class == link->within->root->type.class;
        const Entities family = may_be_named ? link_containers_around(view, link, container) : (Entities){0};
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
    const bool is_better_looked_up = link->match.count && target->file->entities.count > LARGE_FILE;
    if (link->within && !is_better_looked_up) {
        return sources_around(view, link, target);
    }
    if (link->match.count) {
        return lists_join(view->linker->arena, link_sources_by_value(view, link, target));
    }
    return link->select.term_key ? selector_possible_sources(view, link, target)
                                 : lists_join(view->linker->arena, lists_of_type(view->linker, link->from));
}

static void add_matching_sources(const View *view, const Link *link, const Entity *target, Revision wanted,
                                 Entities *found) {
    const Entities candidates = candidate_sources(view, link, target);
    VEC_EACH (source, &candidates) {
        const Entity *kept = view->revision == wanted ? *source : entity_counterpart(*source);
        if (kept && entity_is_in(*source, view->revision) &&
            !(link_is_about_files(link) && (*source)->file->copy_number) &&
            link_values_match(view, link, *source, target)) {
            VEC_PUSH(view->linker->arena, found, kept);
        }
    }
}

static Entities find_possible_sources(Linker *linker, const Link *link, const Entity *target,
                                      Revision revision) {
    Entities found = {0};
    add_matching_sources(&(View){.linker = linker, .revision = revision}, link, target, revision, &found);
    if (revision == HEAD && entity_counterpart(target)) {
        add_matching_sources(&(View){.linker = linker, .revision = BASE}, link, entity_counterpart(target),
                             HEAD, &found);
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
            same_pairs(&link->agree, &other->agree) && link->is_beneath == other->is_beneath &&
            link->merges == other->merges &&
            (link->units == UNITS_IGNORE) == (other->units == UNITS_IGNORE)) {
            return other;
        }
    }
    return link;
}

Entities link_possible_sources(Linker *linker, const Link *link, const Entity *target, Revision revision) {
    if (link_has_chart_search(link)) {
        return chart_sources(linker, link, target, revision);
    }
    const Link **alike = &linker->first_alike[link->rule->index];
    *alike = *alike ? *alike : first_alike(linker->model->rules, link);
    const uintptr_t key[] = {(uintptr_t)*alike, (uintptr_t)target, revision};
    const Entities *known = map_get(&linker->indexes, KEY_OF(key));
    if (known) {
        return *known;
    }
    const Entities found = find_possible_sources(linker, link, target, revision);
    if (found.count > SOURCES_WORTH_KEEPING) {
        *MAP_ENSURE(linker->arena, &linker->indexes, KEY_OF(key), Entities) = found;
    }
    return found;
}
