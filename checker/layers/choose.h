/* Which documents a patch or the like is about. */
#ifndef KNOCKON_LAYERS_CHOOSE_H
#define KNOCKON_LAYERS_CHOOSE_H

#include "layers/draft.h"

/* By which of the names and namespaces that it has had a document is found. */
typedef enum NamesTried { ANY_NAME, FIRST_OR_LAST_NAME } NamesTried;

/* Those that are not deleted and meet all the criteria that the chooser gives. One of the documents' own type
 * chooses by its key alone, and exactly; for any other, a value is a regular expression. */
Drafts drafts_chosen_by(Build *build, const Drafts *drafts, const Entity *chooser, NamesTried names_tried);

#endif
