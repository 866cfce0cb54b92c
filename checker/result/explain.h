/* The words of a finding: its message, and the notes that say why it has no repair. */
#ifndef KNOCKON_RESULT_EXPLAIN_H
#define KNOCKON_RESULT_EXPLAIN_H

#include "adjust/plan.h"
#include "result/locate.h"

typedef struct Explainer {
    Locator *locator;
    const Plan *plan;
} Explainer;

Str explain_message(const Explainer *explainer, const Instance *instance);
/* `group` is NULL for a violation that has none. */
void explain_notes(Explainer *explainer, const Instance *violation, const GroupPlan *group, Finding *finding);

#endif
