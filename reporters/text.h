/* The report for people at a terminal. No line starts with users' text, which a CI runner might obey. */
#ifndef KNOCKON_REPORTERS_TEXT_H
#define KNOCKON_REPORTERS_TEXT_H

#include "reporters/parts/writer.h"

/* Never fails. */
ReportWriter report_text, report_text_impact;

#endif
