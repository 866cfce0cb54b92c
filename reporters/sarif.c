#include "reporters/sarif.h"

#include <ctype.h>

#include "reporters/parts/json_output.h"
#include "reporters/parts/wording.h"
#include "support/map.h"
#include "support/version.h"

#define SCHEMA "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"

enum { MOST_RESULTS = 25000, MOST_RELATED = 100, LINKED_CAUSES = 3, LONGEST_DESCRIPTION = 1024 };

/* A group's edits stand or fall together, so they make one fix. */
typedef struct Fix {
    VEC(const Edit *) edits; /* by file and position */
    bool sensitive;
    bool offered; /* by an earlier result; applying it twice would damage the file */
} Fix;

typedef struct Log {
    Arena *arena;
    const Result *result;
    Wording wording;
    Map rule_indexes; /* id to size_t */
    Fix *fixes;       /* one for each group */
} Log;

/* In a SARIF message, braces make placeholders and square brackets make links. */
static Str escape_message(Arena *arena, Str text) {
    Buf buf = {.arena = arena};
    for (size_t i = 0; i < text.length; i++) {
        const char byte = text.data[i];
        if (byte == '{' || byte == '}') {
            buf_char(&buf, byte);
        } else if (byte == '[' || byte == ']' || byte == '\\') {
            buf_char(&buf, '\\');
        }
        buf_char(&buf, byte);
    }
    return buf_str(&buf);
}

static json_t *message(const Log *log, Str text) {
    return json_pack("{so}", "text", json_of_text(log->arena, text.data ? text : STR("")));
}

static json_t *artifact(const Log *log, Str file) {
    Buf uri = {.arena = log->arena};
    for (size_t i = 0; i < file.length; i++) {
        const unsigned char byte = (unsigned char)file.data[i];
        const bool unreserved = byte && byte < 0x80 && (isalnum(byte) || strchr("/-._~", byte));
        buf_format(&uri, unreserved ? "%c" : "%%%02X", byte);
    }
    return json_pack("{ss ss}", "uri", buf_str(&uri).data, "uriBaseId", "%SRCROOT%");
}

/* The end is exclusive in both. */
static json_t *region(const Location *location) {
    return json_pack("{sI sI sI sI}", "startLine", (json_int_t)location->line, //
                     "startColumn", (json_int_t)location->column,              //
                     "endLine", (json_int_t)location->end_line,                //
                     "endColumn", (json_int_t)location->end_column);
}

/* Code scanning wants a region, so what has none in the head is put at the top of its file. */
static json_t *physical_location(const Log *log, const Location *location) {
    static const Location TOP = {.line = 1, .column = 1, .end_line = 1, .end_column = 1};
    return json_pack("{s{so so}}", "physicalLocation", "artifactLocation", artifact(log, location->file), //
                     "region", region(location_is_markable(location) ? location : &TOP));
}

/* Ids count from 1. */
static json_t *with_related(const Log *log, json_t *array, const Location *location, Str text) {
    const size_t id = json_array_size(array) + 1;
    if (!location->file.data || id > MOST_RELATED) {
        return array;
    }
    json_t *related = json_pack("{sI so}", "id", (json_int_t)id, "message", message(log, text));
    return json_with_item(array, json_with_members(related, physical_location(log, location)));
}

static json_t *related_locations(const Log *log, const Finding *finding) {
    json_t *array = json_array();
    VEC_EACH (cause, &finding->causes) {
        array = with_related(log, array, &cause->location, wording_cause(&log->wording, cause));
    }
    VEC_EACH (note, &finding->notes) {
        array = with_related(log, array, &note->location, wording_text(&log->wording, note->text));
    }
    VEC_EACH (step, &finding->chain) {
        const ValueChange *edit = &log->result->edits.items[step->edit].change;
        array = with_related(log, array, &edit->location, wording_edit(&log->wording, edit));
    }
    return array;
}

static json_t *result_message(const Log *log, const Finding *finding, const Fix *fix) {
    Buf text = {.arena = log->arena};
    buf_add(&text, wording_finding(&log->wording, log->result, finding, '\n'));
    /* Code scanning shows a related location only where the message links to it. */
    for (size_t i = 0; i < finding->causes.count && i < LINKED_CAUSES; i++) {
        const Str place = wording_place(&log->wording, &finding->causes.items[i].location);
        buf_format(&text, "\nSee [%.*s](%zu).", STR_ARG(place), i + 1);
    }
    if (fix && fix->sensitive) {
        buf_text(&text, "\nThe fix is left out because it would show a secret.");
    } else if (fix && fix->offered) {
        buf_text(&text, "\nThe fix of an earlier result repairs this one too.");
    }
    return message(log, buf_str(&text));
}

static json_t *artifact_changes(const Log *log, const Fix *fix) {
    json_t *changes = json_array();
    for (size_t i = 0; i < fix->edits.count;) {
        const Str file = fix->edits.items[i]->range.file;
        json_t *replacements = json_array();
        for (; i < fix->edits.count && str_equal(fix->edits.items[i]->range.file, file); i++) {
            const Edit *edit = fix->edits.items[i];
            replacements =
                json_with_item(replacements, json_pack("{so so}", "deletedRegion", region(&edit->range), //
                                                       "insertedContent", message(log, edit->replacement)));
        }
        changes = json_with_item(changes, json_pack("{so so}", "artifactLocation", artifact(log, file), //
                                                    "replacements", replacements));
    }
    return changes;
}

