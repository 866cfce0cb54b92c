/* The patch, as hunks of a unified diff. */
#ifndef KNOCKON_RESULT_HUNKS_H
#define KNOCKON_RESULT_HUNKS_H

#include "adjust/plan.h"
#include "result/locate.h"

/* `rewrites` are the file's edits, in any order. */
FilePatch file_patch(Locator *locator, const EditedFile *edited, Rewrites rewrites);

#endif
