#include "links/search.h"

#include "links/copies.h"
#include "links/family.h"
#include "links/paths.h"
#include "links/selector.h"
#include "support/path.h"

/* A container with no more entities than this is cheaper to read than an index is to build. */
enum { SMALL_CONTAINER = 64 };

/* What merges needs a whole to merge into, and the workload in a patch of a Deployment is none. */
static bool sees_into_fragments(const Link *link) {
    return link->within || (link->is_beneath && !link->merges);
}

static bool is_only_a_fragment(const View *view, const Link *link, const Entity *target) {
    return sees_into_fragments(link) ? entity_is_fragment(view->linker, target, view->revision)
                                     : entity_lies_in_fragment(view->linker, target, view->revision);
}

bool link_passes_over(const View *view, const Link *link, const Entity *target) {
    return !link->pointer && !link->chart && is_only_a_fragment(view, link, target);
}

bool link_takes_target(const View *view, const Link *link, const Entity *target) {
    View own = {view->linker, view->revision, view->unit, NULL, false};
    return (!link->target || view_test(&own, link->rule, link->target, target)) &&
           !is_only_a_fragment(view, link, target);
}

static void add_targets_inside(Arena *arena, const Search *search, const Entity *container, Entities *found) {
    const Link *link = search->link;
    if (container->type == link->to) {
        VEC_PUSH(arena, found, container);
    }
    const size_t size = container->end - container->index;
    // A lookup cannot tell which templates may hold a value, and would read those of every chart.
    if (link->match.count && size > SMALL_CONTAINER && !link->chart) {
        const Entities indexed =
            lists_join(arena, link_targets_by_value(&search->view, link, search->source));
        if (indexed.count <= size) {
            VEC_EACH (target, &indexed) {
                if (entity_holds(container, *target)) {
                    VEC_PUSH(arena, found, *target);
                }
            }
            return;
        }
    }
    entity_add_nested(arena, container, link->to, found);
}

/* For a link with nothing to look its targets up by. */
static const Entities *every_target(const View *view, const Link *link) {
    Linker *linker = view->linker;
    const uintptr_t key[] = {(uintptr_t)link, view->revision};
    Entities *targets = map_get(&linker->indexes, KEY_OF(key));
    if (!targets) {
        targets = MAP_ENSURE(linker->arena, &linker->indexes, KEY_OF(key), Entities);
        const Entities all = lists_join(linker->arena, lists_of_type(linker, link->to));
        VEC_EACH (target, &all) {
            if (entity_is_in(*target, view->revision) &&
                link_takes_target(&(View){.linker = linker, .revision = view->revision}, link, *target)) {
                VEC_PUSH(linker->arena, targets, *target);
            }
        }
    }
    return targets;
}

static bool reference_is_known(const Link *link, const Entity *source) {
    VEC_EACH (pair, &link->match) {
        if (field_value((Field){source, pair->from}).kind == VALUE_UNDEFINED) {
            return false;
        }
    }
    return true;
}

Entities link_containers_around(const View *view, const Link *link, const Entity *container) {
    if (!link->merges && !(link->is_beneath && container->type == link->to)) {
        return view_family(view, container);
    }
    Entities alone = {0};
    VEC_PUSH(view->linker->arena, &alone, container);
    return alone;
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
        const Entities family = link_containers_around(view, link, *container);
        VEC_EACH (member, &family) {
            VEC_PUSH(view->linker->arena, &containers, *member);
        }
    }
    return containers;
}

/* What one patch adds is there for the layers further out, and for the later steps of its own. Two patches of
 * one layer do not count for each other. */
static bool is_beneath_source(const Search *search, const Entity *target) {
    const View *view = &search->view;
    const bool is_added = entity_lies_in_fragment(view->linker, target, view->revision) &&
                          !view_applies_late(view, search->source);
    return target != search->source && view_lies_beneath(view, search->source, target, is_added);
}

static bool is_visible(const Search *search, const Entity *target) {
    const View *view = &search->view;
    if (search->reads_written) {
        return !target->file->copy_number && (!search->link->is_beneath || is_beneath_source(search, target));
    }
    return search->link->within || !view->unit || !view_supersedes(view, target) ||
           !unit_holds(view->linker, view->unit, target, view->revision);
}

static bool fits(const Search *search, const Entity *target) {
    const View *view = &search->view;
    if (!entity_is_in(target, view->revision) || !is_visible(search, target) ||
        !link_values_match(view, search->link, search->source, target) ||
        !link_takes_target(view, search->link, target)) {
        return false;
    }
    if (!search->terms.count) {
        return true;
    }
    const Entities labels = selector_labels(view, search->link, target);
    return selector_matches(search->link, &search->terms, &labels);
}

static Entities matches_inside(const Search *search) {
    ARENA_ON_STACK(scratch);
    Entities candidates = {0};
    VEC_EACH (container, &search->containers) {
        add_targets_inside(&scratch, search, *container, &candidates);
    }
    Entities matches = {0};
    VEC_EACH (target, &candidates) {
        if (fits(search, *target)) {
            VEC_PUSH(search->view.linker->arena, &matches, *target);
        }
    }
    entities_normalize(&matches);
    arena_free(&scratch);
    return matches;
}

