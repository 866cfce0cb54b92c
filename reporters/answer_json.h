/* The JSON report of `refs` and `unused`. */
#ifndef KNOCKON_REPORTERS_ANSWER_JSON_H
#define KNOCKON_REPORTERS_ANSWER_JSON_H

#include "reporters/parts/writer.h"
#include "result/answer.h"

/* As a ReportWriter. */
bool report_answer_json(const Answers *answers, const ReportOptions *options, Buf *out, Error *error);

#endif
