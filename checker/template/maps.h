/* The functions that build maps and lists, look into them and choose among them. */
#ifndef KNOCKON_TEMPLATE_MAPS_H
#define KNOCKON_TEMPLATE_MAPS_H

#include "template/datum.h"

typedef struct Argument {
    Data data;
    const Operand *operand; /* NULL when it is piped in */
} Argument;

typedef VEC(Argument) Arguments;

/* The result of a function that renders no template. */
Data maps_apply(Trail *trail, Function function, const Arguments *arguments);

#endif
