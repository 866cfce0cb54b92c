/* What else has a claim on the old or the new name of a rename. */
#ifndef KNOCKON_INFER_CLAIMS_H
#define KNOCKON_INFER_CLAIMS_H

#include "infer/siblings.h"

/* Whether another entity fits the old name or the new one about as well. */
bool rename_has_rival(Model *model, const Rename *rename);
/* Whether another definition in its folder had the new name, or the old one. */
bool rename_meets_namesake(Model *model, const Rename *rename);
/* Whether a resource that the change adds in its folder holds the old name, as a job does that writes to it.
 */
bool old_name_is_written_anew(Model *model, const Rename *rename);

#endif
