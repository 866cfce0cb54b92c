#include "lsp/navigation.h"

#include "lsp/cursor.h"
#include "reporters/parts/markdown_text.h"
#include "reporters/parts/wording.h"
#include "result/build_answer.h"

enum { MOST_HOVERED = 5, LONGEST_EXCERPT = 200 };

static void add_overrides(Snapshot *snapshot, const Thing *value, Things *found) {
    const References references = thing_references(snapshot, value);
    VEC_EACH (reference, &references) {
        if (reference->thing.field.attribute == value->field.attribute) {
            VEC_PUSH(snapshot->arena, found, reference->thing);
        }
    }
}

static json_t *definitions_at(Cursor *cursor) {
    Snapshot *snapshot = cursor->snapshot;
    if (cursor->thing.sort != THING_FIELD) {
        return NULL;
    }
    const Things definitions = thing_definitions(snapshot, &cursor->thing);
    Things found = {0};
    VEC_EACH (definition, &definitions) {
        const Things makers = thing_makers(snapshot, definition);
        VEC_PUSH(snapshot->arena, &found, *definition);
        VEC_EACH (maker, &makers) {
            VEC_PUSH(snapshot->arena, &found, *maker);
        }
        if (definition->spec && definition->spec->is_dotted) {
            add_overrides(snapshot, definition, &found);
        }
    }
    json_t *locations = json_array();
    Map listed = {0};
    VEC_EACH (thing, &found) {
        // A reference without a target is its own definition to the query layer.
        const bool is_elsewhere = thing_compare(thing, &cursor->thing) != 0;
        if ((is_elsewhere || (thing->spec && found.count == 1)) &&
            map_add(snapshot->arena, &listed, thing_place(snapshot, thing))) {
            json_array_append_new(locations, thing_location(cursor->change, snapshot, thing));
        }
    }
    return locations;
}

json_t *answer_definition(Call *call) {
    return answer_at_cursor(call, definitions_at);
}

static void add_rows(BufferChange *change, const AnswerRows *rows, json_t *locations) {
    VEC_EACH (row, rows) {
        if (source_find(&change->set.files[HEAD], row->location.file)) {
            json_array_append_new(locations, change_location(change, &row->location));
        }
    }
}

static json_t *references_at(Cursor *cursor) {
    const Things definitions = thing_definitions(cursor->snapshot, &cursor->thing);
    const Answers *answers = answer_of_refs(cursor->snapshot, &definitions);
    if (!answers) {
        return NULL;
    }
    json_t *locations = json_array();
    if (json_is_true(rpc_get(cursor->call->params, "context.includeDeclaration"))) {
        add_rows(cursor->change, &answers->definitions, locations);
    }
    add_rows(cursor->change, &answers->references, locations);
    add_rows(cursor->change, &answers->mentions, locations);
    return locations;
}

json_t *answer_references(Call *call) {
    return answer_at_cursor(call, references_at);
}

/* A paragraph such as "`Secret/login` in `shop` at `a.yaml:4`", and the line itself, which is masked. */
static void describe_row(const Wording *wording, const char *opening, const AnswerRow *row, Buf *out) {
    buf_text(out, opening);
    if (row->kind.data) {
        const Str thing = str_format(wording->arena, "%.*s/%.*s", STR_ARG(row->kind), STR_ARG(row->name));
        buf_format(out, "%.*s ", STR_ARG(wording_value(wording, thing)));
    } else {
        buf_text(out, "Defined ");
    }
    if (row->namespace.data) {
        buf_format(out, "in %.*s ", STR_ARG(wording_value(wording, row->namespace)));
    }
    buf_format(out, "at %.*s\n\n", STR_ARG(wording_place(wording, &row->location)));
    if (row->location.excerpt.length) {
        const Str printable = text_printable(wording->arena, str_trim(row->location.excerpt));
        const Str line =
            str_concat(wording->arena, wording_cut(wording->arena, printable, LONGEST_EXCERPT), STR("\n"));
        buf_add(out, wording->quote ? markdown_fenced(wording->arena, "yaml", line) : line);
        buf_char(out, '\n');
    }
}

static void describe_rows(const Wording *wording, const char *opening, const AnswerRows *rows, Buf *out) {
    for (size_t i = 0; i < rows->count && i < MOST_HOVERED; i++) {
        describe_row(wording, opening, &rows->items[i], out);
    }
    if (rows->count > MOST_HOVERED) {
        buf_format(out, "And %zu more.\n\n", rows->count - MOST_HOVERED);
    }
}

static json_t *hover_at(Cursor *cursor) {
    const Thing *thing = &cursor->thing;
    const Things definitions =
        thing->sort == THING_FIELD ? thing_definitions(cursor->snapshot, thing) : (Things){0};
    const Answers *answers = definitions.count ? answer_of_refs(cursor->snapshot, &definitions) : NULL;
    if (!answers || (!definitions.items[0].kind.data && !answers->references.count)) {
        return NULL;
    }
    const bool is_markdown = cursor->call->editor->abilities.shows_markdown;
    const Wording wording = {cursor->call->arena, is_markdown ? markdown_code : NULL};
    Buf text = {.arena = wording.arena};
    describe_rows(&wording, "", &answers->definitions, &text);
    describe_rows(&wording, "Made by ", &answers->makers, &text);
    buf_add(&text, wording_count(&wording, answers->references.count, "reference"));
    if (answers->mentions.count) {
        buf_format(&text, ", %.*s", STR_ARG(wording_count(&wording, answers->mentions.count, "mention")));
    }
    return json_pack("{s{ss so} so}", "contents", "kind", is_markdown ? "markdown" : "plaintext", "value",
                     rpc_string(buf_str(&text)), "range",
                     thing_range(cursor->change, cursor->snapshot, thing));
}

json_t *answer_hover(Call *call) {
    return answer_at_cursor(call, hover_at);
}
