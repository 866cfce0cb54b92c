/* What became of the declaration that a template's variable means. */
#ifndef KNOCKON_LINKS_HELM_VARIABLE_BINDING_H
#define KNOCKON_LINKS_HELM_VARIABLE_BINDING_H

#include "links/binding.h"

/* As link_binding, for the role CHART_VARIABLE. */
Binding variable_binding(Linker *linker, const Link *link, const Entity *use, Revision revision);

/* Adds the variables of each template in which the change removes or renames a declaration. */
void add_uses_of_lost_variables(Linker *linker, const Link *link, Entities *found);

#endif
