/* The report for scripts. Its names are a contract, which docs/formats.md spells out. */
#ifndef KNOCKON_REPORTERS_JSON_H
#define KNOCKON_REPORTERS_JSON_H

#include "reporters/parts/writer.h"

/* Fails only when Jansson runs out of memory. */
ReportWriter report_json, report_json_impact;

#endif
