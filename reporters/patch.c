/* The edits as a diff for `git apply`. It has to be exact, so nothing in it is masked. */
#include "reporters/diff.h"
#include "reporters/formats.h"

bool report_patch(const Result *result, const ReportOptions *options, Buf *out, Error *error) {
    (void)options;
    (void)error;
    VEC_EACH (file, &result->patch) {
        if (file->hunks.count) {
            diff_write_header(out, file->file);
        }
        VEC_EACH (hunk, &file->hunks) {
            diff_write_hunk(out, hunk);
        }
    }
    return true;
}
