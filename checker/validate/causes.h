/* Which of the author's changes broke an instance. */
#ifndef KNOCKON_VALIDATE_CAUSES_H
#define KNOCKON_VALIDATE_CAUSES_H

#include "validate/instance.h"

/* Fills the causes and the infringement of a violation that has its footprint. */
void instance_find_causes(Validation *validation, Instance *instance);

#endif
