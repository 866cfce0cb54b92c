#include "reporters/patch.h"

#include "reporters/parts/diff.h"

bool report_patch(const Result *result, const ReportOptions *options, Buf *out, Error *error) {
    (void)options;
    (void)error;
    VEC_EACH (file, &result->patch) {
        if (file->hunks.count || file->new_file.data || file->is_deletion) {
            diff_write_header(out, file);
        }
        VEC_EACH (hunk, &file->hunks) {
            diff_write_hunk(out, hunk);
        }
    }
    return true;
}
