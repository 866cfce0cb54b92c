/* The `tag` of a place. */
#ifndef KNOCKON_MODEL_TAGS_H
#define KNOCKON_MODEL_TAGS_H

#include "yaml/spot.h"

/* Whether the node, or else the collection that holds it, is written with this tag. "none" asks that neither
 * has a tag. `text` is that of the spot's tree. */
bool spot_has_tag(Str text, const Spot *spot, Str tag);

#endif
