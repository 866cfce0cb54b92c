/* SARIF 2.1.0, within what GitHub's code scanning accepts. */
#ifndef KNOCKON_REPORTERS_SARIF_H
#define KNOCKON_REPORTERS_SARIF_H

#include "reporters/parts/writer.h"

/* Fails only when Jansson runs out of memory. */
ReportWriter report_sarif;

#endif
