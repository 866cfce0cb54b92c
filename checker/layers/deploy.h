/* Works out what units deploy, and gives the linker a copy of each document that their layers alter. The
 * files of this folder build on each other in this order: piece, reading, merge, operations, draft, choose,
 * writes, substitute, steps, origins, copy, deploy. */
#ifndef KNOCKON_LAYERS_DEPLOY_H
#define KNOCKON_LAYERS_DEPLOY_H

#include "layers/reading.h"
#include "links/units.h"

/* The units whose layers alter something. Unless `touched` is NULL, only those that hold a changed file or
 * one of these entities, and those that share a file with the first: an edit for one must suit the other. */
UnitList units_to_deploy(Linker *linker, const Entities *touched);

/* A unit that passes the allowance of pieces is left as it is written, and obscured. */
void deploy_units(Linker *linker, const UnitList *units, const Pending *pending);

#endif
