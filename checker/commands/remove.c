/* `rm`. */
#include "commands/commands.h"
#include "commands/names.h"
#include "commands/values.h"
#include "commands/waiting.h"
#include "model/span.h"
#include "source/recoverable.h"
#include "support/text.h"
#include "template/parser.h"
#include "yaml/document.h"

static bool refuse_loss(Proposal *proposal, const char *what) {
    return proposal_refuse(proposal, "git could not bring back %s; %s", what,
                           proposal->snapshot->model->set->repository ? "stage it first, or delete it by hand"
                                                                      : "this is no repository");
}

static bool delete_files(Proposal *proposal, Str path) {
    const SourceFiles files = proposal_files_at(proposal, path);
    VEC_EACH (file, &files) {
        const char *name = proposal_printable(proposal, (*file)->path);
        if ((*file)->kind == FILE_SUBMODULE) {
            return proposal_refuse(
                proposal, "%s is a submodule; remove it with 'git rm', then run 'knockon fix'", name);
        }
        if (!source_is_recoverable(proposal->snapshot->model->set, *file)) {
            return refuse_loss(proposal, name);
        }
        proposal_delete(proposal, (*file)->path);
    }
    return true;
}

/* The rest of the file may have changes of its own. */
static bool is_recoverable(Proposal *proposal, const Thing *thing, Span span) {
    ChangeSet *set = proposal->snapshot->model->set;
    if (thing->file->source->object.data) {
        return true;
    }
    const Str indexed = source_indexed_bytes(set, thing->file->source);
    const Str lost =
        str_trim(str_slice(snapshot_text(proposal->snapshot, thing->file), span.start, span.end));
    return str_contains(encoding_decode(proposal->arena, indexed, encoding_detect(indexed)), lost) ||
           refuse_loss(proposal,
                       str_format(proposal->arena, "%s as it is at %s", thing_title(proposal, thing),
                                  proposal_place(proposal, thing->file, thing->span))
                           .data);
}

static bool refuse_form(Proposal *proposal, const Thing *thing) {
    return proposal_refuse(proposal,
                           "%s is not a document, an entry or an item, so it cannot be removed alone",
                           proposal_place(proposal, thing->file, thing->span));
}

static bool remove_span(Proposal *proposal, const Thing *thing, Span span) {
    return is_recoverable(proposal, thing, span) &&
           proposal_splice(proposal, thing->file, (Splice){span, STR("")});
}

/* With its lines, if it has them to itself. */
static bool remove_text(Proposal *proposal, const Thing *thing, Span span) {
    const Str text = snapshot_text(proposal->snapshot, thing->file);
    const size_t mark = str_starts(text, STR("\xEF\xBB\xBF")) ? 3 : 0;
    const size_t line = text_line_start(text, span.start) ? text_line_start(text, span.start) : mark;
    const size_t end = text_next_line(text, span.end);
    const bool is_alone = !str_trim(str_slice(text, line, span.start)).length &&
                          !str_trim(str_slice(text, span.end, end)).length;
    return remove_span(proposal, thing, is_alone ? (Span){line, end} : span);
}

static bool remove_named_template(Proposal *proposal, const Thing *thing) {
    const Template *template =
        template_parse(proposal->arena, snapshot_text(proposal->snapshot, thing->file));
    VEC_EACH (item, &template->defines) {
        const Action *define = *item;
        if (define->kind == ACTION_DEFINE && define->span.start <= thing->span.start &&
            thing->span.end <= define->span.end) {
            return remove_text(proposal, thing, (Span){define->span.start, define->end});
        }
    }
    return refuse_form(proposal, thing);
}

static bool remove_document(Proposal *proposal, const Thing *thing, const Node *root) {
    const Tree *tree = &thing->file->syntax->tree;
    Span extent;
    if (document_is_last(tree, root)) {
        return delete_files(proposal, thing->path);
    }
    return document_extent(tree, root, &extent)
               ? remove_span(proposal, thing, extent)
               : proposal_refuse(proposal, "the way %s is written leaves no safe edit",
                                 proposal_printable(proposal, thing->path));
}

