/* What links and constraints have in common. */
#ifndef KNOCKON_LANGUAGE_LOAD_RULE_H
#define KNOCKON_LANGUAGE_LOAD_RULE_H

#include "language/loader.h"

/* Adds the rule that an entry of `links` or `constraints` defines. NULL on a mistake. */
Rule *loader_add_rule(Loader *loader, const Spot *entry, const EntityType *context);
Str loader_rule_id(Loader *loader, const Spot *entry);
void loader_read_message(Loader *loader, Rule *rule, const Spot *entry);

#endif
