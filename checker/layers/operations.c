#include "layers/operations.h"

#include "support/limits.h"
#include "yaml/pointer.h"

typedef struct ParsedPath {
    PieceArena *memory;
    const Piece *path;
    PointerSteps steps;
} ParsedPath;

static bool parse_path(PieceArena *memory, const Piece *path, PointerSyntax syntax, ParsedPath *parsed) {
    *parsed = (ParsedPath){.memory = memory, .path = path};
    return piece_text(path).data && pointer_parse(memory->arena, syntax, path->text, &parsed->steps) &&
           parsed->steps.count && parsed->steps.count <= LIMIT_NESTING;
}

/* A name that a step brings into the document is written in the pointer. */
static Piece *name_of_step(const ParsedPath *parsed, const PointerStep *step) {
    Piece *name = piece_slice(parsed->memory, parsed->path, step->part);
    if (!str_equal(name->text, step->name)) {
        name = piece_scalar(parsed->memory, step->name, name->from);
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
static Piece *last_parent(Piece *piece, const ParsedPath *parsed) {
    for (size_t i = 0; piece && i + 1 < parsed->steps.count; i++) {
        const size_t position = child_position(piece, &parsed->steps.items[i]);
        piece = position == SIZE_MAX ? NULL : piece->children.items[position].value;
    }
    return piece && piece->kind != NODE_SCALAR ? piece : NULL;
}

static const PointerStep *last_step(const ParsedPath *parsed) {
    return &parsed->steps.items[parsed->steps.count - 1];
}

/* NULL when there is nothing there. */
static Piece *take_value(Piece *document, const ParsedPath *parsed, bool removes) {
    Piece *parent = last_parent(document, parsed);
    const size_t position = parent ? child_position(parent, last_step(parsed)) : SIZE_MAX;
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
static bool put_value(Piece *document, const ParsedPath *parsed, const Piece *value, bool inserts) {
    Piece *parent = value ? last_parent(document, parsed) : NULL;
    if (!parent) {
        return false;
    }
    const PointerStep *step = last_step(parsed);
    Piece *clone = piece_clone(parsed->memory, value);
    if (parent->kind == NODE_MAPPING) {
        piece_put(parsed->memory, parent, name_of_step(parsed, step), clone);
        return true;
    }
    const size_t position = child_position(parent, step);
    if (inserts && (str_is(step->name, "-") || step_index(step) == parent->children.count)) {
        piece_insert(parsed->memory, parent, parent->children.count, (Child){NULL, clone});
    } else if (position == SIZE_MAX) {
        return false;
    } else if (inserts) {
        piece_insert(parsed->memory, parent, position + (step_index_from_end(step) > 0),
                     (Child){NULL, clone});
    } else {
        parent->children.items[position].value = clone;
    }
    return true;
}

bool operation_apply(PieceArena *memory, Piece *document, const Operation *operation) {
    const Str op = piece_text(operation->op);
    ParsedPath parsed;
    if (!parse_path(memory, operation->path, POINTER_JSON, &parsed)) {
        return false;
    }
    if (str_is(op, "add") || str_is(op, "replace")) {
        return put_value(document, &parsed, operation->value, str_is(op, "add"));
    }
    if (str_is(op, "remove")) {
        return take_value(document, &parsed, true) != NULL;
    }
    ParsedPath from;
    if ((str_is(op, "move") || str_is(op, "copy")) &&
        parse_path(memory, operation->from, POINTER_JSON, &from)) {
        return put_value(document, &parsed, take_value(document, &from, str_is(op, "move")), true);
    }
    return str_is(op, "test");
}

typedef struct FieldSearch {
    ParsedPath parsed;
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

static void create_child(const ParsedPath *parsed, const PointerStep *step, Piece *parent) {
    PieceArena *memory = parsed->memory;
    Piece *empty = piece_new(memory, NODE_SCALAR, parsed->path->from);
    if (parent->kind == NODE_MAPPING && step->kind == STEP_NAME && !piece_get(parent, step->name)) {
        piece_put(memory, parent, name_of_step(parsed, step), empty);
    } else if (parent->kind == NODE_SEQUENCE && step->kind == STEP_SELECT && !has_selected(step, parent)) {
        Piece *item = step->field.length ? piece_new(memory, NODE_MAPPING, parsed->path->from) : empty;
        if (step->field.length) {
            piece_put(memory, item, piece_scalar(memory, step->field, (Provenance){0}),
                      name_of_step(parsed, step));
        }
        piece_insert(memory, parent, parent->children.count, (Child){NULL, item});
    } else if (parent->kind == NODE_SEQUENCE && step->kind == STEP_NAME &&
               step_index(step) == parent->children.count) {
        piece_insert(memory, parent, parent->children.count, (Child){NULL, empty});
    }
}

static void find_fields(FieldSearch *search, Piece **slot, size_t depth) {
    if (depth == search->parsed.steps.count) {
        VEC_PUSH(search->parsed.memory->arena, &search->found, slot);
        return;
    }
    const PointerStep *step = &search->parsed.steps.items[depth];
    if (search->creates && (*slot)->is_null) {
        *slot =
            piece_new(search->parsed.memory, needs_list(step) ? NODE_SEQUENCE : NODE_MAPPING, (*slot)->from);
    }
    Piece *parent = *slot;
    if (search->creates) {
        create_child(&search->parsed, step, parent);
    }
    const size_t named = step->kind == STEP_NAME ? child_position(parent, step) : SIZE_MAX;
    for (size_t i = 0; i < parent->children.count; i++) {
        Child *child = &parent->children.items[i];
        if (step->kind == STEP_NAME ? i == named : !child->key && is_selected(step, child->value)) {
            find_fields(search, &child->value, depth + 1);
        }
    }
}

Slots field_path_slots(PieceArena *memory, Piece **document, const Piece *path, bool creates) {
    FieldSearch search = {.creates = creates};
    if (parse_path(memory, path, POINTER_FIELDS, &search.parsed)) {
        find_fields(&search, document, 0);
    }
    return search.found;
}
