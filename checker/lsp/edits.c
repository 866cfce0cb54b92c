#include "lsp/edits.h"

typedef struct Annotation {
    const char *id, *label, *description;
} Annotation;

static const Annotation ANNOTATIONS[] = {
    [GUESSED] = {"guesses", "Guesses", "These may have to follow, but knockon cannot prove it."},
    [MENTIONED] = {"mentions", "Mentions", "These spell the old name where no rule knows what it means."},
};

void offer_add(BufferChange *change, Offer *offer, const Edit *edit) {
    const Str path = edit->range.file;
    if (path.data) {
        const Span span = location_span(change_mapper(change, path), &edit->range);
        VEC_PUSH(change->arena, &offer->edits, (OfferedEdit){path, span, edit->replacement, CERTAIN});
    }
}

static json_t *text_edit(BufferChange *change, const OfferedEdit *edit, Error *error) {
    const Mapper *mapper = change_mapper(change, edit->path);
    const Str file = text_printable(change->arena, edit->path);
    if (!mapper_is_shown(mapper, edit->span)) {
        error_set(error, "%s needs an edit where it does not parse; finish that line first", file.data);
        return NULL;
    }
    json_t *text =
        json_stringn(edit->replacement.length ? edit->replacement.data : "", edit->replacement.length);
    if (!text) {
        error_set(error, "%s needs an edit that is not UTF-8; make it from the command line", file.data);
        return NULL;
    }
    return json_pack("{so so ss*}", "range", mapper_range(mapper, edit->span), "newText", text,
                     "annotationId", ANNOTATIONS[edit->certainty].id);
}

/* By URI. */
static json_t *text_edits(BufferChange *change, const Offer *offer, Error *error) {
    json_t *changes = json_object();
    VEC_EACH (edit, &offer->edits) {
        rpc_append_at(changes, change_uri(change, edit->path), text_edit(change, edit, error));
    }
    return changes;
}

/* With a buffer's version, the editor refuses the edit if the user has typed since. */
static json_t *document_changes(BufferChange *change, const Offer *offer, json_t *changes) {
    json_t *list = json_array();
    const char *uri = NULL;
    json_t *edits = NULL;
    json_object_foreach(changes, uri, edits) {
        const Buffer *buffer = buffers_find_uri(&change->editor->buffers, str_from(uri));
        json_array_append_new(list, json_pack("{s{ss so?} sO}", "textDocument", "uri", uri, "version",
                                              buffer ? json_integer(buffer->version) : NULL, "edits", edits));
    }
    VEC_EACH (move, &offer->moves) {
        json_array_append_new(list, json_pack("{ss ss ss}", "kind", "rename", "oldUri",
                                              change_uri(change, move->from), "newUri",
                                              change_uri(change, move->to)));
    }
    return list;
}

/* NULL when every edit is certain. */
static json_t *annotations_of(const Offer *offer) {
    json_t *used = NULL;
    VEC_EACH (edit, &offer->edits) {
        const Annotation *annotation = &ANNOTATIONS[edit->certainty];
        if (annotation->id) {
            used = used ? used : json_object();
            json_object_set_new(used, annotation->id,
                                json_pack("{ss ss sb}", "label", annotation->label, "description",
                                          annotation->description, "needsConfirmation", true));
        }
    }
    return used;
}

json_t *offer_as_workspace_edit(BufferChange *change, const Offer *offer, Error *error) {
    const Abilities *abilities = &change->editor->abilities;
    if (offer->moves.count && !abilities->renames_files) {
        error_set(error, "this moves files, which the editor does not offer to do; use the command line");
    }
    json_t *changes = text_edits(change, offer, error);
    json_t *edit = NULL;
    if (!error->failed) {
        edit = abilities->has_versioned_edits
                   ? json_pack("{so so*}", "documentChanges", document_changes(change, offer, changes),
                               "changeAnnotations", annotations_of(offer))
                   : json_pack("{sO}", "changes", changes);
    }
    json_decref(changes);
    return edit;
}
