#include "reporters/gitlab.h"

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

bool report_gitlab(const Result *result, const ReportOptions *options, Buf *out, Error *error) {
    (void)options;
    json_t *issues = json_array();
    VEC_EACH (finding, &result->findings) {
        issues = json_with_item(issues, issue(out->arena, result, finding));
    }
    return json_write(issues, out, error);
}
