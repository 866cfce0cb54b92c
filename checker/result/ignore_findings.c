#include "result/ignore_findings.h"

#include "validate/added_ignores.h"

void add_ignore_findings(Builder *builder, Validation *validation, bool is_for_review) {
    const Rule *rule = validation->model->rules->added_ignore_rule;
    const bool is_wanted =
        rule->severity == SEVERITY_DEFAULT ? is_for_review : rule->severity != SEVERITY_OFF;
    if (!is_wanted || validation->model->set->is_audit) {
        return;
    }
    const AddedIgnores ignores = find_added_ignores(validation);
    VEC_EACH (ignore, &ignores) {
        const Finding finding = {
            .rule = builder_rule(builder, rule),
            .is_error = rule->severity == SEVERITY_ERROR,
            .status = VERDICT_REJECTED,
            .group = NO_INDEX,
            .message =
                str_format(builder->arena, "this change turns %.*s off for a line; check that it should be",
                           STR_ARG(ignore->rule->id)),
            .location = locate_span(&builder->locator, ignore->file, ignore->comment)};
        VEC_PUSH(builder->arena, &builder->result->findings, finding);
    }
}
