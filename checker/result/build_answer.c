#include "result/build_answer.h"

#include "mentions/listing.h"
#include "model/extract.h"
#include "result/locate.h"
#include "support/limits.h"

typedef struct Answering {
    Snapshot *snapshot;
    Locator locator;
    Answers *answers;
    Map listed; /* each place is in one list, once */
} Answering;

/* A file that no rule reads is located as lines of text. */
static ModelFile *readable(Snapshot *snapshot, ModelFile *file) {
    if (!file->reader) {
        file = file_new(snapshot->arena, snapshot->model->rules, file->source, file->id);
        file->reader = TEXT_READER;
    }
    return file;
}

static Location location_of(Answering *answering, const Thing *thing) {
    return thing->sort == THING_FILE || thing->sort == THING_FOLDER
               ? (Location){thing->path, 1, 1, 1, 1, false, STR_NONE}
               : locate_span(&answering->locator, readable(answering->snapshot, thing->file), thing->span);
}

/* False when the place is listed already, perhaps with its quotes or the rest of its path. */
static bool claim_place(Answering *answering, Str path, Span span) {
    Spans *listed = MAP_ENSURE(answering->snapshot->arena, &answering->listed, path, Spans);
    VEC_EACH (other, listed) {
        if (other->start < span.end && span.start < other->end) {
            return false;
        }
    }
    VEC_PUSH(answering->snapshot->arena, listed, span);
    return true;
}

/* Text without a kind may be a secret, and is shown only in the masked excerpt. */
static AnswerRow row_of_definition(Answering *answering, const Thing *thing) {
    const StrList namespaces = thing_namespaces(answering->snapshot, thing);
    return (AnswerRow){.location = location_of(answering, thing),
                       .kind = thing->kind,
                       .name = thing->kind.data ? thing->name : STR_NONE,
                       .namespace = namespaces.count == 1 ? namespaces.items[0] : STR_NONE};
}

static void add_definition(Answering *answering, const Thing *thing) {
    Snapshot *snapshot = answering->snapshot;
    const AnswerRow row = row_of_definition(answering, thing);
    claim_place(answering, thing->path, thing->span);
    VEC_PUSH(snapshot->arena, &answering->answers->definitions, row);
    const Things makers = thing_makers(snapshot, thing);
    VEC_EACH (maker, &makers) {
        VEC_PUSH(snapshot->arena, &answering->answers->makers, row_of_definition(answering, maker));
    }
}

static void add_references(Answering *answering, const Thing *thing) {
    Snapshot *snapshot = answering->snapshot;
    const References references = thing_references(snapshot, thing);
    VEC_EACH (reference, &references) {
        Thing owner;
        const bool has_owner = thing_owner(snapshot, &reference->thing, &owner);
        const AnswerRow row = {.location = location_of(answering, &reference->thing),
                               .kind = has_owner ? owner.kind : STR_NONE,
                               .name = has_owner ? owner.name : STR_NONE,
                               .application = thing_application(snapshot, &reference->thing),
                               .rule = reference->rule->id,
                               .is_guess = reference->is_guess};
        if (claim_place(answering, reference->thing.path, reference->thing.span)) {
            VEC_PUSH(snapshot->arena, &answering->answers->references, row);
        }
    }
}

static bool thing_is_number(const Thing *thing) {
    return thing->field.attribute && sort_is_number(thing->field.attribute->member.type.sort);
}

/* The search also finds references that name more than the thing, as a path into a folder does. */
static void add_occurrences(Answering *answering, const Things *things) {
    Snapshot *snapshot = answering->snapshot;
    SoughtNames names = {0};
    VEC_EACH (thing, things) {
        // A port is tied to what names it, and the same number elsewhere says nothing.
        if (!thing_is_number(thing)) {
            VEC_PUSH(snapshot->arena, &names, thing_sought_name(thing));
        }
    }
    const Occurrences all = occurrences_find(snapshot->linker, &names, LIMIT_FILE_BYTES);
    const OccurrenceList listed = occurrences_to_list(snapshot->model, &all, true);
    VEC_EACH (item, &listed) {
        const Occurrence *occurrence = *item;
        const Str path = occurrence->file->source->path;
        if (claim_place(answering, path, occurrence->span)) {
            Answers *answers = answering->answers;
            AnswerRows *rows =
                occurrence->meaning == MEANING_REFERENCE ? &answers->references : &answers->mentions;
            const Thing file = thing_of_file(snapshot_file(snapshot, path));
            VEC_PUSH(
                snapshot->arena, rows,
                (AnswerRow){.location = locate_span(&answering->locator, occurrence->file, occurrence->span),
                            .application = thing_application(snapshot, &file)});
        }
    }
}

static int compare_references(const void *left, const void *right) {
    const AnswerRow *first = left;
    const AnswerRow *second = right;
    const int order = str_compare(first->application, second->application);
    return order ? order : location_compare(&first->location, &second->location);
}

static AnswerRows by_application(Arena *arena, AnswerRows rows, Str own) {
    VEC_SORT(&rows, compare_references);
    AnswerRows ordered = {0};
    for (int pass = 0; pass < 2; pass++) {
        VEC_EACH (row, &rows) {
            if (str_equal(row->application, own) == (pass == 0)) {
                VEC_PUSH(arena, &ordered, *row);
            }
        }
    }
    return ordered;
}

Answers *answer_of_refs(Snapshot *snapshot, const Things *definitions) {
    Answers *answers = ARENA_NEW(snapshot->arena, Answers);
    Answering answering = {snapshot, {.model = snapshot->model}, answers, {0}};
    VEC_EACH (definition, definitions) {
        add_definition(&answering, definition);
    }
    things_deploy(snapshot, definitions);
    VEC_EACH (definition, definitions) {
        add_references(&answering, definition);
    }
    add_occurrences(&answering, definitions);
    answers->references =
        by_application(snapshot->arena, answers->references, thing_application(snapshot, definitions->items));
    return snapshot->model->error->failed ? NULL : answers;
}

Answers *answer_of_unused(Snapshot *snapshot, const UnusedRequest *request) {
    Answers *answers = ARENA_NEW(snapshot->arena, Answers);
    Answering answering = {snapshot, {.model = snapshot->model}, answers, {0}};
    const UnusedThings unused = things_unused(snapshot, request);
    answers->is_about_unused = true;
    answers->documented = unused.documented;
    VEC_EACH (item, &unused.listed) {
        AnswerRow row = row_of_definition(&answering, &item->thing);
        row.reason = item->reason;
        VEC_PUSH(snapshot->arena, &answers->unused, row);
    }
    return snapshot->model->error->failed ? NULL : answers;
}
