/* A finding's message: the rule's own, or one made from what the rule says. */
#ifndef KNOCKON_RESULT_MESSAGE_H
#define KNOCKON_RESULT_MESSAGE_H

#include "adjust/plan.h"
#include "result/locate.h"

typedef struct Explainer {
    Locator *locator;
    const Plan *plan;
} Explainer;

Str explain_message(const Explainer *explainer, const Instance *instance);

#endif
