#include "adjust/spelling.h"

/* yes gives way to no, and True to False. */
static Str spell_boolean(bool value, Str like) {
    static const char *const PAIRS[][2] = {{"false", "true"}, {"False", "True"}, {"FALSE", "TRUE"},
                                           {"no", "yes"},     {"No", "Yes"},     {"NO", "YES"},
                                           {"off", "on"},     {"Off", "On"},     {"OFF", "ON"}};
    for (size_t i = 0; i < COUNT_OF(PAIRS); i++) {
        if (str_is(like, PAIRS[i][!value])) {
            return str_from(PAIRS[i][value]);
        }
    }
    return str_from(PAIRS[0][value]);
}

/* Half of `1m` is `0.5m`, unless the attribute's pattern takes no fraction, as with Prometheus: then it is
 * `30s`. */
static Str spell_number(const Model *model, Field field, Number number) {
    const NumberKind kind = sort_number_kind(field.attribute->member.type.sort);
    const Regex *pattern = field.attribute->pattern;
    const Str text = number_format(model->arena, number, kind, field_text(field));
    if (!text.data || !pattern || !str_contains(text, STR(".")) ||
        str_contains(field_text(field), STR("."))) {
        return text;
    }
    const bool is_taken = regex_search(model->matcher, pattern, text, 0) == REGEX_MATCH &&
                          matcher_match(model->matcher).length == text.length;
    const Str whole = is_taken ? STR_NONE : number_format_whole(model->arena, number, kind);
    return whole.data ? whole : text;
}

Str spell_value(const Model *model, Field field, Value value) {
    switch (value.kind) {
    case VALUE_BOOLEAN:
        return spell_boolean(value.boolean, field_text(field));
    case VALUE_STRING:
        return str_copy(model->arena, value.text);
    case VALUE_NUMBER:
        return number_overflowed(value.number) ? STR_NONE : spell_number(model, field, value.number);
    default:
        return STR_NONE;
    }
}
