/* GitLab's Code Quality report. It has one place for each finding, so the description names the causes. */
#ifndef KNOCKON_REPORTERS_GITLAB_H
#define KNOCKON_REPORTERS_GITLAB_H

#include "reporters/parts/writer.h"

/* Fails only when Jansson runs out of memory. */
ReportWriter report_gitlab;

#endif
