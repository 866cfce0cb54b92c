#include "reporters/json.h"

#include "reporters/parts/json_output.h"
#include "reporters/parts/wording.h"

enum { FORMAT_VERSION = 1 };

static const char *const VERDICTS[] = {
    [VERDICT_CONSISTENT] = "consistent",
    [VERDICT_ADJUSTABLE] = "adjustable",
    [VERDICT_REJECTED] = "rejected",
    [VERDICT_UNDECIDED] = "undecided",
};

static const char *const METHODS[] = {
    [METHOD_FORCED] = "forced",
    [METHOD_INCREMENTAL] = "incremental",
    [METHOD_BONDED] = "bonded",
    [METHOD_WHOLE] = "whole",
};

static const char *const ROLES[] = {
    [EDGE_LEADER] = "leader", [EDGE_FOLLOWER] = "follower", [EDGE_PEER] = "peer"};

static json_t *index_or_null(size_t index) {
    return index == NO_INDEX ? json_null() : json_integer((json_int_t)index);
}

static json_t *coordinate(const Location *location, uint32_t number) {
    return location->file.data ? json_integer(number ? number : 1) : json_null();
}

static json_t *position(Arena *arena, const Location *location) {
    const char *revision = location->in_base ? "base" : "head";
    return json_pack("{so so so so so ss?}", "file", json_of_text(arena, location->file), //
                     "line", coordinate(location, location->line),                        //
                     "column", coordinate(location, location->column),                    //
                     "end_line", coordinate(location, location->end_line),                //
                     "end_column", coordinate(location, location->end_column),            //
                     "revision", location->file.data ? revision : NULL);
}

static json_t *value_change(Arena *arena, const ValueChange *change) {
    return json_with_members(position(arena, &change->location),
                             json_pack("{so so so}", "label", json_of_text(arena, change->label), //
                                       "old", json_of_text(arena, change->old_value),             //
                                       "new", json_of_text(arena, change->new_value)));
}

static json_t *explanation(Arena *arena, const Finding *finding) {
    json_t *causes = json_array();
    VEC_EACH (cause, &finding->causes) {
        causes = json_with_item(causes, value_change(arena, cause));
    }
    json_t *notes = json_array();
    VEC_EACH (note, &finding->notes) {
        json_t *object = json_pack("{so}", "message", json_of_text(arena, note->text));
        notes = json_with_item(notes, json_with_members(object, position(arena, &note->location)));
    }
    json_t *chain = json_array();
    VEC_EACH (step, &finding->chain) {
        chain = json_with_item(chain, json_pack("{sI sI}", "edit", (json_int_t)step->edit, //
                                                "depth", (json_int_t)step->depth));
    }
    return json_pack("{so so so so so}", "causes", causes, "notes", notes, "chain", chain, //
                     "group", index_or_null(finding->group),                               //
                     "fingerprint", json_of_text(arena, wording_fingerprint(arena, finding)));
}

static json_t *findings(Arena *arena, const Result *result) {
    json_t *array = json_array();
    VEC_EACH (finding, &result->findings) {
        json_t *object = json_pack("{so ss ss so}", "rule", json_of_text(arena, finding->rule->id), //
                                   "severity", wording_severity(finding),                           //
                                   "status", VERDICTS[finding->status],                             //
                                   "message", json_of_text(arena, finding->message));
        object = json_with_members(object, position(arena, &finding->location));
        array = json_with_item(array, json_with_members(object, explanation(arena, finding)));
    }
    return array;
}

static json_t *edits(Arena *arena, const Result *result) {
    json_t *array = json_array();
    VEC_EACH (edit, &result->edits) {
        json_t *origin = json_pack("{so so}", "rule", json_of_text(arena, edit->rule->id), //
                                   "group", index_or_null(edit->group));
        array = json_with_item(array, json_with_members(value_change(arena, &edit->change), origin));
    }
    return array;
}

static json_t *guesses(Arena *arena, const Result *result) {
    json_t *array = json_array();
    VEC_EACH (guess, &result->guesses) {
        json_t *origin = json_pack("{so so}", "rule", json_of_text(arena, guess->rule->id), //
                                   "reason", json_of_text(arena, guess->reason));
        array = json_with_item(array, json_with_members(value_change(arena, &guess->change), origin));
    }
    return array;
}

