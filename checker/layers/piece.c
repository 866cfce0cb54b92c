#include "layers/piece.h"

#include "support/limits.h"

Piece *piece_new(PieceArena *memory, NodeKind kind, Provenance from) {
    if (memory->pieces_left) {
        memory->pieces_left--;
    }
    Piece *piece = ARENA_NEW(memory->arena, Piece);
    *piece = (Piece){.kind = kind, .from = from, .text = STR(""), .is_null = kind == NODE_SCALAR};
    return piece;
}

Piece *piece_scalar(PieceArena *memory, Str text, Provenance from) {
    Piece *piece = piece_new(memory, NODE_SCALAR, from);
    piece->text = text.data ? text : STR("");
    piece->is_null = false;
    return piece;
}

static Piece *clone_below(PieceArena *memory, const Piece *piece, size_t depth) {
    Piece *clone = piece_new(memory, piece->kind, piece->from);
    *clone = *piece;
    clone->children = (Children){0};
    if (depth > LIMIT_NESTING) {
        memory->pieces_left = 0;
    }
    for (size_t i = 0; memory->pieces_left && i < piece->children.count; i++) {
        const Child *child = &piece->children.items[i];
        VEC_PUSH(memory->arena, &clone->children,
                 (Child){child->key, clone_below(memory, child->value, depth + 1)});
    }
    return clone;
}

Piece *piece_clone(PieceArena *memory, const Piece *piece) {
    return clone_below(memory, piece, 0);
}

static size_t segment_count(const Piece *scalar) {
    return scalar->segments.count ? scalar->segments.count : 1;
}

static Segment segment_of(const Piece *scalar, size_t index) {
    return scalar->segments.count ? scalar->segments.items[index] : (Segment){0, scalar->from};
}

static size_t segment_end(const Piece *scalar, size_t index) {
    return index + 1 < scalar->segments.count ? scalar->segments.items[index + 1].start : scalar->text.length;
}

Span piece_segment_within(const Piece *scalar, size_t index, Span part) {
    const size_t start =
        segment_of(scalar, index).start > part.start ? segment_of(scalar, index).start : part.start;
    const size_t end = segment_end(scalar, index) < part.end ? segment_end(scalar, index) : part.end;
    return (Span){start, end > start ? end : start};
}

bool piece_has_variable(const Piece *scalar, Span part) {
    for (size_t i = 0; i < scalar->segments.count; i++) {
        const Span covered = piece_segment_within(scalar, i, part);
        if (covered.start < covered.end && scalar->segments.items[i].from.is_variable) {
            return true;
        }
    }
    return false;
}

/* A report about "${APP}-login" points at what the author may have changed, or else at the literal. */
static Provenance provenance_beside_variable(const Piece *scalar, Span part) {
    Provenance best = {0};
    int best_rank = -1;
    for (size_t i = 0; i < scalar->segments.count; i++) {
        const Span covered = piece_segment_within(scalar, i, part);
        const Provenance from = scalar->segments.items[i].from;
        const int rank = 2 * (from.file && !source_is_shared(from.file->source)) + !from.is_variable;
        if (covered.start < covered.end && rank > best_rank) {
            best = from;
            best_rank = rank;
        }
    }
    best.is_editable = false;
    return best;
}

Provenance piece_provenance(const Piece *scalar, Span part) {
    if (piece_has_variable(scalar, part)) {
        return provenance_beside_variable(scalar, part);
    }
    size_t index = 0;
    while (index + 1 < segment_count(scalar) && segment_end(scalar, index) <= part.start) {
        index++;
    }
    const Segment segment = segment_of(scalar, index);
    Provenance from = segment.from;
    from.offset += (uint32_t)(part.start - segment.start);
    from.is_part |= part.start > segment.start || part.end < segment_end(scalar, index);
    from.is_editable &= part.end <= segment_end(scalar, index);
    return from;
}

Piece *piece_slice(PieceArena *memory, const Piece *scalar, Span part) {
    Piece *slice =
        piece_scalar(memory, str_slice(scalar->text, part.start, part.end), piece_provenance(scalar, part));
    slice->is_opaque = scalar->is_opaque;
    for (size_t i = 0; i < scalar->segments.count; i++) {
        const Span covered = piece_segment_within(scalar, i, part);
        if (covered.start < covered.end) {
            VEC_PUSH(memory->arena, &slice->segments,
                     (Segment){covered.start - part.start, piece_provenance(scalar, covered)});
        }
    }
    return slice;
}

static void add_segments(PieceArena *memory, Piece *whole, const Piece *part, size_t start) {
    for (size_t i = 0; part->text.length && i < segment_count(part); i++) {
        const Segment segment = segment_of(part, i);
        VEC_PUSH(memory->arena, &whole->segments, (Segment){start + segment.start, segment.from});
    }
}

Piece *piece_concat(PieceArena *memory, const Piece *left, const Piece *right) {
    const size_t cost = left->text.length + right->text.length;
    if (cost > memory->pieces_left) {
        memory->pieces_left = 0;
        return piece_scalar(memory, STR(""), left->from);
    }
    memory->pieces_left -= cost / sizeof(Piece) + segment_count(left) + segment_count(right) - 2;
    Piece *whole = piece_scalar(memory, str_concat(memory->arena, left->text, right->text),
                                left->text.length && left->from.file ? left->from : right->from);
    whole->is_opaque = left->is_opaque || right->is_opaque;
    add_segments(memory, whole, left, 0);
    add_segments(memory, whole, right, left->text.length);
    return whole;
}

