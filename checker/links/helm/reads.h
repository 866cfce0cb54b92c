/* Which keys of its values a chart's templates read. The linker's arena owns everything. */
#ifndef KNOCKON_LINKS_HELM_READS_H
#define KNOCKON_LINKS_HELM_READS_H

#include "links/helm/value_paths.h"
#include "template/flow.h"

typedef struct ChartReads {
    Chart *chart;
    Charts visible; /* whose defines it can call */
    Charts parents; /* itself, then those whose defines may replace its own; empty for a library */
    Flow *flow;
    ValueUses uses;  /* by the index of the access */
    Map by_word;     /* ValueUses, by the word's entity */
    Entities *texts; /* the templates in the strings of its overrides, once they are needed */
    bool is_partial; /* there may be reads of any key that it does not show */
} ChartReads;

/* Follows the templates, once, and marks the chart's paths. */
const ChartReads *chart_reads(Chart *chart);

/* NULL for an access that does not lead into the values. */
static inline ValuePath *access_path(const ChartReads *reads, const Access *access) {
    return reads->uses.items[access->index].path;
}

/* Whether a map above the path, short of the values themselves, is used whatever keys it has. */
bool value_path_lies_in_free_map(ValuePath *path);

/* Whether the path's name is looked up in a part of the values that the reader cannot tell. */
bool value_path_may_be_read_loosely(const ValuePath *path);

typedef enum Readership { READ_BY_NONE, READ_PERHAPS, READ_SURELY } Readership;

/* Whether a value that is given to the path has any effect. */
Readership value_path_readership(ValuePath *path);

/* Whether a template that is rendered with the chart's data leads to this offset of a template. */
bool chart_renders(Chart *chart, const Template *template, size_t offset);

#endif
