#include "ocl/string_operations.h"

#include <ctype.h>

#include "support/limits.h"
#include "support/text.h"

enum { BYTES_PER_STEP = 16 };

static Value string_value(Str text) {
    return (Value){.kind = VALUE_STRING, .text = text.data ? text : STR("")};
}

static Value count_value(size_t count) {
    return (Value){.kind = VALUE_NUMBER, .number = number_from((int64_t)count)};
}

/* NULL for a computed pattern that is no pattern. */
static const Regex *pattern_of(const Evaluator *evaluator, const Expr *expr, Str pattern) {
    Str problem;
    size_t offset = 0;
    return expr->regex
               ? expr->regex
               : regex_compile(evaluator->scratch, pattern, expr->op == OP_MATCHES, &problem, &offset);
}

static bool search(Evaluator *evaluator, const Regex *regex, Str subject, size_t from) {
    const RegexOutcome outcome = regex_search(evaluator->matcher, regex, subject, from);
    if (outcome == REGEX_PAST_LIMIT) {
        evaluator->failure = PAST_REGEX_STEPS;
    }
    return outcome == REGEX_MATCH;
}

static size_t next_character(Str text, size_t offset) {
    uint32_t code = 0;
    const size_t size = utf8_decode(text, offset, &code);
    return offset + (size ? size : 1);
}

static Value replace_all(Evaluator *evaluator, const Regex *regex, Str subject, Str replacement) {
    Buf replaced = {.arena = evaluator->scratch};
    size_t copied = 0;
    size_t from = 0;
    while (from <= subject.length && evaluator_spend(evaluator, 1 + replacement.length / BYTES_PER_STEP) &&
           search(evaluator, regex, subject, from)) {
        const Str match = matcher_match(evaluator->matcher);
        const size_t start = (size_t)(match.data - subject.data);
        buf_add(&replaced, str_slice(subject, copied, start));
        buf_add(&replaced, replacement);
        copied = start + match.length;
        from = match.length ? copied : next_character(subject, copied);
    }
    buf_add(&replaced, str_skip(subject, copied));
    return string_value(buf_str(&replaced));
}

static Value apply_pattern(Evaluator *evaluator, const Expr *expr, const Value *operands) {
    const Regex *regex = pattern_of(evaluator, expr, operands[1].text);
    if (!regex) {
        return (Value){0};
    }
    return expr->op == OP_MATCHES ? value_boolean(search(evaluator, regex, operands[0].text, 0))
                                  : replace_all(evaluator, regex, operands[0].text, operands[2].text);
}

static Value index_of(Str text, Str wanted) {
    const size_t offset = wanted.length ? str_find(text, wanted, 0) : 0;
    return count_value(offset == STR_NOT_FOUND || !text.length ? 0
                                                               : 1 + utf8_length(str_slice(text, 0, offset)));
}

static size_t offset_after(Str text, int64_t characters) {
    size_t offset = 0;
    for (int64_t i = 0; i < characters; i++) {
        offset = next_character(text, offset);
    }
    return offset;
}

/* Both ends are included, so `last` may be one before `first` for the empty string. */
static Value substring(Str text, int64_t first, int64_t last) {
    if (first < 1 || last < first - 1 || last > (int64_t)utf8_length(text)) {
        return (Value){0};
    }
    return string_value(str_slice(text, offset_after(text, first - 1), offset_after(text, last)));
}

Value evaluate_on_string(Evaluator *evaluator, const Expr *expr, const Value *operands) {
    for (size_t i = 0; i < expr->operands.count; i++) {
        const size_t bytes = operands[i].kind == VALUE_STRING ? operands[i].text.length : 0;
        if (!evaluator_can_hold(evaluator, operands[i]) ||
            !evaluator_spend(evaluator, bytes / BYTES_PER_STEP)) {
            return (Value){0};
        }
    }
    const Str text = operands[0].text;
    switch (expr->op) {
    case OP_LENGTH:
        return count_value(utf8_length(text));
    case OP_CONCAT:
        return string_value(str_concat(evaluator->scratch, text, operands[1].text));
    case OP_STARTS_WITH:
        return value_boolean(str_starts(text, operands[1].text));
    case OP_ENDS_WITH:
        return value_boolean(str_ends(text, operands[1].text));
    case OP_TO_LOWER:
        return string_value(str_convert(evaluator->scratch, text, tolower));
    case OP_TO_UPPER:
        return string_value(str_convert(evaluator->scratch, text, toupper));
    case OP_INDEX_OF:
        return index_of(text, operands[1].text);
    case OP_SUBSTRING:
        return substring(text, operands[1].number.numerator, operands[2].number.numerator);
    default:
        return apply_pattern(evaluator, expr, operands);
    }
}
