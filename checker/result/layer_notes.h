/* Which layer set a value, and in which unit a rule breaks. */
#ifndef KNOCKON_RESULT_LAYER_NOTES_H
#define KNOCKON_RESULT_LAYER_NOTES_H

#include "result/locate.h"
#include "validate/instance.h"

/* Adds nothing when layers have no part in the violation. */
void note_layers(Locator *locator, Validation *validation, const Instance *violation, Finding *finding);

#endif
