/* What the `sets`, `prefixes` and `suffixes` of all units make of a value. */
#ifndef KNOCKON_LINKS_DEPLOYED_VALUE_H
#define KNOCKON_LINKS_DEPLOYED_VALUE_H

#include "links/view.h"

/* Absent when it has no value, or several. In no unit, it is what is written. The linker's arena owns it. */
Str field_deployed_text(Linker *linker, Field field, Revision revision);

#endif
