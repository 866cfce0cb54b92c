/* Runs expressions.txt. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "links/linker.h"
#include "model/extract.h"
#include "ocl/check.h"
#include "support/disk.h"
#include "support/limits.h"
#include "support/text.h"
#include "tests/unit/workbench.h"

static const char RULES[] =
    "packs: []\n"
    "types:\n"
    "  Box:\n"
    "    where: self.items <> null\n"
    "    attributes: {name: {}, to: {}, size: {type: integer}, missing: {type: integer}, spare: {type: "
    "integer, default: 4},\n"
    "                 memory: {type: quantity}, wait: {type: duration}}\n"
    "  Item: {in: Box, at: 'items[]', attributes: {weight: {path: ., type: integer}}}\n"
    "links: {next: {from: Box, to: Box, match: {to: name}, as: next, inverse: previous}}\n";

static const char BOXES[] = "--- {name: a, to: b, size: 3, memory: 0.5Gi, wait: 30s, items: [1, 2, 3]}\n"
                            "--- {name: b, size: 5, items: [4]}\n";

static const Class *find_class(void *context, Str name, Str *hint) {
    const Model *model = context;
    Suggestion suggestion = {.wanted = name};
    VEC_EACH (type, &model->rules->types) {
        if (str_equal((*type)->class.name, name)) {
            return &(*type)->class;
        }
        suggestion_offer(&suggestion, (*type)->class.name);
    }
    *hint = suggestion_hint(model->arena, &suggestion);
    return NULL;
}

static void write_value(Buf *out, Value value) {
    if (value.kind != VALUE_LIST) {
        buf_add(out,
                value.kind == VALUE_UNDEFINED ? STR("undefined") : value_text(out->arena, value, SORT_REAL));
        return;
    }
    buf_char(out, '[');
    for (size_t i = 0; i < value.list.count; i++) {
        buf_text(out, i ? ", " : "");
        write_value(out, value.list.items[i]);
    }
    buf_char(out, ']');
}

/* A value must be just as expected; a message need only contain what is. */
static bool gives(Model *model, Str expression, Str expected, Buf *outcome) {
    Str hint;
    const Class *box = find_class(model, STR("Box"), &hint);
    OclProblem problem;
    const Formula *formula =
        ocl_compile(model->arena, expression,
                    &(OclScope){.self = box, .find_class = find_class, .context = model}, &problem);
    if (!formula) {
        buf_format(outcome, "! %zu: %.*s", problem.offset + 1, STR_ARG(problem.message));
        return str_starts(buf_str(outcome), expected);
    }
    *model->error = (Error){0};
    View view = {.linker = linker_new(model), .revision = HEAD};
    const Value value = view_evaluate(&view, model->arena, NULL, formula,
                                      model_entities(model, type_of_class(box))->items[0]);
    if (model->error->failed) {
        buf_text(outcome, model->error->message);
        return str_contains(expected, STR("limit")) && str_contains(buf_str(outcome), expected);
    }
    write_value(outcome, value);
    return str_equal(buf_str(outcome), expected);
}

static void each_expression_gives_its_value(void **state) {
    (void)state;
    Arena arena = {0};
    Error error = {0};
    TextFiles files = {0};
    Str rest;
    add_text_file(&arena, &files, ".knockon.yaml", str_from(RULES));
    add_text_file(&arena, &files, "boxes.yaml", str_from(BOXES));
    Model *model = workbench_model(&arena, &files, &files, &error);
    assert_true(model &&
                disk_read_named(&arena, "tests/unit/expressions.txt", LIMIT_FILE_BYTES, &rest, &error));
    size_t passed = 0;
    size_t failed = 0;
    for (Str expression, expected; str_next(&rest, '\n', &expression);) {
        Buf outcome = {.arena = &arena};
        if (!expression.length || expression.data[0] == '#' || !str_next(&rest, '\n', &expected)) {
            continue;
        }
        if (gives(model, expression, expected, &outcome)) {
            passed++;
        } else {
            print_error("%.*s\n  gives %s\n  not   %.*s\n", STR_ARG(expression), outcome.data,
                        STR_ARG(expected));
            failed++;
        }
    }
    arena_free(&arena);
    assert_int_equal(failed, 0);
    assert_true(passed > 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_expression_gives_its_value)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
