/* What it means for validation that units deploy copies in place of what is written. */
#ifndef KNOCKON_VALIDATE_DEPLOYED_H
#define KNOCKON_VALIDATE_DEPLOYED_H

#include "validate/instance.h"

/* Works out what units deploy: all of them, or those that the change reaches. To be called before any
 * instance is judged. */
void validation_deploy(Validation *validation, bool all);

/* The units in which a rule is judged for an entity. It has NULL alone where units make no difference, and is
 * empty when the entity is judged in another form. */
UnitList judged_units(Validation *validation, const Rule *rule, const Entity *entity);

/* A reference that every unit overrides follows a renamed target, so that its own layer stays whole. This
 * sets a judged instance of such a reference aside in every other case. */
void instance_mind_overriding(Validation *validation, Instance *instance);

/* Whether something that cannot be read may alter what the instance is about, or bring its missing target. */
bool unread_layer_bears_on(Validation *validation, const Instance *instance);

/* Whether layers give its document another key than before in every unit, as a new name prefix does. */
bool entity_is_deployed_as_another(Validation *validation, const Entity *entity);

/* Whether a unit deploys the field's value in place of another that it had in the base. */
bool field_is_deployed_anew(Validation *validation, Field origin);

/* The written fields of the instance that a patch or a layer has put into a document from outside it. */
Fields instance_layered_fields(Validation *validation, const Instance *instance);
/* The unit to name in its finding, when layers have a part in it. Otherwise NULL. */
const Unit *instance_layered_unit(Validation *validation, const Instance *instance);

#endif
