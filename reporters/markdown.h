/* A pull-request comment or a job summary. */
#ifndef KNOCKON_REPORTERS_MARKDOWN_H
#define KNOCKON_REPORTERS_MARKDOWN_H

#include "reporters/parts/writer.h"

/* Never fails. */
ReportWriter report_markdown;

#endif
