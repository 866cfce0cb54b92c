/* Why a violation has no repair, and what its author can do. */
#ifndef KNOCKON_RESULT_NOTES_H
#define KNOCKON_RESULT_NOTES_H

#include "result/message.h"

/* `group` is NULL for a violation that has none. */
void explain_notes(Explainer *explainer, const Instance *violation, const GroupPlan *group, Finding *finding);

#endif
