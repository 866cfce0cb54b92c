/* What became of the file that a template names by its path within the chart. */
#ifndef KNOCKON_LINKS_HELM_FILE_BINDING_H
#define KNOCKON_LINKS_HELM_FILE_BINDING_H

#include "links/binding.h"
#include "links/helm/charts.h"

/* As link_binding, for the roles CHART_FILE and CHART_TEMPLATE. */
Binding file_binding(Linker *linker, const Link *link, const Entity *source, Revision revision);

/* The path by which the link names a file of the head. Absent when it cannot. */
Str file_spelling(Linker *linker, const Link *link, const Entity *file);

/* Adds the paths of this type that may name the chart's files. */
void add_paths_around(Chart *chart, const EntityType *type, Entities *found);

#endif
