/* The text report of `refs` and `unused`. */
#ifndef KNOCKON_REPORTERS_ANSWER_TEXT_H
#define KNOCKON_REPORTERS_ANSWER_TEXT_H

#include "reporters/parts/writer.h"
#include "result/answer.h"

/* As a ReportWriter. */
bool report_answer_text(const Answers *answers, const ReportOptions *options, Buf *out, Error *error);

#endif
