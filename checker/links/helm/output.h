/* Links between values with holes, which are equal as text or unequal, but may be rendered alike. */
#ifndef KNOCKON_LINKS_HELM_OUTPUT_H
#define KNOCKON_LINKS_HELM_OUTPUT_H

#include "links/binding.h"

/* Takes back or weakens what an ordinary link concluded about a source of the head. */
void output_review(const View *view, const Link *link, const Entity *source, Binding *binding);

#endif
