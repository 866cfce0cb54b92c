/* Workflow commands for GitHub Actions. A step shows only its first few annotations of each level, and
 * reviewers see those on changed lines, so those come first and repeats of a finding last. */
#ifndef KNOCKON_REPORTERS_GITHUB_H
#define KNOCKON_REPORTERS_GITHUB_H

#include "reporters/parts/writer.h"

/* Never fails. */
ReportWriter report_github;

#endif
