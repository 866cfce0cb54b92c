#include "commands/waiting.h"

#include "commands/adopt.h"
#include "commands/values.h"

static bool is_listed(const WaitingEntries *entries, const Node *node) {
    VEC_EACH (entry, entries) {
        if (entry->node == node) {
            return true;
        }
    }
    return false;
}

typedef struct WaitingSearch {
    size_t offset;
    const Node *found; /* the entry that holds it */
} WaitingSearch;

static void visit_entry(void *context, const Spot *match) {
    WaitingSearch *search = context;
    const Node *node = match->written;
    const Node *first = node_key(node) ? node_key(node) : node;
    if (!search->found && first->start <= search->offset && search->offset < node->end) {
        search->found = node;
    }
}

static void find_awaiting(Proposal *proposal, const Tree *tree, WaitingSearch *search) {
    QueryRun run = {.scratch = proposal->arena, .visit = visit_entry, .context = search};
    VEC_EACH (document, &tree->documents) {
        const Spot root = spot_root(document->root);
        VEC_EACH (spec, &proposal->snapshot->model->rules->things) {
            VEC_EACH (path, &spec->awaited) {
                query_each(&run, *path, &root);
            }
        }
    }
}

void waiting_entries_add(Proposal *proposal, const Finding *finding, WaitingEntries *entries) {
    const Location *place = &finding->location;
    const ProposalFile *file = place->in_base ? NULL : proposal_file_at_new_path(proposal, place->file);
    const FileSyntax *syntax = file ? snapshot_syntax(proposal->snapshot, file->file) : NULL;
    if (!syntax) {
        return;
    }
    const size_t start = offset_in_snapshot(proposal, file, place->line, place->column);
    const size_t end = offset_in_snapshot(proposal, file, place->end_line, place->end_column);
    WaitingSearch search = {.offset = start};
    find_awaiting(proposal, &syntax->tree, &search);
    if (search.found && !is_listed(entries, search.found)) {
        VEC_PUSH(proposal->arena, entries,
                 (WaitingEntry){file->file, search.found, str_slice(syntax->tree.text, start, end)});
    }
}

static bool is_all_listed(const WaitingEntries *entries, const Node *collection) {
    for (const Node *child = collection->first; child; child = child->next) {
        child = collection->kind == NODE_MAPPING ? child->next : child;
        if (!is_listed(entries, child)) {
            return false;
        }
    }
    return true;
}

/* An anchored list stays for its aliases. NULL when an earlier entry takes this one along. */
static const Node *node_to_drop(const WaitingEntries *entries, const Node *node) {
    const Node *list = node->parent;
    if (!node_key(list) || list->outer < list->start || !is_all_listed(entries, list)) {
        return node;
    }
    return node->next ? NULL : list;
}

static bool drop_in_file(Proposal *proposal, const WaitingEntries *entries, ModelFile *file) {
    Rewrites rewrites = {0};
    VEC_EACH (entry, entries) {
        const Node *node = entry->file == file ? node_to_drop(entries, entry->node) : NULL;
        if (node) {
            VEC_PUSH(proposal->arena, &rewrites, removal_of(proposal->arena, node));
        }
    }
    // What waits through an alias waits for the same thing.
    Tree tree = file->syntax->tree;
    tree.has_alias = false;
    return proposal_rewrite(proposal, file, &tree, &rewrites);
}

bool proposal_drop_waiting(Proposal *proposal, const WaitingEntries *entries) {
    Map done = {0};
    VEC_EACH (entry, entries) {
        const Node *key = node_key(entry->node);
        const bool is_named_by_key = key && str_equal(node_text(key), entry->name);
        const Node *shown = is_named_by_key ? key : entry->node;
        proposal_describe(proposal, entry->file, (Span){shown->start, shown->end},
                          (ValueChange){.label = label_of_node(is_named_by_key ? key->parent : entry->node),
                                        .old_value = entry->name});
        if (map_add(proposal->arena, &done, entry->file->source->path) &&
            !drop_in_file(proposal, entries, entry->file)) {
            return false;
        }
    }
    return true;
}
