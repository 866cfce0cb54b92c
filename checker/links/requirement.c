#include "links/requirement.h"

#include "links/copies.h"
#include "links/helm/link.h"
#include "links/paths.h"
#include "links/pointer/link.h"
#include "links/search.h"
#include "links/selector.h"
#include "support/path.h"

/* A reference such as "${APP}-login" follows by its literal part, where the new name leaves the rest alone.
 */
static Equation narrowed_to_literal(const View *view, Field follower, Equation equation) {
    const Literals literals = field_literals(view->linker, follower);
    for (size_t i = 0; i < literals.count && !field_is_changed(follower); i++) {
        Equation narrowed = equation;
        narrowed.follower = literals.items[i].part;
        narrowed.cut_prefix = literals.items[i].before;
        narrowed.cut_suffix = literals.items[i].after;
        const bool drops_variable = !narrowed.cut_prefix.length && !narrowed.cut_suffix.length;
        if (equation_wanted(view, &narrowed).data && !(drops_variable && equation_holds(view, &equation))) {
            return narrowed;
        }
    }
    return equation;
}

static void add_equation(const View *view, Equations *equations, Field follower, Field leader, Affix affix) {
    const Equation equation = {.follower = field_origin(follower),
                               .leader = field_origin(leader),
                               .prefix = affix.prefix,
                               .suffix = affix.suffix,
                               .may_edit = field_reading(follower)->origin != ORIGIN_INHERITED};
    VEC_PUSH(view->linker->arena, equations, narrowed_to_literal(view, follower, equation));
}

static Obstacle obstacle_of(Field leader) {
    return field_reading(leader)->origin == ORIGIN_UNKNOWN ? OBSTACLE_UNKNOWN
           : field_value(leader).kind == VALUE_UNDEFINED   ? OBSTACLE_MISSING
                                                           : OBSTACLE_NONE;
}

static View base_of(const View *view) {
    return (View){.linker = view->linker, .revision = BASE, .unit = view->unit};
}

static const Entity *label_with_key(const Link *link, const Entity *term, const Entities *labels) {
    VEC_EACH (label, labels) {
        if (str_equal(field_text((Field){term, link->select.term_key}),
                      field_text((Field){*label, link->select.label_key}))) {
            return *label;
        }
    }
    return NULL;
}

/* What became of the label that the term named in the base. */
static const Entity *remembered_label(const View *view, const Link *link, const Entity *term,
                                      const Entity *target, const Entities *labels) {
    const View base = base_of(view);
    const Entities old_labels =
        entity_counterpart(target) ? selector_labels(&base, link, entity_counterpart(target)) : (Entities){0};
    const Entity *old =
        entity_counterpart(term) ? term_label(link, entity_counterpart(term), &old_labels) : NULL;
    return !old                                                ? NULL
           : entities_contain(labels, entity_counterpart(old)) ? entity_counterpart(old)
                                                               : label_with_key(link, term, labels);
}

static Obstacle add_clause(const View *view, const Link *link, const Entities *clause, const Entity *target,
                           Equations *equations) {
    const Entities labels = selector_labels(view, link, target);
    const bool holds = clause_holds(link, clause, &labels);
    bool is_changed = false;
    VEC_EACH (item, clause) {
        const Field key = {*item, link->select.term_key};
        const Field value = {*item, link->select.term_value};
        is_changed |= field_is_changed(key) || field_is_changed(value);
        const Entity *label = term_is_negated(link, *item) ? NULL
                              : holds                      ? term_label(link, *item, &labels)
                                      : remembered_label(view, link, *item, target, &labels);
        if (!label) {
            continue;
        }
        add_equation(view, equations, key, (Field){label, link->select.label_key}, (Affix){0});
        if (!field_text(value).data) {
            return obstacle_of((Field){label, link->select.label_key});
        }
        add_equation(view, equations, value, (Field){label, link->select.label_value}, (Affix){0});
        const Obstacle obstacle = obstacle_of((Field){label, link->select.label_key});
        return obstacle ? obstacle : obstacle_of((Field){label, link->select.label_value});
    }
    return holds ? OBSTACLE_NONE : is_changed ? OBSTACLE_REFERENCE : OBSTACLE_MISSING;
}

/* The key of a neighbouring entity that is cut out of the path's last segment, if there is one. */
static Field key_in_file_name(Field path) {
    const Reading *whole = field_reading(path);
    const size_t length = path_name(field_text(path)).length;
    const Entity *parent = path.entity->parent;
    for (uint32_t i = parent ? parent->index + 1 : 0; parent && i < parent->end; i++) {
        const Entity *other = parent->file->entities.items[i];
        const Field key = {other, type_name_attribute(other->type)};
        const Reading *part = key.attribute && other->place->pattern ? field_reading(key) : NULL;
        if (part && part->origin == ORIGIN_WRITTEN && part->node == whole->node && part->via == whole->via &&
            part->length == length && part->offset + length == whole->offset + whole->length) {
            return key;
        }
    }
    return (Field){0};
}

