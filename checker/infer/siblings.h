/* A renamed entity among the others of its kind under its parent, in both revisions. The model's arena owns
 * everything. */
#ifndef KNOCKON_INFER_SIBLINGS_H
#define KNOCKON_INFER_SIBLINGS_H

#include "model/candidates.h"

typedef struct Siblings {
    Candidates open[REVISIONS]; /* those that did not keep their name */
    Map positions[REVISIONS];   /* in `open`, by entity */
    Map contents[REVISIONS];    /* how many in `open` have each content, with their name and without */
    Map common;                 /* the telling values of the others */
} Siblings;

typedef struct Rename {
    const Siblings *siblings;
    const Candidate *old, *new;
} Rename;

/* For a renamed entity of the head. `known` starts empty, and keeps the Siblings between calls. */
Rename rename_among_siblings(Model *model, Map *known, const Entity *entity);

/* Whether the two have the same content, and no other of the siblings has. */
bool rename_is_of_unique_content(const Rename *rename);

/* Its own values are those that told it from its siblings. */
typedef enum OwnValues { OWN_VALUES_NONE, OWN_VALUES_LOST, OWN_VALUES_KEPT } OwnValues;

OwnValues rename_own_values(const Rename *rename);
/* Whether all but the name is as it was. Values that repeat the name may have gone along, or not. */
bool rename_is_all_that_changed(const Rename *rename);

#endif
