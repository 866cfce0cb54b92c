#include "links/selector.h"

#include "links/copies.h"
#include "links/family.h"

Entities selector_terms(const View *view, const Link *link, const Entity *source) {
    Entities terms = {0};
    entity_add_children(view->linker->arena, source, link->select.term_key->owner, &terms);
    return terms;
}

Entities selector_labels(const View *view, const Link *link, const Entity *target) {
    Arena *arena = view->linker->arena;
    const EntityType *type = link->select.label_key->owner;
    Entities labels = {0};
    const Entities family = selector_family(view, link, target);
    VEC_EACH (member, &family) {
        entity_add_children(arena, *member, type, &labels);
    }
    // A copy already has the labels that reach it.
    const Inclusions inclusions = target->file->copy_number ? (Inclusions){0} : view_inclusions(view, target);
    VEC_EACH (item, &inclusions) {
        for (const Inclusion *inclusion = *item; inclusion; inclusion = inclusion->outer) {
            VEC_EACH (added, &inclusion->added) {
                if ((*added)->type == type) {
                    VEC_PUSH(arena, &labels, *added);
                }
            }
        }
    }
    return labels;
}

bool selector_is_known(const Link *link, const Entities *terms) {
    VEC_EACH (term, terms) {
        if (!field_text((Field){*term, link->select.term_key}).data ||
            field_reading((Field){*term, link->select.term_value})->origin == ORIGIN_UNKNOWN) {
            return false;
        }
    }
    return terms->count > 0;
}

bool term_is_negated(const Link *link, const Entity *term) {
    return link->select.term_negated && value_is(field_value((Field){term, link->select.term_negated}), true);
}

const Entity *term_label(const Link *link, const Entity *term, const Entities *labels) {
    const Str key = field_text((Field){term, link->select.term_key});
    const Str value = field_text((Field){term, link->select.term_value});
    VEC_EACH (label, labels) {
        if (str_equal(key, field_text((Field){*label, link->select.label_key})) &&
            (!value.data || str_equal(value, field_text((Field){*label, link->select.label_value})))) {
            return *label;
        }
    }
    return NULL;
}

static bool share_key_cell(const Link *link, const Entity *left, const Entity *right) {
    const Reading *first = field_reading((Field){left, link->select.term_key});
    const Reading *second = field_reading((Field){right, link->select.term_key});
    return first->site && second->site && first->node == second->node && first->via == second->via &&
           first->offset == second->offset;
}

Entities selector_next_clause(const Link *link, const Entities *terms, size_t *position) {
    Entities clause = {terms->items + *position, 1, 0};
    while (++*position < terms->count && share_key_cell(link, clause.items[0], terms->items[*position])) {
        clause.count++;
    }
    return clause;
}

bool clause_holds(const Link *link, const Entities *clause, const Entities *labels) {
    bool is_named = false;
    VEC_EACH (term, clause) {
        is_named |= term_label(link, *term, labels) != NULL;
    }
    return is_named != term_is_negated(link, clause->items[0]);
}

bool selector_matches(const Link *link, const Entities *terms, const Entities *labels) {
    for (size_t position = 0; position < terms->count;) {
        const Entities clause = selector_next_clause(link, terms, &position);
        if (!clause_holds(link, &clause, labels)) {
            return false;
        }
    }
    return true;
}

static bool is_indexed(const Link *link, const Entity *term) {
    return field_text((Field){term, link->select.term_value}).data && !term_is_negated(link, term);
}

static EntityLists labels_valued_like(const View *view, const Link *link, const Entity *term) {
    return lists_with_value(view->linker, link->select.label_value,
                            field_value((Field){term, link->select.term_value}));
}

/* SIZE_MAX when the labels that satisfy the clause cannot be looked up. */
static size_t count_labels(const View *view, const Link *link, const Entities *clause) {
    size_t count = 0;
    VEC_EACH (term, clause) {
        if (!is_indexed(link, *term) ||
            units_add_text(view->linker, field_text((Field){*term, link->select.term_value}))) {
            return SIZE_MAX;
        }
        const EntityLists labels = labels_valued_like(view, link, *term);
        count += lists_count(&labels);
    }
    return count;
}

