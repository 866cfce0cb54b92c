#include "reporters/answer_json.h"

#include "reporters/parts/json_output.h"

enum { FORMAT_VERSION = 1 };

typedef json_t *Details(Arena *arena, const AnswerRow *row);

static json_t *no_details(Arena *arena, const AnswerRow *row) {
    (void)arena;
    (void)row;
    return json_object();
}

static json_t *identity(Arena *arena, const AnswerRow *row) {
    return json_pack("{so so so}", "kind", json_of_text(arena, row->kind), //
                     "name", json_of_text(arena, row->name),               //
                     "namespace", json_of_text(arena, row->namespace));
}

static json_t *reference_details(Arena *arena, const AnswerRow *row) {
    json_t *owner = row->kind.data ? json_pack("{so so}", "kind", json_of_text(arena, row->kind), //
                                               "name", json_of_text(arena, row->name))
                                   : json_null();
    return json_pack("{so so so sb}", "rule", json_of_text(arena, row->rule), //
                     "application",
                     json_of_text(arena, row->application.length ? row->application : STR(".")), //
                     "in", owner,                                                                //
                     "guess", row->is_guess);
}

static json_t *unused_details(Arena *arena, const AnswerRow *row) {
    return json_with_members(identity(arena, row),
                             json_pack("{so}", "reason", json_of_text(arena, row->reason)));
}

static json_t *list(Arena *arena, const AnswerRows *rows, Details *details) {
    json_t *array = json_array();
    VEC_EACH (row, rows) {
        const Location *location = &row->location;
        json_t *place = json_pack("{so sI sI sI sI}", "file", json_of_text(arena, location->file), //
                                  "line", (json_int_t)location->line,                              //
                                  "column", (json_int_t)location->column,                          //
                                  "end_line", (json_int_t)location->end_line,                      //
                                  "end_column", (json_int_t)location->end_column);
        array = json_with_item(array, json_with_members(place, details(arena, row)));
    }
    return array;
}

bool report_answer_json(const Answers *answers, const ReportOptions *options, Buf *out, Error *error) {
    (void)options;
    Arena *arena = out->arena;
    json_t *lists =
        answers->is_about_unused
            ? json_pack("{so}", "unused", list(arena, &answers->unused, unused_details))
            : json_pack("{so so so so}", "definitions", list(arena, &answers->definitions, identity), //
                        "makers", list(arena, &answers->makers, identity),                            //
                        "references", list(arena, &answers->references, reference_details),           //
                        "mentions", list(arena, &answers->mentions, no_details));
    return json_write(json_with_members(json_pack("{si}", "version", FORMAT_VERSION), lists), out, error);
}
