/* The writers of the textual formats. Those that write JSON fail, and append nothing, when Jansson runs out
 * of memory; the others never fail. */
#ifndef KNOCKON_REPORTERS_FORMATS_H
#define KNOCKON_REPORTERS_FORMATS_H

#include "reporters/reporter.h"

ReportWriter report_text, report_text_impact;
ReportWriter report_json, report_json_impact;
ReportWriter report_patch, report_github, report_sarif, report_gitlab, report_markdown;

#endif