/* When only the file's name changes and that name is a key, editing the key takes its references along. */
static Equation path_equation(Field path, Str spelling) {
    const Str old = field_text(path);
    const bool is_renamed = spelling.data && !str_equal(old, spelling) && !field_is_changed(path) &&
                            str_equal(path_folder(old), path_folder(spelling));
    const Field key = is_renamed ? key_in_file_name(path) : (Field){0};
    return key.entity ? (Equation){.follower = key, .prefix = path_name(spelling), .may_edit = true}
                      : (Equation){.follower = path, .prefix = spelling, .may_edit = true};
}

static Obstacle add_path(const View *view, const Link *link, const Entity *source, const Entity *target,
                         Equations *equations) {
    bool is_known = false;
    const Field follower = {source, link->path.attribute};
    const bool holds = path_link_target(view->linker, link, source, HEAD, &is_known) == target;
    const Str spelling =
        holds ? field_text(follower) : path_link_spelling(view->linker, link, source, target);
    VEC_PUSH(view->linker->arena, equations, path_equation(follower, spelling));
    return spelling.data ? OBSTACLE_NONE : OBSTACLE_MISSING;
}

Obstacle link_equations(const View *view, const Link *link, const Entity *source, const Entity *target,
                        Equations *equations) {
    if (link->pointer) {
        return pointer_equations(view, link, source, equations);
    }
    if (link_has_chart_search(link)) {
        return chart_equations(view, link, source, target, equations);
    }
    Obstacle obstacle =
        link->path.attribute ? add_path(view, link, source, target, equations) : OBSTACLE_NONE;
    VEC_EACH (pair, &link->match) {
        const Field from = {source, pair->from};
        const Field to = {target, pair->to};
        const Affix affix = link_affix_between(view, link, from, to);
        add_equation(view, equations, from, affix.core.entity ? affix.core : to, affix);
        obstacle = obstacle ? obstacle : obstacle_of(to);
    }
    VEC_EACH (pair, &link->agree) {
        const Field from = {source, pair->from};
        const Field to = {target, pair->to};
        if (link->is_beneath && !link_pair_agrees(view, link, from, to)) {
            add_equation(view, equations, from, link_leader_beneath(view, from, to), (Affix){0});
        } else if (!link_pair_agrees(view, link, from, to)) {
            // A unit may set the value, which is then not the text of any cell of the target.
            const Inclusions inclusions =
                link->units == UNITS_IGNORE ? (Inclusions){0} : view_inclusions(view, target);
            const Str value = inclusion_value(inclusions.count ? inclusions.items[0] : NULL, to);
            const bool is_own = str_equal(value, field_text(to));
            VEC_PUSH(view->linker->arena, equations,
                     (Equation){.follower = field_origin(from),
                                .leader = is_own ? field_origin(to) : (Field){0},
                                .prefix = is_own ? STR_NONE : value,
                                .may_edit =
                                    field_reading(from)->origin == ORIGIN_WRITTEN && inclusions.count <= 1});
        } else if (field_reading(from)->origin == ORIGIN_WRITTEN && fields_agree(from, to)) {
            add_equation(view, equations, from, to, (Affix){0});
        }
    }
    const Entities terms = link->select.term_key ? selector_terms(view, link, source) : (Entities){0};
    for (size_t position = 0; position < terms.count && !obstacle;) {
        const Entities clause = selector_next_clause(link, &terms, &position);
        obstacle = add_clause(view, link, &clause, target, equations);
    }
    return obstacle;
}

Fields link_reference_fields(Linker *linker, const Link *link, const Entity *source) {
    Fields fields = {0};
    if (link->pointer) {
        VEC_PUSH(linker->arena, &fields, (Field){source, link->pointer->attribute});
    }
    if (link->path.attribute) {
        VEC_PUSH(linker->arena, &fields, (Field){source, link->path.attribute});
    }
    VEC_EACH (pair, &link->match) {
        VEC_PUSH(linker->arena, &fields, (Field){source, pair->from});
    }
    const Entities terms =
        link->select.term_key ? selector_terms(&(View){.linker = linker}, link, source) : (Entities){0};
    VEC_EACH (term, &terms) {
        VEC_PUSH(linker->arena, &fields, (Field){*term, link->select.term_value});
        VEC_PUSH(linker->arena, &fields, (Field){*term, link->select.term_key});
    }
    VEC_EACH (pair, &link->agree) {
        VEC_PUSH(linker->arena, &fields, (Field){source, pair->from});
    }
    return fields;
}

bool link_sources_name_the_same(const Link *link, const Entity *left, const Entity *right) {
    VEC_EACH (pair, &link->match) {
        if (!fields_agree((Field){left, pair->from}, (Field){right, pair->from})) {
            return false;
        }
    }
    return true;
}