static json_t *with_fix(const Log *log, json_t *object, Fix *fix) {
    if (!fix || fix->edits.count == 0 || fix->sensitive || fix->offered) {
        return object;
    }
    fix->offered = true;
    const Str text =
        str_concat(log->arena, STR("Apply "), wording_count(&log->wording, fix->edits.count, "edit"));
    return json_with_members(object, json_pack("{s[{so so}]}", "fixes", "description", message(log, text), //
                                               "artifactChanges", artifact_changes(log, fix)));
}

static json_t *result_of(const Log *log, const Finding *finding) {
    Fix *fix = finding->group == NO_INDEX ? NULL : &log->fixes[finding->group];
    const size_t *rule_index = map_get(&log->rule_indexes, finding->rule->id);
    const Str fingerprint = wording_fingerprint(log->arena, finding);
    json_t *object = json_pack("{so sI ss so s[o] so s{ss} s{ss+}}",                    //
                               "ruleId", json_of_text(log->arena, finding->rule->id),   //
                               "ruleIndex", rule_index ? (json_int_t)*rule_index : -1,  //
                               "level", wording_severity(finding),                      //
                               "message", result_message(log, finding, fix),            //
                               "locations", physical_location(log, &finding->location), //
                               "relatedLocations", related_locations(log, finding),     //
                               "fingerprints", "knockon/v1", fingerprint.data,          //
                               "partialFingerprints", "primaryLocationLineHash", fingerprint.data, ":1");
    return with_fix(log, object, fix);
}

/* Cut before it is escaped, so that no escape is split. Escaping at most doubles it. */
static Str description_of(Arena *arena, Str reason) {
    const Str plain =
        wording_cut(arena, wording_text(&(Wording){.arena = arena}, reason), LONGEST_DESCRIPTION);
    const Str whole = escape_message(arena, plain);
    return whole.length <= LONGEST_DESCRIPTION
               ? whole
               : escape_message(arena, wording_cut(arena, plain, LONGEST_DESCRIPTION / 2));
}

/* Code scanning needs all three texts, and none may be empty. */
static json_t *rule_descriptor(const Log *log, const RuleInfo *rule) {
    const Str reason = str_trim(rule->reason).length ? str_trim(rule->reason) : rule->id;
    const Str full = description_of(log->arena, reason);
    const size_t stop = str_find(full, STR(". "), 0);
    const Str first_sentence = stop == STR_NOT_FOUND ? full : str_slice(full, 0, stop + 1);
    return json_pack("{so so so so}", "id", json_of_text(log->arena, rule->id), //
                     "shortDescription", message(log, first_sentence),          //
                     "fullDescription", message(log, full),                     //
                     "help", message(log, full));
}

static json_t *driver(const Log *log) {
    json_t *rules = json_array();
    VEC_EACH (rule, &log->result->rules) {
        rules = json_with_item(rules, rule_descriptor(log, *rule));
    }
    return json_pack("{ss ss so}", "name", "knockon", "semanticVersion", KNOCKON_VERSION, "rules", rules);
}

static json_t *notifications(const Log *log) {
    json_t *array = json_array();
    if (log->result->findings.count > MOST_RESULTS) {
        const Str text = str_format(log->arena, "Only the first %d of %zu findings are listed.", MOST_RESULTS,
                                    log->result->findings.count);
        array =
            json_with_item(array, json_pack("{ss so}", "level", "warning", "message", message(log, text)));
    }
    VEC_EACH (skipped, &log->result->skipped) {
        if (skipped_is_shown(skipped)) {
            const Str text =
                str_concat(log->arena, STR("Skipped: "), wording_skipped(&log->wording, skipped));
            json_t *location = physical_location(log, &(Location){.file = skipped->file});
            array = json_with_item(array, json_pack("{ss so s[o]}", "level", "note", //
                                                    "message", message(log, text), "locations", location));
        }
    }
    return array;
}

static Log log_for(Arena *arena, const Result *result) {
    Log log = {.arena = arena, .result = result, .wording = {arena, escape_message}};
    for (size_t i = 0; i < result->rules.count; i++) {
        *MAP_ENSURE(arena, &log.rule_indexes, result->rules.items[i]->id, size_t) = i;
    }
    log.fixes = ARENA_ARRAY(arena, Fix, result->groups.count + 1);
    VEC_EACH (edit, &result->edits) {
        Fix *fix = &log.fixes[edit->group];
        fix->sensitive |= edit->sensitive;
        if (edit->range.file.data) {
            VEC_PUSH(arena, &fix->edits, edit);
        }
    }
    return log;
}

bool report_sarif(const Result *result, const ReportOptions *options, Buf *out, Error *error) {
    (void)options;
    const Log log = log_for(out->arena, result);
    json_t *results = json_array();
    for (size_t i = 0; i < result->findings.count && i < MOST_RESULTS; i++) {
        results = json_with_item(results, result_of(&log, &result->findings.items[i]));
    }
    json_t *invocation = json_pack("{sb so}", "executionSuccessful", true, //
                                   "toolExecutionNotifications", notifications(&log));
    json_t *run = json_pack("{s{so} s[o] ss so}", "tool", "driver", driver(&log), //
                            "invocations", invocation,                            //
                            "columnKind", "unicodeCodePoints",                    //
                            "results", results);
    return json_write(json_pack("{ss ss s[o]}", "$schema", SCHEMA, "version", "2.1.0", "runs", run), out,
                      error);
}
