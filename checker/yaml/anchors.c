#include "yaml/anchors.h"

#include <ctype.h>

#include "support/map.h"

typedef struct Anchored {
    const Node *node;
    Span name;
} Anchored;

typedef VEC(Anchored) Anchors;

typedef struct Mending {
    Arena *arena;
    Tree before, after;
    Map renames; /* by document and old name: an AnchorRename */
} Mending;

typedef struct AnchorRename {
    Span old, new;
} AnchorRename;

static Span name_after(Str text, size_t sign) {
    Span name = {sign + 1, sign + 1};
    while (name.end < text.length && (isalnum((unsigned char)text.data[name.end]) ||
                                      text.data[name.end] == '-' || text.data[name.end] == '_')) {
        name.end++;
    }
    return name;
}

static Str text_at(const Tree *tree, Span span) {
    return str_slice(tree->text, span.start, span.end);
}

static void list_anchors(Arena *arena, const Tree *tree, const Node *node, Anchors *anchors) {
    const size_t sign = str_find(str_slice(tree->text, 0, node->start), STR("&"), node->outer);
    if (sign != STR_NOT_FOUND) {
        VEC_PUSH(arena, anchors, (Anchored){node, name_after(tree->text, sign)});
    }
    for (const Node *child = node_children(node); child; child = child->next) {
        list_anchors(arena, tree, child, anchors);
    }
}

static const Anchored *anchor_named(const Tree *tree, const Anchors *anchors, Str name, size_t *count) {
    const Anchored *found = NULL;
    *count = 0;
    VEC_EACH (anchor, anchors) {
        if (str_equal(text_at(tree, anchor->name), name)) {
            found = anchor;
            ++*count;
        }
    }
    return found;
}

/* Only keys tell a place. An item of a list may have shifted. */
static bool have_same_keys_above(const Node *old, const Node *new) {
    for (; old->parent && new->parent; old = old->parent, new = new->parent) {
        if (!node_key(old) || !node_key(new) ||
            !str_equal(node_text(node_key(old)), node_text(node_key(new)))) {
            return false;
        }
    }
    return !old->parent && !new->parent;
}

/* Aliases inside count as equal, as they may be stale themselves. */
static bool have_same_content(const Node *old, const Node *new) {
    if (old->kind == NODE_ALIAS) {
        return true;
    }
    if (old->kind != new->kind || old->length != new->length || !str_equal(node_text(old), node_text(new))) {
        return false;
    }
    const Node *other = node_children(new);
    for (const Node *child = node_children(old); child; child = child->next, other = other->next) {
        if (!have_same_content(child, other)) {
            return false;
        }
    }
    return true;
}

static bool is_same_anchor(const Node *old, const Node *new) {
    if (old->kind != new->kind) {
        return false;
    }
    if (have_same_keys_above(old, new)) {
        return true;
    }
    // Many values are `true`, so one that moved must stand under the same key.
    const bool has_same_key = node_key(old) && node_key(new)
                                  ? str_equal(node_text(node_key(old)), node_text(node_key(new)))
                                  : !node_key(old) && !node_key(new);
    const bool is_telling = old->kind == NODE_SCALAR ? has_same_key : old->length > 0;
    return is_telling && have_same_content(old, new);
}

static Str rename_key(Arena *arena, size_t document, Str name) {
    return str_concat(arena, KEY_OF(document), name);
}

/* The one anchor under a new name that the old one became, or NULL. */
static const Anchored *successor_of(const Mending *mending, const Anchored *old, const Anchors *olds,
                                    const Anchors *news) {
    const Anchored *found = NULL;
    VEC_EACH (new, news) {
        size_t count = 0;
        if (anchor_named(&mending->before, olds, text_at(&mending->after, new->name), &count) ||
            !is_same_anchor(old->node, new->node)) {
            continue;
        }
        anchor_named(&mending->after, news, text_at(&mending->after, new->name), &count);
        if (found || count > 1) {
            return NULL;
        }
        found = new;
    }
    return found;
}

static void find_renames(Mending *mending, size_t document) {
    enum { MOST_ANCHORS = 1000 };
    Anchors olds = {0};
    Anchors news = {0};
    list_anchors(mending->arena, &mending->before, mending->before.documents.items[document].root, &olds);
    list_anchors(mending->arena, &mending->after, mending->after.documents.items[document].root, &news);
    for (size_t i = 0; i < olds.count && olds.count + news.count <= MOST_ANCHORS; i++) {
        const Anchored *old = &olds.items[i];
        const Str name = text_at(&mending->before, old->name);
        size_t count = 0;
        const bool is_gone = !anchor_named(&mending->after, &news, name, &count);
        anchor_named(&mending->before, &olds, name, &count);
        const Anchored *new = is_gone &&count == 1 ? successor_of(mending, old, &olds, &news) : NULL;
        if (new) {
            *MAP_ENSURE(mending->arena, &mending->renames, rename_key(mending->arena, document, name),
                        AnchorRename) = (AnchorRename){old->name, new->name};
        }
    }
}

typedef struct Redirection {
    const Mending *mending;
    StaleAliases stale;
} Redirection;

static Str redirect(void *context, size_t document, size_t offset) {
    Redirection *redirection = context;
    const Mending *mending = redirection->mending;
    const Span alias = name_after(mending->after.text, offset);
    const AnchorRename *rename =
        map_get(&mending->renames, rename_key(mending->arena, document, text_at(&mending->after, alias)));
    if (!rename) {
        return STR_NONE;
    }
    // The parser may start again, with what it refused masked.
    while (redirection->stale.count &&
           redirection->stale.items[redirection->stale.count - 1].alias.start >= alias.start) {
        redirection->stale.count--;
    }
    VEC_PUSH(mending->arena, &redirection->stale, (StaleAlias){alias, rename->new, rename->old});
    return text_at(&mending->after, rename->new);
}

static Str leave_empty(void *context, size_t document, size_t offset) {
    (void)context;
    (void)document;
    (void)offset;
    return STR("");
}

StaleAliases tree_mend_aliases(Arena *arena, Str bytes, Str earlier_bytes, Tree *tree) {
    Mending mending = {.arena = arena};
    if (!tree_parse(arena, earlier_bytes, &mending.before) ||
        !tree_parse_mending(arena, bytes, &(AliasMender){leave_empty, NULL}, &mending.after) ||
        mending.before.documents.count != mending.after.documents.count) {
        return (StaleAliases){0};
    }
    for (size_t document = 0; document < mending.after.documents.count; document++) {
        find_renames(&mending, document);
    }
    Redirection redirection = {.mending = &mending};
    Tree mended;
    if (!tree_parse_mending(arena, bytes, &(AliasMender){redirect, &redirection}, &mended)) {
        return (StaleAliases){0};
    }
    *tree = mended;
    return redirection.stale;
}
