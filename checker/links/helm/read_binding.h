/* What became of the default that a template's word reads. */
#ifndef KNOCKON_LINKS_HELM_READ_BINDING_H
#define KNOCKON_LINKS_HELM_READ_BINDING_H

#include "links/binding.h"
#include "links/helm/value_paths.h"

/* As link_binding, for an entity of the layout's `read` type. It knows only of the charts that
 * chart_reads has followed, so that a word which nothing asks about costs nothing. */
Binding read_binding(Linker *linker, const ChartLayout *layout, const Entity *read, Revision revision);

/* The keys that a word must gain to read a default which has moved, as "server.". Otherwise absent. */
Str read_prefix(Linker *linker, const ChartLayout *layout, const Entity *read, const Entity *key);

/* For a renamed default: whether it is read, and only by words that have its old name and cannot be edited.
 */
bool value_path_keeps_old_reads(const ValuePath *path);

/* Adds the words that read a key which the chart has lost or renamed. */
void add_reads_of_lost_keys(Chart *chart, Entities *found);
/* Adds the words that read this default. */
void add_reads_of(Chart *chart, const Entity *key, Entities *found);

#endif
