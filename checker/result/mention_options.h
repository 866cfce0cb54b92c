/* What a front end asks of the search for mentions. A stated change lists them all, and an inferred one
 * those that are likely to matter. */
#ifndef KNOCKON_RESULT_MENTION_OPTIONS_H
#define KNOCKON_RESULT_MENTION_OPTIONS_H

#include "mentions/name.h"
#include "result/result.h"

typedef struct MentionOptions {
    /* To seek beside those that the change takes away, such as a number that was set. A definition may be of
     * another model of the base. */
    SoughtNames names;
    bool edits_all;
    /* Unless NULL, it is asked whether to edit each mention that can be, in the order of the report. */
    bool (*edits)(void *context, const Mention *mention);
    void *context;
} MentionOptions;

#endif
