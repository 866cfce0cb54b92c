#include "commands/moves.h"

#include "commands/namespaces.h"
#include "commands/values.h"
#include "links/paths.h"
#include "model/span.h"
#include "support/path.h"
#include "yaml/list_item.h"

static bool has_file(Proposal *proposal, Str path) {
    return source_find(&proposal->snapshot->model->set->files[HEAD], path) != NULL;
}

static bool is_destination_free(Proposal *proposal, Str to) {
    if (proposal_files_at(proposal, to).count) {
        return proposal_refuse(proposal, "%s exists", proposal_printable(proposal, to));
    }
    for (Str folder = path_folder(to); folder.length; folder = path_folder(folder)) {
        if (has_file(proposal, folder)) {
            return proposal_refuse(proposal, "%s is not a folder", proposal_printable(proposal, folder));
        }
    }
    VEC_EACH (earlier, &proposal->moves) {
        if (path_lies_in(earlier->to, to) || path_lies_in(to, earlier->to)) {
            return proposal_refuse(proposal, "%s would be moved to %s too",
                                   proposal_printable(proposal, earlier->from),
                                   proposal_printable(proposal, earlier->to));
        }
    }
    return true;
}

bool proposal_checked_move(Proposal *proposal, DiskMove move) {
    const SourceFiles files = proposal_files_at(proposal, move.from);
    if (!move.from.length || !path_is_safe(move.to) || !files.count) {
        return proposal_refuse(proposal, "%s cannot be moved to %s",
                               proposal_printable(proposal, move.from.length ? move.from : STR("the root")),
                               proposal_printable(proposal, move.to));
    }
    if (path_lies_in(move.to, move.from) && move.to.length > move.from.length) {
        return proposal_refuse(proposal, "%s cannot be moved into itself",
                               proposal_printable(proposal, move.from));
    }
    VEC_EACH (file, &files) {
        if ((*file)->kind == FILE_SUBMODULE) {
            return proposal_refuse(proposal,
                                   "%s is a submodule; move it with 'git mv', then run 'knockon fix'",
                                   proposal_printable(proposal, (*file)->path));
        }
    }
    if (!is_destination_free(proposal, move.to)) {
        return false;
    }
    proposal_move(proposal, move);
    return true;
}

/* The nearest file above the path that stands for its folder, as a kustomization does, and that stays where
 * it is. NULL when there is none. */
static ModelFile *owner_of(Proposal *proposal, const Link *link, Str path) {
    for (Str folder = path; folder.length;) {
        folder = path_folder(folder);
        VEC_EACH (entry, &link->path.entries) {
            const Str candidate = path_join(proposal->arena, folder, *entry);
            if (has_file(proposal, candidate)) {
                ModelFile *file = snapshot_file(proposal->snapshot, candidate);
                return str_equal(proposal_new_path(proposal, candidate), candidate) &&
                               snapshot_syntax(proposal->snapshot, file)
                           ? file
                           : NULL;
            }
        }
    }
    return NULL;
}

/* A folder that merely lies somewhere below an outer kustomization has not gone into that one's folder. */
static bool changes_owner(const ModelFile *old_owner, const ModelFile *new_owner, Str to) {
    if (!old_owner || !new_owner || old_owner == new_owner) {
        return false;
    }
    const Str folder = path_folder(new_owner->source->path);
    return !path_lies_in(old_owner->source->path, folder) || str_equal(path_folder(to), folder);
}

/* An item of a list at the top of its document. */
static const Node *listed_item(const Link *link, const Entity *source) {
    const Field path = {source, link->path.attribute};
    if (source->type != link->from || !field_is_written(path) || field_reading(path)->site != SITE_VALUE) {
        return NULL;
    }
    const Node *item = source->file->syntax->nodes[field_reading(path)->node];
    const Node *list = item->parent;
    return list && list->kind == NODE_SEQUENCE && node_key(list) && !list->parent->parent ? item : NULL;
}

typedef struct Transfer {
    const Link *link;
    ModelFile *from, *to;
    const Node *item;
    Str path; /* of what it lists, once that has moved */
} Transfer;

typedef VEC(Transfer) Transfers;

