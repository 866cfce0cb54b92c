/* The propagation scopes, for diagrams. */
#ifndef KNOCKON_RESULT_GRAPH_H
#define KNOCKON_RESULT_GRAPH_H

#include "adjust/plan.h"
#include "result/builder.h"

/* Fills the graph of the builder's result. */
void build_graph(Builder *builder, const Plan *plan);

#endif
