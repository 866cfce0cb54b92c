#include "commands/values.h"

#include "adjust/repair.h"
#include "mentions/meaning.h"
#include "mentions/replace.h"
#include "model/span.h"

/* The new texts of one file, among those of the whole command. */
typedef struct FileWriter {
    Proposal *proposal;
    const NewTexts *all;
    AliasPolicy policy;
    ModelFile *file;
    Rewrites rewrites;
} FileWriter;

Str label_of_node(const Node *node) {
    if (node && node->parent && node->parent->kind == NODE_MAPPING && !node_key(node)) {
        return STR("key");
    }
    while (node && !node_key(node)) {
        node = node->parent;
    }
    return node && !node_key(node)->is_derived ? node_text(node_resolve(node_key(node))) : STR("value");
}

Rewrite *removal_of(Arena *arena, const Node *node) {
    Rewrite *removal = ARENA_NEW(arena, Rewrite);
    *removal = (Rewrite){.kind = REWRITE_REMOVE, .node = node->index};
    return removal;
}

bool is_written_as_string(const Thing *thing) {
    const Node *node = thing->node ? node_resolve(thing->node) : NULL;
    return !node || node->style != STYLE_PLAIN || scalar_plain_type(node_text(node)) == PLAIN_STRING;
}

static bool is_whole_node(const Thing *thing) {
    return thing->node && thing->span.start == thing->node->start && thing->span.end == thing->node->end;
}

static Rewrite rewrite_of(Proposal *proposal, const NewText *new) {
    const Thing *thing = &new->thing;
    static const Cell cell; // without one, a repair is a removal
    Rewrite rewrite = thing->sort == THING_FIELD
                          ? repair_rewrite(proposal->arena,
                                           &(Repair){.cell = &cell, .field = thing->field, .text = new->text})
                          : (Rewrite){.kind = REWRITE_VALUE, .node = thing->node->index, .text = new->text};
    rewrite.via = 0;
    rewrite.is_string = new->is_string;
    return rewrite;
}

/* A word of a longer text is edited as a mention is. */
static bool write_word(Proposal *proposal, const NewText *new) {
    ModelFile *file = proposal_parsed(proposal, new->thing.file);
    const Occurrence word = {.file = file, .span = new->thing.span, .replacement = new->text};
    Rewrite *rewrite = occurrence_rewrite(&(MentionEditor){.model = proposal->snapshot->model}, &word);
    if (!rewrite->refusal.data &&
        !bytes_with_rewrites(proposal->arena, file, &(Rewrites){&rewrite, 1, 1}, 1).data) {
        rewrite->refusal = STR("the edited file would differ in more than was meant");
    }
    return rewrite->refusal.data
               ? proposal_refuse(proposal, "%s cannot be edited: %.*s",
                                 proposal_place(proposal, file, word.span), STR_ARG(rewrite->refusal))
               : proposal_splice(proposal, file, (Splice){rewrite->range, rewrite->replacement});
}

static const NewText *new_text_at(const FileWriter *writer, const Thing *thing) {
    VEC_EACH (new, writer->all) {
        if (thing_compare(&new->thing, thing) == 0) {
            return new;
        }
    }
    return NULL;
}

static Span span_of(const Node *node) {
    return (Span){node->start, node->end};
}

static const NewText *new_text_of_node(const FileWriter *writer, const Node *node) {
    return new_text_at(writer, &(Thing){.path = writer->file->source->path, .span = span_of(node)});
}

typedef enum UseOfValue { USE_UNKNOWN, USE_REFERENCE, USE_OTHER } UseOfValue;

/* What an anchor or one of its aliases is to the things that get new text. */
static UseOfValue use_of(const FileWriter *writer, const Node *node) {
    Snapshot *snapshot = writer->proposal->snapshot;
    Thing thing;
    if (thing_at(snapshot, writer->file, node->start, WANT_NAME, &thing) && thing.sort == THING_FIELD) {
        const Things definitions = thing_definitions(snapshot, &thing);
        VEC_EACH (definition, &definitions) {
            const bool shares_anchor = definition->node && definition->node != node && definition->spec &&
                                       node_resolve(definition->node) == node_resolve(node);
            if (new_text_at(writer, definition) || (shares_anchor && writer->policy != ALIASES_REFERENCES)) {
                return USE_REFERENCE;
            }
        }
        if (!thing.spec && attribute_refers(snapshot->model->rules, thing.field.attribute)) {
            return USE_OTHER;
        }
    }
    const Spans marks = marked_spans(snapshot->arena, snapshot->model->rules, writer->file, MARK_UNRELATED);
    return spans_overlap(&marks, span_of(node)) ? USE_OTHER : USE_UNKNOWN;
}

static NodeList aliases_of(const FileWriter *writer, const Node *anchor) {
    const FileSyntax *syntax = writer->file->syntax;
    NodeList aliases = {0};
    for (uint32_t i = anchor->index; syntax->tree.has_alias && i < syntax->tree.node_count; i++) {
        if (syntax->nodes[i]->kind == NODE_ALIAS && syntax->nodes[i]->target == anchor) {
            VEC_PUSH(writer->proposal->arena, &aliases, syntax->nodes[i]);
        }
    }
    return aliases;
}

static bool replace_alias(const FileWriter *writer, const Node *alias, Str value, bool is_string) {
    const bool in_flow = alias->parent && alias->parent->style == STYLE_FLOW;
    const bool is_plain =
        scalar_can_be_plain(value, in_flow) && (!is_string || scalar_plain_type(value) == PLAIN_STRING);
    return proposal_splice(
        writer->proposal, writer->file,
        (Splice){span_of(alias), is_plain ? value : scalar_double_quote(writer->proposal->arena, value)});
}