Search link_search(View *view, const Link *link, const Entity *source) {
    Search search = {.view = *view, .link = link, .source = source};
    if (!reference_is_known(link, source) ||
        (link->when && !view_test(view, link->rule, link->when, source))) {
        return search;
    }
    search.reads_written = link_reads_written(view, link, source) && !source->file->copy_number;
    if (link->path.attribute) {
        const Entity *target = path_link_target(view->linker, link, source, view->revision, &search.applies);
        if (target) {
            VEC_PUSH(view->linker->arena, &search.local, target);
        }
        return search;
    }
    search.terms = link->select.term_key ? selector_terms(view, link, source) : search.terms;
    search.containers = link->within ? containers_of(view, link, source) : search.containers;
    search.applies = (!link->within || search.containers.count) &&
                     (!link->select.term_key || selector_is_known(link, &search.terms));
    search.local = search.applies ? matches_inside(&search) : search.local;
    return search;
}

/* Whether the reference itself says where its targets lie. */
static bool is_local(const Link *link) {
    return link->within || link->path.attribute;
}

bool search_matches(const Search *search, const Entity *target) {
    if (!search->applies) {
        return false;
    }
    return is_local(search->link) ? sorted_entities_contain(&search->local, target) : fits(search, target);
}

/* The same file beats any folder, and the folder itself beats those below it. */
static size_t nearness(const Entity *left, const Entity *right) {
    const Str first = entity_folder(left);
    const Str second = entity_folder(right);
    return left->file->id == right->file->id
               ? SIZE_MAX
               : 1 + 2 * path_shared_depth(first, second) + str_equal(first, second);
}

static Str common_folder(const Entity *left, const Entity *right) {
    const Str other = entity_folder(right);
    Str folder = entity_folder(left);
    while (folder.length && !(str_starts(other, folder) &&
                              (other.length == folder.length || other.data[folder.length] == '/'))) {
        folder = path_folder(folder);
    }
    return folder;
}

static bool is_in_reach(const View *view, const Link *link, const Entity *source, const Entity *target) {
    // Test data and vendored code meet the rest only where a unit includes them.
    const RuleSet *rules = view->linker->model->rules;
    if (file_is_quiet(rules, source->file) != file_is_quiet(rules, target->file)) {
        return false;
    }
    // An example may use what is really deployed, but not the other way round, and not what a test defines.
    const Str samples = files_sample_folder(&rules->files, target->file->source->path);
    if (link->rule->is_built_in && samples.data && !path_lies_in(source->file->source->path, samples)) {
        return false;
    }
    const Str folder = entity_folder(target);
    switch (link->reach) {
    case REACH_ANYWHERE:
        return true;
    case REACH_ABOVE:
        return str_equal(common_folder(source, target), folder);
    case REACH_FOLDER:
        return str_equal(entity_folder(source), folder);
    default:
        return source->file->id == target->file->id;
    }
}

