/* What spells out the namespace that a moved file leaves. */
#ifndef KNOCKON_COMMANDS_NAMESPACES_H
#define KNOCKON_COMMANDS_NAMESPACES_H

#include "commands/proposal.h"

/* Where the kustomizations `from` and `to` set different namespaces, offers the new one to each place below
 * `moved` that puts its own resource into the old one, as Flux's `targetNamespace` does. */
void proposal_offer_namespace(Proposal *proposal, Str moved, const ModelFile *from, const ModelFile *to);

#endif