/* Every target must satisfy the clause whose values are the rarest, unless a unit can add its label. */
static Entities rarest_clause(const View *view, const Link *link, const Entities *terms) {
    Entities rarest = {0};
    size_t fewest = SIZE_MAX;
    for (size_t position = 0; position < terms->count;) {
        const Entities clause = selector_next_clause(link, terms, &position);
        const size_t count = count_labels(view, link, &clause);
        if (count < fewest) {
            rarest = clause;
            fewest = count;
        }
    }
    return rarest;
}

/* The targets that carry one of the labels, themselves or through a fragment in any unit. */
static const Entities *carriers_of(const View *view, const Link *link, const Entities *labels) {
    Linker *linker = view->linker;
    const uintptr_t key[] = {(uintptr_t)labels, (uintptr_t)link->to, view->revision, link->is_beneath};
    Entities *carriers = map_get(&linker->indexes, KEY_OF(key));
    if (carriers) {
        return carriers;
    }
    carriers = ARENA_NEW(linker->arena, Entities);
    const View everywhere = {.linker = linker, .revision = view->revision};
    VEC_EACH (label, labels) {
        const Entity *owner = (*label)->parent;
        if (owner->type != link->to || !entity_is_in(owner, view->revision)) {
            continue;
        }
        const Entities family = entity_lies_in_fragment(linker, owner, view->revision)
                                    ? selector_family(&everywhere, link, owner)
                                    : (Entities){&owner, 1, 1};
        VEC_EACH (member, &family) {
            VEC_PUSH(linker->arena, carriers, *member);
        }
    }
    map_put(linker->arena, &linker->indexes, KEY_OF(key), carriers);
    return carriers;
}

EntityLists selector_possible_targets(const View *view, const Link *link, const Entities *terms) {
    const Entities clause = rarest_clause(view, link, terms);
    EntityLists lists = clause.count ? (EntityLists){0} : lists_of_type(view->linker, link->to);
    VEC_EACH (term, &clause) {
        const EntityLists labels = labels_valued_like(view, link, *term);
        VEC_EACH (list, &labels) {
            VEC_PUSH(view->linker->arena, &lists, carriers_of(view, link, *list));
        }
    }
    return lists;
}

static void add_loose_terms(Linker *linker, const Link *link, EntityLists lists, Entities *loose) {
    const Entities terms = lists_join(linker->arena, lists);
    VEC_EACH (term, &terms) {
        if (!is_indexed(link, *term) && (*term)->parent->type == link->from) {
            VEC_PUSH(linker->arena, loose, *term);
        }
    }
}

/* The terms that no label's value leads to. Asking for all terms would read every workload. */
static const Entities *loose_terms(const View *view, const Link *link) {
    Linker *linker = view->linker;
    Entities *loose = map_get(&linker->indexes, KEY_OF(link));
    if (loose) {
        return loose;
    }
    loose = MAP_ENSURE(linker->arena, &linker->indexes, KEY_OF(link), Entities);
    const Selection *select = &link->select;
    add_loose_terms(linker, link, lists_without(linker, select->term_value), loose);
    if (select->term_negated) {
        add_loose_terms(linker, link, lists_with_value(linker, select->term_negated, value_boolean(true)),
                        loose);
    }
    return loose;
}

EntityLists selector_possible_terms(const View *view, const Link *link, const Entities *labels) {
    EntityLists all = {0};
    VEC_EACH (label, labels) {
        const Value value = field_value((Field){*label, link->select.label_value});
        const EntityLists lists = lists_with_value(view->linker, link->select.term_value, value);
        VEC_EACH (list, &lists) {
            VEC_PUSH(view->linker->arena, &all, *list);
        }
    }
    VEC_PUSH(view->linker->arena, &all, loose_terms(view, link));
    return all;
}

bool selector_could_match(const Link *link, const Entity *source, const Entities *labels) {
    ARENA_ON_STACK(scratch);
    Entities terms = {0};
    entity_add_children(&scratch, source, link->select.term_key->owner, &terms);
    bool could_match = true;
    for (size_t position = 0; position < terms.count && could_match;) {
        const Entities clause = selector_next_clause(link, &terms, &position);
        could_match = term_is_negated(link, clause.items[0]) || clause_holds(link, &clause, labels);
    }
    arena_free(&scratch);
    return could_match;
}
