#include "ocl/evaluator.h"

#include "support/limits.h"

bool evaluator_spend(Evaluator *evaluator, size_t steps) {
    evaluator->steps += steps;
    if (evaluator->steps > LIMIT_RULE_STEPS && !evaluator->failure) {
        evaluator->failure = PAST_RULE_STEPS;
    }
    return !evaluator->failure;
}

bool evaluator_can_hold(Evaluator *evaluator, Value value) {
    if (value.kind == VALUE_NUMBER && number_overflowed(value.number)) {
        evaluator->failure = PAST_NUMBER_BITS;
    }
    return !evaluator->failure;
}