static void add_transfers(Proposal *proposal, const Link *link, const DiskMove *move, Transfers *transfers) {
    ModelFile *from = owner_of(proposal, link, move->from);
    ModelFile *to = owner_of(proposal, link, move->to);
    for (size_t i = 0; changes_owner(from, to, move->to) && i < from->entities.count; i++) {
        const Node *item = listed_item(link, from->entities.items[i]);
        const Str path =
            item ? path_link_destination(proposal->snapshot->linker, link, from->entities.items[i])
                 : STR_NONE;
        bool is_new = path.data && path_lies_in(path, move->from);
        VEC_EACH (other, transfers) {
            is_new &= other->item != item;
        }
        if (is_new) {
            VEC_PUSH(proposal->arena, transfers,
                     (Transfer){link, from, to, item, proposal_new_path(proposal, path)});
            proposal_offer_namespace(proposal, move->from, from, to);
        }
    }
}

static bool leave_lists(Proposal *proposal, const Transfers *transfers) {
    Map done = {0};
    VEC_EACH (first, transfers) {
        Rewrites rewrites = {0};
        const bool is_new_file = map_add(proposal->arena, &done, first->from->source->path);
        for (const Transfer *transfer = first; is_new_file && transfer < transfers->items + transfers->count;
             transfer++) {
            if (transfer->from == first->from) {
                VEC_PUSH(proposal->arena, &rewrites, removal_of(proposal->arena, transfer->item));
                proposal_describe(proposal, first->from, (Span){transfer->item->start, transfer->item->end},
                                  (ValueChange){.label = label_of_node(transfer->item),
                                                .old_value = node_text(node_resolve(transfer->item))});
            }
        }
        if (!proposal_rewrite(proposal, first->from, &first->from->syntax->tree, &rewrites)) {
            return false;
        }
    }
    return true;
}

/* It starts with "./" if the entries that it joins do. Absent when the list has it already. */
static Str new_entry(Proposal *proposal, const Transfer *transfer) {
    const Str old = node_text(node_resolve(transfer->item));
    Str like = old;
    VEC_EACH (entity, &transfer->to->entities) {
        const Node *item = listed_item(transfer->link, *entity);
        const Str text = item ? node_text(node_resolve(item)) : STR_NONE;
        const Str path =
            item ? path_link_destination(proposal->snapshot->linker, transfer->link, *entity) : STR_NONE;
        if (path.data && str_equal(proposal_new_path(proposal, path), transfer->path)) {
            return STR_NONE;
        }
        if (path.data && str_equal(label_of_node(item), label_of_node(transfer->item)) &&
            !str_starts(text, STR(".."))) {
            like = text;
        }
    }
    const Str relative =
        path_relative(proposal->arena, path_folder(transfer->to->source->path), transfer->path);
    return str_format(proposal->arena, "%s%.*s%s", str_starts(like, STR("./")) ? "./" : "", STR_ARG(relative),
                      str_ends(old, STR("/")) ? "/" : "");
}

/* Each item is added to the text as the earlier ones left it. */
static bool join_list(Proposal *proposal, const Transfer *transfer) {
    const Str entry = new_entry(proposal, transfer);
    if (!entry.data) {
        return true;
    }
    ProposalFile *file = proposal_file(proposal, transfer->to->source->path);
    const Str key = label_of_node(transfer->item);
    Tree tree;
    const Insertion insertion =
        tree_parse(proposal->arena, proposal_text(proposal, file), &tree) && tree.documents.count
            ? list_item_insertion(proposal->arena, &tree, tree.documents.items[0].root, key, entry)
            : (Insertion){0};
    if (!insertion.text.data) {
        return proposal_refuse(proposal, "the way %s is written leaves no safe way to add %s to its %s",
                               proposal_printable(proposal, file->path), proposal_printable(proposal, entry),
                               proposal_printable(proposal, key));
    }
    const size_t place = splices_original_offset(&file->splices, insertion.range.start);
    proposal_describe(proposal, transfer->to, (Span){place, place},
                      (ValueChange){.label = key, .new_value = entry});
    splices_compose(proposal->arena, &file->splices,
                    &(Splices){&(Splice){insertion.range, insertion.text}, 1, 1});
    return true;
}

bool proposal_change_lists(Proposal *proposal, const DiskMove *moves, size_t count) {
    Transfers transfers = {0};
    VEC_EACH (rule, &proposal->snapshot->model->rules->rules) {
        const Link *link = (*rule)->link;
        for (size_t i = 0; link && link->path.entries.count && link->on_deleted == POLICY_REMOVE && i < count;
             i++) {
            add_transfers(proposal, link, &moves[i], &transfers);
        }
    }
    bool is_done = leave_lists(proposal, &transfers);
    VEC_EACH (transfer, &transfers) {
        is_done = is_done && join_list(proposal, transfer);
    }
    return is_done;
}
