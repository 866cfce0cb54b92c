#include "adjust/anchors.h"

#include "yaml/node_edits.h"

/* The cells of one value, with a trial edit for each. The rewriter has the rules, so it is asked. */
typedef struct Trial {
    ModelFile *file;
    SharedValue value;
    Rewrites rewrites;
} Trial;

const Node *anchor_of(Model *model, Field field) {
    ModelFile *file = field.entity->file;
    const Str bytes = file->source->bytes;
    if (!field_reading(field)->site || !memchr(bytes.data, '&', bytes.length) ||
        !memchr(bytes.data, '*', bytes.length)) {
        return NULL;
    }
    const FileSyntax *syntax = model_syntax(model, file);
    return syntax->tree.has_alias ? node_resolve(syntax->nodes[field_reading(field)->node]) : NULL;
}

static Str site_key(Arena *arena, const Node *node, const Rewrite *rewrite) {
    Buf key = {.arena = arena};
    buf_add(&key, KEY_OF(node));
    buf_format(&key, "%d %zu %zu", (int)rewrite->kind, rewrite->part.start, rewrite->part.end);
    VEC_EACH (name, &rewrite->keys) {
        buf_format(&key, " %zu %.*s", name->length, STR_ARG(*name));
    }
    return buf_str(&key);
}

Str repair_site_key(Arena *arena, const Repair *repair, bool at_anchor) {
    const Node *written = repair->field.entity->file->syntax->nodes[repair->rewrite.node];
    return site_key(arena, at_anchor ? node_resolve(written) : written, &repair->rewrite);
}

static void add_sharer(Arena *arena, Trial *trial, size_t position, const Rewrite *rewrite) {
    Sharer sharer = {position, trial->rewrites.count, false};
    for (size_t i = trial->rewrites.count; i-- > 0;) {
        const Rewrite *other = trial->rewrites.items[i];
        if (other->node == rewrite->node && other->via == rewrite->via) {
            return; // One use that is read both as a path and as a name.
        }
        if (other->node == rewrite->node) {
            sharer.same_alias = i;
        }
    }
    VEC_PUSH(arena, &trial->value.sharers, sharer);
    VEC_PUSH(arena, &trial->rewrites, arena_copy(arena, rewrite, sizeof *rewrite));
}

static NodeList stores_of(Arena *arena, const Model *model, const ModelFile *file) {
    const Entities marks = file_marks(arena, model->rules, file, MARK_ANCHORS);
    NodeList stores = {0};
    VEC_EACH (mark, &marks) {
        VEC_PUSH(arena, &stores, file->syntax->nodes[(*mark)->node]);
    }
    return stores;
}

/* First all get the same text, and then each alias gets one of its own. */
static void try_edits(const Model *model, Trial *trial) {
    Arena scratch = {0};
    const FileSyntax *syntax = trial->file->syntax;
    const NodeList stores = stores_of(&scratch, model, trial->file);
    NodeEdits node_edits;
    node_edits_gather(&scratch, &syntax->tree, &stores, &trial->rewrites, &node_edits);
    const Node *anchor = node_resolve(syntax->nodes[trial->rewrites.items[0]->node]);
    trial->value.may_edit_anchor =
        node_edits.by_node[anchor->index] && !trial->rewrites.items[0]->refusal.data;
    VEC_EACH (rewrite, &trial->rewrites) {
        (*rewrite)->text = str_format(&scratch, "%u", (*rewrite)->node);
        (*rewrite)->refusal = STR_NONE;
    }
    node_edits_gather(&scratch, &syntax->tree, &stores, &trial->rewrites, &node_edits);
    for (size_t i = 0; i < trial->rewrites.count; i++) {
        const Rewrite *rewrite = trial->rewrites.items[i];
        trial->value.sharers.items[i].may_edit_alone =
            !rewrite->refusal.data && rewrite->node != anchor->index;
    }
    arena_free(&scratch);
}

SharedValues find_shared_values(Arena *arena, Model *model, const Fields *fields) {
    VEC(Trial *) trials = {0};
    Map by_site = {0};
    for (size_t i = 0; i < fields->count; i++) {
        const Field field = fields->items[i];
        const Node *anchor = anchor_of(model, field);
        if (!anchor) {
            continue;
        }
        const Rewrite rewrite =
            repair_rewrite(arena, &(Repair){.cell = &(Cell){0}, .field = field, .text = STR("0")});
        if (rewrite.refusal.data) {
            continue;
        }
        Trial *trial = MAP_ENSURE(arena, &by_site, site_key(arena, anchor, &rewrite), Trial);
        if (!trial->file) {
            trial->file = field.entity->file;
            VEC_PUSH(arena, &trials, trial);
        }
        add_sharer(arena, trial, i, &rewrite);
    }
    SharedValues shared = {0};
    VEC_EACH (trial, &trials) {
        try_edits(model, *trial);
        if ((*trial)->value.sharers.count > 1 || !(*trial)->value.may_edit_anchor) {
            VEC_PUSH(arena, &shared, (*trial)->value);
        }
    }
    return shared;
}
