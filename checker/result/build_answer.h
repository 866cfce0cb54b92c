/* Turns things into the positions of Answers, with secrets masked. The snapshot's arena owns the result. */
#ifndef KNOCKON_RESULT_BUILD_ANSWER_H
#define KNOCKON_RESULT_BUILD_ANSWER_H

#include "query/query.h"
#include "result/answer.h"

/* NULL when a limit is passed. */
Answers *answer_of_refs(Snapshot *snapshot, const Things *definitions);
Answers *answer_of_unused(Snapshot *snapshot, const UnusedRequest *request);

#endif
