/* What became of the file that a template names by its path within the chart. */
#ifndef KNOCKON_LINKS_HELM_FILE_BINDING_H
#define KNOCKON_LINKS_HELM_FILE_BINDING_H

#include "links/binding.h"

/* As link_binding, for the roles CHART_FILE and CHART_TEMPLATE. */
Binding file_binding(Linker *linker, const Link *link, const Entity *source, Revision revision);

/* The path by which a source of the head names the file. Absent when the file is out of its reach. */
Str file_spelling(Linker *linker, const Link *link, const Entity *source, const Entity *file);

#endif
