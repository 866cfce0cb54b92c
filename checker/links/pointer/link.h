/* Links whose reference is a pointer into their target: what became of one, and what its steps must say. */
#ifndef KNOCKON_LINKS_POINTER_LINK_H
#define KNOCKON_LINKS_POINTER_LINK_H

#include "links/binding.h"
#include "links/requirement.h"

/* As link_binding. Its targets are the entities that the pointer starts from, and what it has lost stands
 * for keys and items. */
Binding pointer_binding(View *view, const Link *link, const Entity *source);

/* As link_equations, with one for each step. The followers are fields of entities that no file lists. */
Obstacle pointer_equations(const View *view, const Link *link, const Entity *source, Equations *equations);

#endif