static Str value_after(Arena *arena, const Node *scalar, const Rewrite *rewrite) {
    const Str old = node_text(scalar);
    return rewrite->kind == REWRITE_PART
               ? str_concat(arena, str_concat(arena, str_slice(old, 0, rewrite->part.start), rewrite->text),
                            str_skip(old, rewrite->part.end))
               : rewrite->text;
}

static bool alias_follows(const FileWriter *writer, const Node *alias) {
    const UseOfValue use = writer->policy == ALIASES_ALL ? USE_REFERENCE : use_of(writer, alias);
    return use == USE_REFERENCE || (use == USE_UNKNOWN && writer->policy == ALIASES_NOT_OTHER);
}

/* An alias that follows changes its meaning without an edit, so it is listed too. */
static bool write_anchored(FileWriter *writer, const Node *anchor, Rewrite *rewrite) {
    Proposal *proposal = writer->proposal;
    const Str old = node_text(anchor);
    const NodeList aliases = aliases_of(writer, anchor);
    rewrite->node = anchor->index;
    VEC_PUSH(proposal->arena, &writer->rewrites, rewrite);
    VEC_EACH (item, &aliases) {
        const Node *alias = *item;
        if (new_text_of_node(writer, alias)) {
            continue;
        }
        ValueChange change = {.label = label_of_node(alias),
                              .old_value = old,
                              .new_value = value_after(proposal->arena, anchor, rewrite)};
        if (!alias_follows(writer, alias)) {
            change.old_value = str_slice(writer->file->syntax->tree.text, alias->start, alias->end);
            change.new_value = old;
            if (!replace_alias(writer, alias, old, anchor->style != STYLE_PLAIN)) {
                return false;
            }
        }
        proposal_describe(proposal, writer->file, span_of(alias), change);
    }
    return true;
}

static bool changes_with_it(const FileWriter *writer, const Node *node) {
    return new_text_of_node(writer, node) || use_of(writer, node) == USE_REFERENCE;
}

static bool is_rewritten(const FileWriter *writer, const Node *node) {
    VEC_EACH (rewrite, &writer->rewrites) {
        if ((*rewrite)->node == node->index) {
            return true;
        }
    }
    return false;
}

/* The anchor is edited when each of its uses needs the new text. Otherwise the alias gives way to it. */
static bool write_alias(FileWriter *writer, const Node *alias, Rewrite *rewrite) {
    const Node *anchor = alias->target;
    if (new_text_of_node(writer, anchor) || is_rewritten(writer, anchor)) {
        return true;
    }
    bool all_change = changes_with_it(writer, anchor);
    const NodeList aliases = aliases_of(writer, anchor);
    VEC_EACH (other, &aliases) {
        all_change = all_change && changes_with_it(writer, *other);
    }
    const Str value = value_after(writer->proposal->arena, anchor, rewrite);
    if (!all_change) {
        return replace_alias(writer, alias, value, rewrite->is_string);
    }
    proposal_describe(
        writer->proposal, writer->file, span_of(anchor),
        (ValueChange){.label = label_of_node(anchor), .old_value = node_text(anchor), .new_value = value});
    return write_anchored(writer, anchor, rewrite);
}

static bool write_one(FileWriter *writer, const NewText *new) {
    Proposal *proposal = writer->proposal;
    const Thing *thing = &new->thing;
    if (proposal_is_sealed(proposal, thing->file, thing->span)) {
        return proposal_refuse(proposal,
                               "%s could no longer be decrypted; change it with the tool that encrypted it",
                               proposal_place(proposal, thing->file, thing->span));
    }
    if (thing->sort == THING_TEXT && !is_whole_node(thing)) {
        return write_word(proposal, new);
    }
    Rewrite *rewrite = ARENA_NEW(proposal->arena, Rewrite);
    *rewrite = rewrite_of(proposal, new);
    if (!thing->node || rewrite->refusal.data) {
        VEC_PUSH(proposal->arena, &writer->rewrites, rewrite);
        return true;
    }
    return thing->node->kind == NODE_ALIAS ? write_alias(writer, thing->node, rewrite)
                                           : write_anchored(writer, thing->node, rewrite);
}

static bool finish_file(const FileWriter *writer) {
    if (!writer->file || !writer->rewrites.count) {
        return true;
    }
    // The aliases have been seen to, so the reader need not ask what else uses an anchor.
    Tree tree = writer->file->syntax->tree;
    tree.has_alias = false;
    return proposal_rewrite(writer->proposal, writer->file, &tree, &writer->rewrites);
}

static void state(Proposal *proposal, const NewText *new, IntentKind kind) {
    const Thing *thing = &new->thing;
    const bool is_field = thing->sort == THING_FIELD;
    const Str label = is_field && !is_whole_node(thing) ? field_label(proposal->snapshot->model, thing->field)
                                                        : label_of_node(thing->node);
    proposal_describe(proposal, thing->file, thing->span,
                      (ValueChange){.label = label, .old_value = thing->text, .new_value = new->text});
    if (is_field) {
        VEC_PUSH(
            proposal->arena, &proposal->intents,
            (Intent){.kind = kind, .path = thing->path, .alike = thing->field.entity, .new_text = new->text});
    }
}

bool proposal_new_texts(Proposal *proposal, const NewTexts *texts, IntentKind kind, AliasPolicy policy) {
    FileWriter writer = {.proposal = proposal, .all = texts, .policy = policy};
    VEC_EACH (new, texts) {
        if (!writer.file || new->thing.file != writer.file) {
            if (!finish_file(&writer)) {
                return false;
            }
            writer.file = new->thing.file;
            assert(writer.file);
            writer.rewrites = (Rewrites){0};
        }
        state(proposal, new, kind);
        if (!write_one(&writer, new)) {
            return false;
        }
    }
    return finish_file(&writer);
}