static json_t *mentions(Arena *arena, const Result *result) {
    json_t *array = json_array();
    VEC_EACH (mention, &result->mentions) {
        array = json_with_item(array, json_with_members(value_change(arena, &mention->change),
                                                        json_pack("{sb}", "edited", mention->is_edited)));
    }
    return array;
}

static json_t *groups(const Result *result) {
    json_t *array = json_array();
    for (size_t id = 0; id < result->groups.count; id++) {
        const GroupInfo *group = &result->groups.items[id];
        array = json_with_item(array, json_pack("{sI ss ss sb}", "id", (json_int_t)id, //
                                                "status", VERDICTS[group->status],     //
                                                "method", METHODS[group->method],      //
                                                "minimal", group->minimal));
    }
    return array;
}

static json_t *skipped_files(Arena *arena, const Result *result) {
    json_t *array = json_array();
    VEC_EACH (skipped, &result->skipped) {
        array =
            json_with_item(array, json_pack("{so so sb sb}", "file", json_of_text(arena, skipped->file), //
                                            "reason", json_of_text(arena, skipped->reason),              //
                                            "touched", skipped->touched,                                 //
                                            "needs_look", skipped_needs_look(skipped)));
    }
    return array;
}

static json_t *statistics(const Stats *stats) {
    return json_pack("{sI sI sI sI}", "files", (json_int_t)stats->files,        //
                     "entities", (json_int_t)stats->entities,                   //
                     "instances_checked", (json_int_t)stats->instances_checked, //
                     "preexisting", (json_int_t)stats->preexisting);
}

static json_t *stated_members(Arena *arena, const Result *result) {
    json_t *moves = json_array();
    VEC_EACH (move, &result->moves) {
        moves = json_with_item(moves, json_pack("{so so}", "from", json_of_text(arena, move->from), //
                                                "to", json_of_text(arena, move->to)));
    }
    json_t *deletions = json_array();
    VEC_EACH (path, &result->deletions) {
        deletions = json_with_item(deletions, json_of_text(arena, *path));
    }
    return json_pack("{so so so}", "moves", moves, "deletions", deletions, //
                     "refusal", json_of_text(arena, result->refusal));
}

bool report_json(const Result *result, const ReportOptions *options, Buf *out, Error *error) {
    (void)options;
    json_t *report = json_pack("{si ss so so so so so so so sb}", "version", FORMAT_VERSION, //
                               "verdict", VERDICTS[result->verdict],                         //
                               "findings", findings(out->arena, result),                     //
                               "edits", edits(out->arena, result),                           //
                               "guesses", guesses(out->arena, result),                       //
                               "mentions", mentions(out->arena, result),                     //
                               "groups", groups(result),                                     //
                               "skipped", skipped_files(out->arena, result),                 //
                               "stats", statistics(&result->stats),                          //
                               "applied", result->applied);
    return json_write(result->request.data ? json_with_members(report, stated_members(out->arena, result))
                                           : report,
                      out, error);
}

static json_t *impact_row(Arena *arena, const Result *result, const ImpactRow *row, size_t parent) {
    const ValueChange *value = &result->graph.values.items[row->value].change;
    json_t *members = json_pack("{so so sI so so ss? sb}", "label", json_of_text(arena, value->label), //
                                "value", json_of_text(arena, value->old_value),                        //
                                "depth", (json_int_t)row->depth,                                       //
                                "parent", index_or_null(parent),                                       //
                                "rule", json_of_text(arena, row->rule ? row->rule->id : STR_NONE),     //
                                "role", row->rule ? ROLES[row->role] : NULL,                           //
                                "certain", row->certain);
    return json_with_members(position(arena, &value->location), members);
}

/* The tree is written flat, since a long chain would nest deeper than JSON parsers allow. */
bool report_json_impact(const Result *result, const ReportOptions *options, Buf *out, Error *error) {
    (void)options;
    size_t *latest_at_depth = ARENA_ARRAY(out->arena, size_t, result->impact.count + 1);
    json_t *rows = json_array();
    for (size_t i = 0; i < result->impact.count; i++) {
        const ImpactRow *row = &result->impact.items[i];
        latest_at_depth[row->depth] = i;
        const size_t parent = row->depth ? latest_at_depth[row->depth - 1] : NO_INDEX;
        rows = json_with_item(rows, impact_row(out->arena, result, row, parent));
    }
    return json_write(json_pack("{si so so}", "version", FORMAT_VERSION, "impact", rows, //
                                "skipped", skipped_files(out->arena, result)),
                      out, error);
}
