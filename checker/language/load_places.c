#include "language/load_places.h"

#include "language/load_types.h"

/* An item of `places`, with the type's own keys as defaults. */
typedef struct PlaceSpots {
    const Spot *item, *definition;
} PlaceSpots;

typedef void PlaceVisit(Loader *loader, EntityType *type, EntityType *parent, const PlaceSpots *spots);

static const Spot *setting(Loader *loader, const PlaceSpots *spots, const char *key) {
    const Spot *own = loader_get(loader, spots->item, key);
    const Spot *found = own ? own : loader_get(loader, spots->definition, key);
    return found && !node_is_null(found->node) ? found : NULL;
}

static void visit_parents(Loader *loader, EntityType *type, const PlaceSpots *spots, PlaceVisit *visit) {
    const SpotList parents = loader_items(loader, setting(loader, spots, "in"));
    if (!parents.count) {
        visit(loader, type, loader->rules->file_type, spots);
    }
    VEC_EACH (item, &parents) {
        EntityType *parent = loader_type(loader, item);
        if (parent) {
            visit(loader, type, parent, spots);
        }
    }
}

static void each_place(Loader *loader, EntityType *type, const Spot *definition, PlaceVisit *visit) {
    const Spot *list = loader_get(loader, definition, "places");
    const SpotList items = loader_items(loader, list);
    VEC_EACH (item, &items) {
        loader_check_keys(loader, item, PLACE_KEYS);
        visit_parents(loader, type, &(PlaceSpots){item, definition}, visit);
    }
    const bool only_adds_attributes =
        str_is(spot_key_text(definition->parent), "extend") && !loader_get(loader, definition, "in") &&
        !loader_get(loader, definition, "at") && !loader_get(loader, definition, "where") &&
        !loader_get(loader, definition, "files");
    if (!list && !only_adds_attributes) {
        visit_parents(loader, type, &(PlaceSpots){NULL, definition}, visit);
    }
}

static bool add_ancestor(Loader *loader, EntityType *type, const Class *ancestor) {
    const bool is_new = !class_lies_in(&type->class, ancestor);
    if (is_new) {
        VEC_PUSH(loader->arena, &type->class.ancestors, ancestor);
    }
    return is_new;
}

static void note_parent(Loader *loader, EntityType *type, EntityType *parent, const PlaceSpots *spots) {
    (void)spots;
    add_ancestor(loader, type, &parent->class);
}

static void note_parents(Loader *loader, EntityType *type, const Spot *definition) {
    each_place(loader, type, definition, note_parent);
    // A type may say where it belongs and leave its places to other files.
    const Spot *list = loader_get(loader, definition, "places");
    if (list && !loader_items(loader, list).count && loader_get(loader, definition, "in")) {
        visit_parents(loader, type, &(PlaceSpots){NULL, definition}, note_parent);
    }
}

void load_nesting(Loader *loader) {
    loader_each_type(loader, note_parents);
}

void close_nesting(Loader *loader) {
    VEC_EACH (item, &loader->rules->types) {
        EntityType *type = *item;
        for (size_t i = 0; i < type->class.ancestors.count; i++) {
            const Class *ancestor = type->class.ancestors.items[i];
            for (size_t j = 0; j < ancestor->ancestors.count; j++) {
                add_ancestor(loader, type, ancestor->ancestors.items[j]);
            }
        }
    }
}

/* The attribute or raw key of self that the expression is, or NULL. */
static const Expr *as_subject(const Expr *expr) {
    expr = expr->op == OP_CONVERT && expr->type.sort == SORT_STRING ? operand(expr, 0) : expr;
    const bool is_read = expr->op == OP_RAW_KEY || (expr->op == OP_MEMBER && expr->type.sort == SORT_STRING);
    return is_read && operand(expr, 0)->op == OP_VARIABLE && operand(expr, 0)->variable == 0 ? expr : NULL;
}

static bool add_literal(Arena *arena, const Expr *expr, StrList *values) {
    if (expr->op != OP_LITERAL || expr->type.sort != SORT_STRING) {
        return false;
    }
    if (!str_list_contains(values, expr->literal.text)) {
        VEC_PUSH(arena, values, expr->literal.text);
    }
    return true;
}

/* Finds a subject that must have one of `values` for the condition to hold. */
static const Expr *find_discriminator(Arena *arena, const Expr *expr, StrList *values) {
    if (expr->op == OP_EQUAL) {
        const bool is_flipped = operand(expr, 0)->op == OP_LITERAL;
        return add_literal(arena, operand(expr, !is_flipped), values) ? as_subject(operand(expr, is_flipped))
                                                                      : NULL;
    }
    if (expr->op == OP_INCLUDES && operand(expr, 0)->op == OP_COLLECTION) {
        VEC_EACH (item, &operand(expr, 0)->operands) {
            if (!add_literal(arena, *item, values)) {
                return NULL;
            }
        }
        return as_subject(operand(expr, 1));
    }
    if (expr->op != OP_AND && expr->op != OP_OR) {
        return NULL;
    }
    const size_t count = values->count;
    const Expr *left = find_discriminator(arena, operand(expr, 0), values);
    if (expr->op == OP_AND) {
        values->count = left ? values->count : count;
        return left ? left : find_discriminator(arena, operand(expr, 1), values);
    }
    const Expr *right = left ? find_discriminator(arena, operand(expr, 1), values) : NULL;
    return right && str_equal(left->name, right->name) ? left : NULL;
}

