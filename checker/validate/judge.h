/* Whether an instance holds, and the signs about one that does not. */
#ifndef KNOCKON_VALIDATE_JUDGE_H
#define KNOCKON_VALIDATE_JUDGE_H

#include "validate/instance.h"

/* The rule's instances for an entity, one for each unit where that matters. Each is judged once, and the
 * validation owns it. */
Instances validation_instances(Validation *validation, const Rule *rule, const Entity *entity);

#endif
