#include "layers/operations.h"

#include "support/limits.h"
#include "yaml/pointer.h"

typedef struct Way {
    Workshop *shop;
    const Piece *path;
    PointerSteps steps;
} Way;

static bool way_parse(Workshop *shop, const Piece *path, PointerSyntax syntax, Way *way) {
    *way = (Way){.shop = shop, .path = path};
    return piece_text(path).data && pointer_parse(shop->arena, syntax, path->text, &way->steps) &&
           way->steps.count && way->steps.count <= LIMIT_NESTING;
}

/* A name that a step brings into the document is written in the pointer. */
static Piece *name_of_step(const Way *way, const PointerStep *step) {
    Piece *name = piece_slice(way->shop, way->path, step->part);
    if (!str_equal(name->text, step->name)) {
        name = piece_scalar(way->shop, step->name, name->from);
        name->from.is_editable = false;
    }
    return name;
}

/* SIZE_MAX when there is none. */
static size_t child_position(const Piece *parent, const PointerStep *step) {
    if (parent->kind != NODE_SEQUENCE) {
        return piece_find(parent, step->name);
    }
    const size_t count = parent->children.count;
    const size_t from_end = step_index_from_end(step);
    if (from_end) {
        return from_end <= count ? count - from_end : SIZE_MAX;
    }
    return step_index(step) < count ? step_index(step) : SIZE_MAX;
}

/* The collection that the last step looks into, or NULL. */
static Piece *last_parent(Piece *piece, const Way *way) {
    for (size_t i = 0; piece && i + 1 < way->steps.count; i++) {
        const size_t position = child_position(piece, &way->steps.items[i]);
        piece = position == SIZE_MAX ? NULL : piece->children.items[position].value;
    }
    return piece && piece->kind != NODE_SCALAR ? piece : NULL;
}

static const PointerStep *last_step(const Way *way) {
    return &way->steps.items[way->steps.count - 1];
}

/* NULL when there is nothing there. */
static Piece *take_value(Piece *document, const Way *way, bool removes) {
    Piece *parent = last_parent(document, way);
    const size_t position = parent ? child_position(parent, last_step(way)) : SIZE_MAX;
    if (position == SIZE_MAX) {
        return NULL;
    }
    Piece *value = parent->children.items[position].value;
    if (removes) {
        piece_remove(parent, position);
    }
    return value;
}

/* Like kustomize, it takes the replacement of a missing key for an addition. */
static bool put_value(Piece *document, const Way *way, const Piece *value, bool inserts) {
    Piece *parent = value ? last_parent(document, way) : NULL;
    if (!parent) {
        return false;
    }
    const PointerStep *step = last_step(way);
    Piece *clone = piece_clone(way->shop, value);
    if (parent->kind == NODE_MAPPING) {
        piece_put(way->shop, parent, name_of_step(way, step), clone);
        return true;
    }
    const size_t position = child_position(parent, step);
    if (inserts && (str_is(step->name, "-") || step_index(step) == parent->children.count)) {
        piece_insert(way->shop, parent, parent->children.count, (Child){NULL, clone});
    } else if (position == SIZE_MAX) {
        return false;
    } else if (inserts) {
        piece_insert(way->shop, parent, position + (step_index_from_end(step) > 0), (Child){NULL, clone});
    } else {
        parent->children.items[position].value = clone;
    }
    return true;
}

bool operation_apply(Workshop *shop, Piece *document, const Operation *operation) {
    const Str op = piece_text(operation->op);
    Way way;
    if (!way_parse(shop, operation->path, POINTER_JSON, &way)) {
        return false;
    }
    if (str_is(op, "add") || str_is(op, "replace")) {
        return put_value(document, &way, operation->value, str_is(op, "add"));
    }
    if (str_is(op, "remove")) {
        return take_value(document, &way, true) != NULL;
    }
    Way from;
    if ((str_is(op, "move") || str_is(op, "copy")) && way_parse(shop, operation->from, POINTER_JSON, &from)) {
        return put_value(document, &way, take_value(document, &from, str_is(op, "move")), true);
    }
    return str_is(op, "test");
}

typedef struct FieldSearch {
    Way way;
    bool creates;
    Slots found;
} FieldSearch;

static bool is_selected(const PointerStep *step, const Piece *item) {
    return step->kind == STEP_EVERY ||
           str_equal(piece_text(step->field.length ? piece_get(item, step->field) : item), step->name);
}

static bool needs_list(const PointerStep *step) {
    return step->kind != STEP_NAME || step_index(step) != SIZE_MAX;
}

static bool has_selected(const PointerStep *step, const Piece *list) {
    VEC_EACH (item, &list->children) {
        if (is_selected(step, item->value)) {
            return true;
        }
    }
    return false;
}

static void create_child(const Way *way, const PointerStep *step, Piece *parent) {
    Workshop *shop = way->shop;
    Piece *empty = piece_new(shop, NODE_SCALAR, way->path->from);
    if (parent->kind == NODE_MAPPING && step->kind == STEP_NAME && !piece_get(parent, step->name)) {
        piece_put(shop, parent, name_of_step(way, step), empty);
    } else if (parent->kind == NODE_SEQUENCE && step->kind == STEP_SELECT && !has_selected(step, parent)) {
        Piece *item = step->field.length ? piece_new(shop, NODE_MAPPING, way->path->from) : empty;
        if (step->field.length) {
            piece_put(shop, item, piece_scalar(shop, step->field, (Provenance){0}), name_of_step(way, step));
        }
        piece_insert(shop, parent, parent->children.count, (Child){NULL, item});
    } else if (parent->kind == NODE_SEQUENCE && step->kind == STEP_NAME &&
               step_index(step) == parent->children.count) {
        piece_insert(shop, parent, parent->children.count, (Child){NULL, empty});
    }
}

static void find_fields(FieldSearch *search, Piece **slot, size_t depth) {
    if (depth == search->way.steps.count) {
        VEC_PUSH(search->way.shop->arena, &search->found, slot);
        return;
    }
    const PointerStep *step = &search->way.steps.items[depth];
    if (search->creates && (*slot)->is_null) {
        *slot = piece_new(search->way.shop, needs_list(step) ? NODE_SEQUENCE : NODE_MAPPING, (*slot)->from);
    }
    Piece *parent = *slot;
    if (search->creates) {
        create_child(&search->way, step, parent);
    }
    const size_t named = step->kind == STEP_NAME ? child_position(parent, step) : SIZE_MAX;
    for (size_t i = 0; i < parent->children.count; i++) {
        Child *child = &parent->children.items[i];
        if (step->kind == STEP_NAME ? i == named : !child->key && is_selected(step, child->value)) {
            find_fields(search, &child->value, depth + 1);
        }
    }
}

Slots field_path_slots(Workshop *shop, Piece **document, const Piece *path, bool creates) {
    FieldSearch search = {.creates = creates};
    if (way_parse(shop, path, POINTER_FIELDS, &search.way)) {
        find_fields(&search, document, 0);
    }
    return search.found;
}