static bool has_nearer_namesake(const View *view, const Entity *source, const Entity *target) {
    const Entity *resource = entity_top(source);
    const Attribute *name = type_name_attribute(resource->type);
    if (!name) {
        return false;
    }
    const size_t own = nearness(resource, target);
    const Entities *all = model_lookup(view->linker->model, name, field_value((Field){resource, name}));
    const Entities namesakes = lists_in_region(view, &(EntityLists){&all, 1, 1},
                                               (Region){.folder = common_folder(resource, target)});
    VEC_EACH (other, &namesakes) {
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

static Entities narrow(const View *view, const Link *link, const Entity *source, const Entities *matches) {
    Entities chosen = {0};
    VEC_EACH (target, matches) {
        if (view->unit && unit_holds(view->linker, view->unit, *target, view->revision)) {
            VEC_PUSH(view->linker->arena, &chosen, *target);
        }
    }
    if (chosen.count) {
        return link_targets_affixed_alike(view, link, source, chosen);
    }
    size_t best = 0;
    VEC_EACH (target, matches) {
        const size_t near = is_in_reach(view, link, source, *target) ? nearness(source, *target) : 0;
        if (near > best) {
            chosen.count = 0;
            best = near;
        }
        if (near && near == best) {
            VEC_PUSH(view->linker->arena, &chosen, *target);
        }
    }
    return without_copies(view, source, &chosen);
}

/* Each of 500 patches of one Deployment is a namesake of the others. */
static const Entities *without_fragments(const View *view, const Link *link, const Entities *list) {
    enum { SHORT_LIST = 32 };
    Linker *linker = view->linker;
    if (list->count <= SHORT_LIST || sees_into_fragments(link)) {
        return list;
    }
    const uintptr_t key[] = {(uintptr_t)list, list->count, view->revision};
    const Entities *known = map_get(&linker->whole_targets, KEY_OF(key));
    if (known) {
        return known;
    }
    Entities *whole = ARENA_NEW(linker->arena, Entities);
    const Entities all = *list;
    VEC_EACH (target, &all) {
        if (entity_is_in(*target, view->revision) && !is_only_a_fragment(view, link, *target)) {
            VEC_PUSH(linker->arena, whole, *target);
        }
    }
    map_put(linker->arena, &linker->whole_targets, KEY_OF(key), whole);
    return whole;
}

static EntityLists candidates_of(const Search *search) {
    const View *view = &search->view;
    if (search->link->match.count) {
        const EntityLists lists = link_targets_by_value(view, search->link, search->source);
        VEC_EACH (list, &lists) {
            *list = without_fragments(view, search->link, *list);
        }
        return lists;
    }
    if (search->terms.count) {
        return selector_possible_targets(view, search->link, &search->terms);
    }
    EntityLists lists = {0};
    VEC_PUSH(view->linker->arena, &lists, every_target(view, search->link));
    return lists;
}

typedef struct Inquiry {
    const Search *search;
    TargetFilter *filter;
    const void *context;
    EntityLists candidates;
} Inquiry;

static bool lies_in_region(const View *view, const Entity *entity, Region region) {
    if (region.unit) {
        return unit_holds(view->linker, region.unit, entity, view->revision);
    }
    if (region.file) {
        return entity->file->id == region.file->id;
    }
    const Str path = entity->file->source->path;
    return !region.folder.length ||
           (str_starts(path, region.folder) && path.data[region.folder.length] == '/');
}

/* A reference may remember a written target that other units have superseded since, but never picks one. */
static bool is_wanted(const Inquiry *inquiry, const Entity *target) {
    const Search *search = inquiry->search;
    const bool is_hidden =
        !search->reads_written && !is_local(search->link) && view_supersedes(&search->view, target);
    return !is_hidden && search_matches(search, target) &&
           (!inquiry->filter || inquiry->filter(inquiry->context, target));
}

/* A patch is laid over the resource itself, if that has what it names. */
static Entities innermost(const View *view, const Entities *matches) {
    Entities own = {0};
    VEC_EACH (target, matches) {
        if (!entity_lies_in_fragment(view->linker, *target, view->revision)) {
            VEC_PUSH(view->linker->arena, &own, *target);
        }
    }
    return own.count ? own : *matches;
}

static Entities meant_in_region(const Inquiry *inquiry, Region region) {
    const Search *search = inquiry->search;
    const Entities candidates = lists_in_region(&search->view, &inquiry->candidates, region);
    Entities matches = {0};
    VEC_EACH (target, &candidates) {
        if (entity_is_in(*target, search->view.revision) && lies_in_region(&search->view, *target, region) &&
            is_wanted(inquiry, *target)) {
            VEC_PUSH(search->view.linker->arena, &matches, *target);
        }
    }
    entities_normalize(&matches);
    if (search->link->is_beneath && search->link->within) {
        return innermost(&search->view, &matches);
    }
    return is_local(search->link) ? matches : narrow(&search->view, search->link, search->source, &matches);
}

static Entities search_outwards(const Inquiry *inquiry) {
    const Search *search = inquiry->search;
    Entities meant =
        search->view.unit ? meant_in_region(inquiry, (Region){.unit = search->view.unit}) : (Entities){0};
    if (!meant.count) {
        meant = meant_in_region(inquiry, (Region){.file = search->source->file});
    }
    Str folder = search->source->file->source->path;
    for (bool goes_on = search->link->reach != REACH_NEVER; goes_on && !meant.count;) {
        folder = path_folder(folder);
        meant = meant_in_region(inquiry, (Region){.folder = folder});
        goes_on = folder.length && search->link->reach != REACH_FOLDER;
    }
    return meant;
}

Entities search_nearest(const Search *search, TargetFilter *filter, const void *context) {
    if (!search->applies) {
        return (Entities){0};
    }
    const Entities *local = &search->local;
    const Inquiry inquiry = {search, filter, context,
                             is_local(search->link) ? (EntityLists){&local, 1, 1} : candidates_of(search)};
    return is_local(search->link) || lists_are_short(&inquiry.candidates)
               ? meant_in_region(&inquiry, (Region){0})
               : search_outwards(&inquiry);
}

/* A loose file may use what a unit deploys. But if that has a double which is just as near, which of the two?
 */
static bool has_double_as_near(const View *view, const Entity *source, const Entity *target) {
    const Entities doubles = model_doubles(view->linker->model, target, view->revision);
    VEC_EACH (other, &doubles) {
        if (nearness(source, *other) >= nearness(source, target) &&
            !entity_lies_in_fragment(view->linker, *other, view->revision)) {
            return true;
        }
    }
    return false;
}

bool link_is_weak_guess(const View *view, const Link *link, const Entity *source, const Entities *targets) {
    if (is_local(link)) {
        return false;
    }
    VEC_EACH (target, targets) {
        if (view->unit && unit_holds(view->linker, view->unit, *target, view->revision)) {
            return false;
        }
        const bool is_apart = link->units == UNITS_EACH &&
                              entity_has_units(view->linker, *target, view->revision) &&
                              (view->unit || has_double_as_near(view, source, *target));
        if (!is_apart && !has_nearer_namesake(view, source, *target)) {
            return false;
        }
    }
    return targets->count > 0;
}
