/* The findings of knockon/added-ignore. */
#ifndef KNOCKON_RESULT_IGNORE_FINDINGS_H
#define KNOCKON_RESULT_IGNORE_FINDINGS_H

#include "result/builder.h"

/* Authors know what they wrote, so this adds nothing unless the run is for a reviewer or the settings give
 * the rule a severity. No ignore comment silences these findings. */
void add_ignore_findings(Builder *builder, Validation *validation, bool is_for_review);

#endif