static bool remove_node(Proposal *proposal, const Thing *thing, const Node *node) {
    if (!node->parent) {
        return remove_document(proposal, thing, node);
    }
    if (proposal_is_sealed(proposal, thing->file, thing->span)) {
        return proposal_refuse(proposal,
                               "%s could no longer be decrypted; change it with the tool that encrypted it",
                               proposal_printable(proposal, thing->path));
    }
    if (thing->file->reader == TEXT_READER) {
        return remove_text(proposal, thing, (Span){node->start, node->end});
    }
    const Node *last = node->parent->kind == NODE_MAPPING && !node_key(node) ? node->next : node;
    Rewrite *removal = removal_of(proposal->arena, node);
    return is_recoverable(proposal, thing, (Span){node->start, last->end}) &&
           proposal_rewrite(proposal, thing->file, &thing->file->syntax->tree, &(Rewrites){&removal, 1, 1});
}

/* To remove a database for the sake of its Secret would be more than was asked. */
static bool stands_for_itself(Proposal *proposal, const Thing *thing) {
    const Things makers = thing_makers(proposal->snapshot, thing);
    VEC_EACH (maker, &makers) {
        if (thing->spec->is_made || !str_equal(maker->name, thing->name)) {
            return proposal_refuse(proposal, "it is made by %s at %s; remove that",
                                   thing_title(proposal, maker),
                                   proposal_place(proposal, maker->file, maker->span));
        }
    }
    return true;
}

/* A field that names its entity stands for all of it. Any other stands for its own entry. NULL for a mere
 * part of a string. */
static const Node *node_to_remove(const Thing *thing) {
    const Entity *entity = thing->field.entity;
    if (thing->spec) {
        const Node *node = thing->file->syntax->nodes[entity->node];
        const bool is_listed =
            node->parent && node->parent->kind == NODE_SEQUENCE && node->style != STYLE_BLOCK;
        return entity->inner_node || (entity->length && !is_listed) ? NULL : node;
    }
    return thing->node && thing->span.start == thing->node->start && thing->span.end == thing->node->end
               ? thing->node
               : NULL;
}

static bool remove_part(Proposal *proposal, const Thing *thing) {
    const Node *node = node_to_remove(thing);
    if (node && (node->parent || !document_is_last(&thing->file->syntax->tree, node))) {
        proposal_describe(proposal, thing->file, thing->span,
                          (ValueChange){.label = thing->spec ? thing->kind : label_of_node(node),
                                        .old_value = thing->name});
    }
    seek_name(proposal, thing, STR_NONE);
    if (thing->sort == THING_FIELD) {
        VEC_PUSH(proposal->arena, &proposal->intents,
                 (Intent){.kind = INTENT_REMOVED, .path = thing->path, .alike = thing->field.entity});
    }
    if (!node) {
        return refuse_form(proposal, thing);
    }
    return stands_for_itself(proposal, thing) &&
           (reader_is_of_templates(thing->file->reader) ? remove_named_template(proposal, thing)
                                                        : remove_node(proposal, thing, node));
}

/* For a diff, a reference that lost its target may be only a warning: a Secret may now come from outside. */
static bool tells_of_need(const Proposal *proposal, const Finding *warning) {
    VEC_EACH (rule, &proposal->snapshot->model->rules->rules) {
        if (str_equal((*rule)->id, warning->rule->id)) {
            return (*rule)->link && !(*rule)->link->is_inferred;
        }
    }
    return false;
}

static Proposal removal(Snapshot *snapshot, const Thing *thing) {
    Proposal proposal = proposal_new(snapshot);
    if (thing->sort == THING_FILE || thing->sort == THING_FOLDER) {
        delete_files(&proposal, thing->path);
    } else {
        remove_part(&proposal, thing);
    }
    return proposal;
}

/* The engine says which references lose their target. Those that only waited for it go in a second round. */
FinishedChange *command_remove(const CommandContext *context, const Thing *thing) {
    Proposal proposal = removal(context->snapshot, thing);
    const Str request = str_format(proposal.arena, "remove %s", thing_title(&proposal, thing));
    const Result *alone = proposal.refusal.data ? NULL : proposal_check(&proposal, context->settings);
    WaitingEntries waiting = {0};
    for (size_t i = 0; alone && i < alone->findings.count; i++) {
        if (tells_of_need(&proposal, &alone->findings.items[i])) {
            waiting_entries_add(&proposal, &alone->findings.items[i], &waiting);
        }
    }
    proposal_drop_waiting(&proposal, &waiting);
    return context->snapshot->model->error->failed
               ? NULL
               : proposal_finish(context, &proposal, request, tells_of_need);
}
