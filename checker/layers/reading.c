#include "layers/reading.h"

#include "model/embedded.h"

typedef struct PendingEdit {
    Reading old;
    Str text;
} PendingEdit;

typedef VEC(PendingEdit) PendingEdits;

void pending_add(Arena *arena, Pending *pending, Field field, Str text) {
    const Reading *old = field_reading(field);
    const uintptr_t key[] = {(uintptr_t)field.entity->file, old->node, old->via};
    PendingEdits *edits = MAP_ENSURE(arena, &pending->by_node, KEY_OF(key), PendingEdits);
    size_t position = 0;
    while (position < edits->count && edits->items[position].old.offset < old->offset) {
        position++;
    }
    if (position == edits->count || edits->items[position].old.offset != old->offset) {
        VEC_PUSH(arena, edits, (PendingEdit){0});
        memmove(edits->items + position + 1, edits->items + position,
                (edits->count - 1 - position) * sizeof(PendingEdit));
        edits->items[position] = (PendingEdit){*old, text};
    }
}

Reading provenance_reading(const Provenance *from, size_t length) {
    Reading reading = {.node = from->node,
                       .via = from->via,
                       .offset = from->offset,
                       .site = from->is_part ? SITE_PART : SITE_VALUE,
                       .inner_quoting = from->inner_quoting};
    bool is_editable = from->is_editable;
    if (from->inner_tree) {
        Span span = {from->inner_node->start, from->inner_node->end};
        is_editable = from->inner_node->kind == NODE_SCALAR &&
                      scalar_locate(from->inner_tree, from->inner_node,
                                    (Span){from->offset, from->offset + length}, &span) &&
                      span.end - span.start == length && is_editable;
        reading.offset = (uint32_t)span.start;
        reading.site = SITE_PART;
        reading.inner_quoting = (uint8_t)quoting_of(from->inner_node, !from->is_part);
    }
    reading.site = is_editable ? reading.site : SITE_NONE;
    return reading;
}

static Piece *with_pending_edits(const PieceReader *reader, Piece *scalar) {
    const uintptr_t key[] = {(uintptr_t)scalar->from.file, scalar->from.node, scalar->from.via};
    const PendingEdits *edits = reader->pending ? map_get(&reader->pending->by_node, KEY_OF(key)) : NULL;
    if (!edits) {
        return scalar;
    }
    const size_t length = scalar->text.length;
    const size_t start = provenance_reading(&scalar->from, length).offset;
    Buf text = {.arena = reader->memory->arena};
    size_t done = 0;
    VEC_EACH (edit, edits) {
        if (edit->old.offset >= start + done && edit->old.offset + edit->old.length <= start + length) {
            buf_add(&text, str_slice(scalar->text, done, edit->old.offset - start));
            buf_add(&text, edit->text);
            done = edit->old.offset - start + edit->old.length;
        }
    }
    if (done) {
        buf_add(&text, str_skip(scalar->text, done));
        scalar->text = buf_str(&text);
        scalar->from.is_editable = false;
    }
    return scalar;
}

/* `outer` gives the file, and the string if the spot lies in one. */
static Provenance provenance_of(const Spot *spot, Provenance outer) {
    if (outer.inner_tree) {
        outer.inner_node = spot->node;
        outer.is_editable = !spot->via && spot->written == spot->node;
        return outer;
    }
    return (Provenance){.file = outer.file,
                        .node = spot->written->index,
                        .via = spot->via,
                        .is_editable = !spot->node->is_derived};
}

static Piece *read_spot(const PieceReader *reader, const Spot *spot, Provenance outer) {
    PieceArena *memory = reader->memory;
    Piece *piece = piece_new(memory, (NodeKind)spot->node->kind, provenance_of(spot, outer));
    if (piece->kind == NODE_SCALAR) {
        piece->text = spot->node->length ? node_text(spot->node) : STR("");
        piece->is_null = node_is_null(spot->node);
        piece->is_opaque = spot->node->is_opaque;
        return with_pending_edits(reader, piece);
    }
    const SpotList children = spot_children(memory->arena, spot);
    for (size_t i = 0; memory->pieces_left && i < children.count; i++) {
        const Spot *child = &children.items[i];
        const Spot key = child->key ? spot_of_key(child) : (Spot){0};
        const Child read = {child->key ? read_spot(reader, &key, outer) : NULL,
                            read_spot(reader, child, outer)};
        VEC_PUSH(memory->arena, &piece->children, read);
    }
    return piece;
}

Piece *read_entity(const PieceReader *reader, const Entity *entity) {
    const Node *node = model_syntax(reader->model, entity->file)->nodes[entity->node];
    Provenance outer = {.file = entity->file, .node = entity->node, .via = entity->via};
    Spot spot = spot_root(node);
    spot.via = entity->via;
    const Reader *inner = entity_inner_reader(entity);
    if (inner) {
        Tree *tree = ARENA_NEW(reader->memory->arena, Tree);
        inner->parse(reader->memory->arena, node_text(spot.node), tree);
        spot = spot_root(tree_nodes(reader->memory->arena, tree)[entity->inner_node - 1]);
        outer.inner_tree = tree;
    }
    return read_spot(reader, &spot, outer);
}

Piece *read_field(const PieceReader *reader, Field field) {
    field = field_owner(field);
    const Reading *reading = field_reading(field);
    if (!reading->data) {
        return NULL;
    }
    const bool is_written = reading->site == SITE_VALUE || reading->site == SITE_PART;
    const Provenance from = {.file = field.entity->file,
                             .node = is_written ? reading->node : field.entity->node,
                             .via = is_written ? reading->via : field.entity->via,
                             .offset = is_written ? reading->offset : 0,
                             .is_part = reading->site == SITE_PART,
                             .is_editable = is_written && reading->origin != ORIGIN_DEFAULT,
                             .inner_quoting = reading->inner_quoting};
    Piece *piece = piece_scalar(reader->memory, (Str){reading->data, reading->length}, from);
    return from.is_editable ? with_pending_edits(reader, piece) : piece;
}
