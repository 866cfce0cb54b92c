/* The edits as a diff for `git apply`. It has to be exact, so nothing in it is masked. */
#ifndef KNOCKON_REPORTERS_PATCH_H
#define KNOCKON_REPORTERS_PATCH_H

#include "reporters/parts/writer.h"

/* Never fails. */
ReportWriter report_patch;

#endif
