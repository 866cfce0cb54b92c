/* From a reference to its definitions, and back. Lists are sorted by path and position. */
#ifndef KNOCKON_QUERY_REFERENCES_H
#define KNOCKON_QUERY_REFERENCES_H

#include "query/thing.h"

typedef struct Reference {
    Thing thing; /* where it is written */
    const Rule *rule;
    bool is_guess; /* no unit ties the two ends, and another reading is as likely */
    bool selects;  /* it matches labels, and does not name the thing */
} Reference;

typedef VEC(Reference) References;

/* The attribute that holds the link's reference. NULL without a link, for a selector, and for a link that
 * only serves conditions. */
const Attribute *link_naming_attribute(const RuleSet *rules, const Link *link);
/* Whether some link reads the attribute as a reference, or as what one names. */
bool attribute_refers(const RuleSet *rules, const Attribute *attribute);
bool attribute_is_named(const RuleSet *rules, const Attribute *attribute);

/* What a reference names, or a patch or an override is laid over: several things when units resolve it
 * differently. Otherwise the thing itself. */
Things thing_definitions(Snapshot *snapshot, const Thing *thing);
/* Builds the units that hold the things, so that references count too which a patch or a variable writes. It
 * has an effect only once in a snapshot, and costs what `kustomize build` of each would. */
void things_deploy(Snapshot *snapshot, const Things *things);
/* What names it. For a folder, that is what names the folder itself. */
References thing_references(Snapshot *snapshot, const Thing *thing);
/* What a controller makes it from, as it makes a Secret from an ExternalSecret. */
Things thing_makers(Snapshot *snapshot, const Thing *thing);

#endif
