/* Which steps of a pointer have to be there. That depends on what it does, and on what the pointers before it
 * have written: after "add /metadata/labels", a later "add /metadata/labels/team" needs no labels. */
#ifndef KNOCKON_LINKS_POINTER_LEGS_H
#define KNOCKON_LINKS_POINTER_LEGS_H

#include "links/pointer/walk.h"
#include "links/view.h"

/* False when the link is not about this source, or its pointer is unknown. Steps into what another pointer
 * wrote are left off. */
bool pointer_legs(View *view, const Link *link, const Entity *source, Legs *legs);

#endif