size_t piece_find(const Piece *mapping, Str key) {
    for (size_t i = 0; mapping->kind == NODE_MAPPING && i < mapping->children.count; i++) {
        if (str_equal(mapping->children.items[i].key->text, key)) {
            return i;
        }
    }
    return SIZE_MAX;
}

Piece *piece_get(const Piece *mapping, Str key) {
    const size_t position = mapping ? piece_find(mapping, key) : SIZE_MAX;
    return position == SIZE_MAX ? NULL : mapping->children.items[position].value;
}

void piece_put(PieceArena *memory, Piece *mapping, Piece *key, Piece *value) {
    const size_t position = piece_find(mapping, key->text);
    if (position < mapping->children.count) {
        mapping->children.items[position].value = value;
    } else {
        VEC_PUSH(memory->arena, &mapping->children, (Child){key, value});
    }
}

void piece_insert(PieceArena *memory, Piece *collection, size_t position, Child child) {
    Children *children = &collection->children;
    VEC_PUSH(memory->arena, children, child);
    memmove(children->items + position + 1, children->items + position,
            (children->count - 1 - position) * sizeof child);
    children->items[position] = child;
}

void piece_remove(Piece *collection, size_t position) {
    Children *children = &collection->children;
    children->count--;
    memmove(children->items + position, children->items + position + 1,
            (children->count - position) * sizeof(Child));
}

Str piece_text(const Piece *piece) {
    return piece && piece->kind == NODE_SCALAR && !piece->is_null ? piece->text : STR_NONE;
}

static uint64_t provenance_hash(const Provenance *from) {
    const uintptr_t parts[] = {(uintptr_t)from->file, from->node, from->via, from->offset,
                               from->inner_node ? from->inner_node->index + 1 : 0};
    return str_hash(KEY_OF(parts));
}

uint64_t piece_hash(const Piece *piece) {
    uint64_t hash = hash_mix(hash_mix(provenance_hash(&piece->from), piece->kind), str_hash(piece->text));
    VEC_EACH (segment, &piece->segments) {
        hash = hash_mix(hash, provenance_hash(&segment->from));
    }
    VEC_EACH (child, &piece->children) {
        hash = hash_mix(hash_mix(hash, child->key ? piece_hash(child->key) : 0), piece_hash(child->value));
    }
    return hash;
}

typedef struct SlotSearch {
    PieceArena *memory;
    const Query *path;
    bool creates;
    Slots found;
} SlotSearch;

static void find_slots(SlotSearch *search, Piece **slot, size_t depth);

/* Nothing says which items a missing list would have. */
static bool may_create(const SlotSearch *search, size_t depth) {
    for (; depth < search->path->steps.count; depth++) {
        if (search->path->steps.items[depth].kind != QUERY_KEY) {
            return false;
        }
    }
    return search->creates;
}

static void follow_key(SlotSearch *search, Piece **slot, Str key, size_t depth) {
    if (may_create(search, depth) && (*slot)->is_null) {
        *slot = piece_new(search->memory, NODE_MAPPING, (Provenance){0});
    }
    Piece *mapping = *slot;
    if (may_create(search, depth) && mapping->kind == NODE_MAPPING && piece_find(mapping, key) == SIZE_MAX) {
        piece_put(search->memory, mapping, piece_scalar(search->memory, key, (Provenance){0}),
                  piece_new(search->memory, NODE_SCALAR, (Provenance){0}));
    }
    const size_t position = piece_find(mapping, key);
    if (position != SIZE_MAX) {
        find_slots(search, &mapping->children.items[position].value, depth + 1);
    }
}

static void find_slots(SlotSearch *search, Piece **slot, size_t depth) {
    if (depth == search->path->steps.count) {
        VEC_PUSH(search->memory->arena, &search->found, slot);
        return;
    }
    const QueryStep *step = &search->path->steps.items[depth];
    if (step->kind == QUERY_KEY) {
        follow_key(search, slot, step->text, depth);
    } else if (step->kind == QUERY_CHOICE) {
        VEC_EACH (choice, &step->choices) {
            follow_key(search, slot, *choice, depth);
        }
    } else if (step->kind == QUERY_DESCEND) {
        find_slots(search, slot, depth + 1);
        VEC_EACH (child, &(*slot)->children) {
            find_slots(search, &child->value, depth);
        }
    } else if ((*slot)->kind == NODE_SEQUENCE) {
        VEC_EACH (child, &(*slot)->children) {
            find_slots(search, &child->value, depth + 1);
        }
    }
}

Slots piece_slots(PieceArena *memory, Piece **root, const Query *path, bool creates) {
    SlotSearch search = {memory, path, creates, {0}};
    find_slots(&search, root, 0);
    return search.found;
}

static Piece *follow_keys(Piece *piece, const Query *path, size_t count) {
    for (size_t i = 0; i < count; i++) {
        piece = piece_get(piece, path->steps.items[i].text);
    }
    return piece;
}

Piece *piece_at(Piece *root, const Query *path) {
    return follow_keys(root, path, path->steps.count);
}

void piece_set_at(PieceArena *memory, Piece *root, const Query *path, Piece *value) {
    if (value) {
        const Slots slots = piece_slots(memory, &root, path, true);
        VEC_EACH (slot, &slots) {
            **slot = value;
        }
        return;
    }
    Piece *parent = follow_keys(root, path, path->steps.count - 1);
    const size_t position =
        parent ? piece_find(parent, path->steps.items[path->steps.count - 1].text) : SIZE_MAX;
    if (position != SIZE_MAX) {
        piece_remove(parent, position);
    }
}
