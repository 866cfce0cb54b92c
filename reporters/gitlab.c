#include "reporters/gitlab.h"

#include <inttypes.h>

#include "reporters/parts/json_output.h"
#include "reporters/parts/wording.h"

static json_t *issue(Arena *arena, const Result *result, const Finding *finding) {
    const Wording wording = {.arena = arena};
    const Location *location = &finding->location;
    json_t *place =
        json_pack("{so s{sI}}", "path", json_of_text(arena, location->file), //
                  "lines", "begin", (json_int_t)(location_is_markable(location) ? location->line : 1));
    return json_pack("{so so so ss so}",                                                                  //
                     "description", json_of_text(arena, wording_finding(&wording, result, finding, ' ')), //
                     "check_name", json_of_text(arena, finding->rule->id),                                //
                     "fingerprint", json_of_text(arena, wording_fingerprint(arena, finding)),             //
                     "severity", finding->is_error ? "major" : "minor",                                   //
                     "location", place);
}

static json_t *unread_file(Arena *arena, const SkippedFile *skipped) {
    const Str text =
        str_concat(arena, STR("Skipped: "), wording_skipped(&(Wording){.arena = arena}, skipped));
    const Str fingerprint = str_format(arena, "%016" PRIx64, str_hash(skipped->file));
    return json_pack("{so ss so ss s{so s{si}}}", "description", json_of_text(arena, text), //
                     "check_name", "knockon/skipped-file",                                  //
                     "fingerprint", json_of_text(arena, fingerprint), "severity", "info",   //
                     "location", "path", json_of_text(arena, skipped->file), "lines", "begin", 1);
}

bool report_gitlab(const Result *result, const ReportOptions *options, Buf *out, Error *error) {
    (void)options;
    json_t *issues = json_array();
    VEC_EACH (finding, &result->findings) {
        issues = json_with_item(issues, issue(out->arena, result, finding));
    }
    VEC_EACH (skipped, &result->skipped) {
        if (skipped_needs_look(skipped)) {
            issues = json_with_item(issues, unread_file(out->arena, skipped));
        }
    }
    return json_write(issues, out, error);
}