static Dispatch *dispatch_on(Loader *loader, EntityType *parent, const Expr *subject) {
    const Attribute *attribute = subject->op == OP_MEMBER ? subject->member->definition : NULL;
    VEC_EACH (dispatch, &parent->dispatches) {
        if (dispatch->attribute == attribute && str_equal(dispatch->key, subject->name)) {
            return dispatch;
        }
    }
    VEC_PUSH(loader->arena, &parent->dispatches, (Dispatch){.attribute = attribute, .key = subject->name});
    return &parent->dispatches.items[parent->dispatches.count - 1];
}

static void register_place(Loader *loader, EntityType *parent, Place *place) {
    StrList values = {0};
    const Expr *subject =
        place->where ? find_discriminator(loader->arena, place->where->root, &values) : NULL;
    place->discriminator = subject ? subject->name : STR_NONE;
    if (!subject || place->at.steps.count || place->parse) {
        values.count = 0;
        subject = place->when ? find_discriminator(loader->arena, place->when->root, &values) : NULL;
    }
    if (!subject) {
        VEC_PUSH(loader->arena, &parent->inner_places, place);
        return;
    }
    Dispatch *dispatch = dispatch_on(loader, parent, subject);
    VEC_EACH (value, &values) {
        Places *places = MAP_ENSURE(loader->arena, &dispatch->places, *value, Places);
        VEC_PUSH(loader->arena, places, place);
    }
}

static void override_sources(Loader *loader, const EntityType *type, const Spot *settings,
                             AttributeSource *sources) {
    const SpotList constants = loader_entries(loader, loader_get(loader, settings, "set"));
    VEC_EACH (entry, &constants) {
        const Attribute *attribute = loader_attribute(loader, type, entry->key, spot_key_text(entry));
        if (attribute) {
            sources[attribute->index] = (AttributeSource){.constant = loader_text(loader, entry)};
        }
    }
    const SpotList paths = loader_entries(loader, loader_get(loader, settings, "paths"));
    VEC_EACH (entry, &paths) {
        const Attribute *attribute = loader_attribute(loader, type, entry->key, spot_key_text(entry));
        const Query *path = node_is_null(entry->node) ? NULL : loader_query(loader, entry);
        if (path && !path->is_single) {
            loader_fail(loader, entry->written, "an attribute is one value; use a nested type for many");
        } else if (attribute) {
            sources[attribute->index] = (AttributeSource){.path = path};
        }
    }
}

static const AttributeSource *read_sources(Loader *loader, const Place *place, const PlaceSpots *spots) {
    const EntityType *type = place->type;
    AttributeSource *sources = ARENA_ARRAY(loader->arena, AttributeSource, type->attributes.count + 1);
    VEC_EACH (attribute, &type->attributes) {
        sources[(*attribute)->index].path = (*attribute)->path;
    }
    override_sources(loader, type, spots->definition, sources);
    override_sources(loader, type, spots->item, sources);
    const StrList groups = place->pattern ? regex_group_names(loader->arena, place->pattern) : (StrList){0};
    VEC_EACH (group, &groups) {
        const Attribute *attribute =
            loader_attribute(loader, type, setting(loader, spots, "pattern")->written, *group);
        if (attribute) {
            sources[attribute->index] = (AttributeSource){.is_group = true};
        }
    }
    return sources;
}

static void read_place(Loader *loader, EntityType *type, EntityType *parent, const PlaceSpots *spots) {
    Place place = {
        .type = type,
        .parent = parent,
        .when =
            loader_formula(loader, setting(loader, spots, "when"), parent, FORMULA_CONDITION | FORMULA_LOCAL),
        .where = loader_formula(loader, setting(loader, spots, "where"), NULL, FORMULA_CONDITION),
        .files = loader_texts(loader, setting(loader, spots, "files")),
        .parse = loader_reader(loader, setting(loader, spots, "parse")),
        .tag = loader_text(loader, setting(loader, spots, "tag")),
        .except = loader_pattern(loader, setting(loader, spots, "except")),
        .allows_duplicates =
            loader_choice(loader, setting(loader, spots, "duplicates"), "refuse allow", 0) == 1,
        .pattern = loader_pattern(loader, setting(loader, spots, "pattern")),
    };
    const Reader *syntax = loader_reader(loader, setting(loader, spots, "syntax"));
    syntax = syntax ? syntax : place.parse;
    place.syntax = syntax && syntax != YAML_READER ? str_from(syntax->name) : STR_NONE;
    place.sources = read_sources(loader, &place, spots);
    const SpotList paths = loader_items(loader, setting(loader, spots, "at"));
    for (size_t i = 0; i < paths.count || i == 0; i++) {
        place.at = paths.count ? *loader_query(loader, &paths.items[i]) : place.at;
        place.order = loader->place_count++;
        Place *kept = arena_copy(loader->arena, &place, sizeof place);
        VEC_PUSH(loader->arena, &type->places, kept);
        register_place(loader, parent, kept);
        loader_note(loader, spots->item ? spots->item->written : spots->definition->key,
                    (OwnPart){OWN_PLACE, .place = kept, .parent = parent});
    }
}

static void read_places(Loader *loader, EntityType *type, const Spot *definition) {
    each_place(loader, type, definition, read_place);
}

void load_places(Loader *loader) {
    loader_each_type(loader, read_places);
}
