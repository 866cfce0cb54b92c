/* The notes that name the bounds which a rejected repair would have had to pass. */
#ifndef KNOCKON_RESULT_BOUND_NOTES_H
#define KNOCKON_RESULT_BOUND_NOTES_H

#include "adjust/bound.h"
#include "result/locate.h"

void note_passed_bounds(Locator *locator, const Bounds *bounds, Finding *finding);

#endif
