/* Makes the Result that reporters read. The model's arena owns it. */
#ifndef KNOCKON_RESULT_BUILD_H
#define KNOCKON_RESULT_BUILD_H

#include "adjust/plan.h"
#include "result/mention_options.h"

typedef struct BuildOptions {
    bool wants_graph;
    bool is_partial;    /* the patch is wanted even when some error has no repair */
    bool is_for_review; /* the reader is not the change's author */
    bool omits_mentions;
    MentionOptions mentions;
} BuildOptions;

Result *result_of_plan(const Plan *plan, const BuildOptions *options);

#endif
