/* Entries such as `needs` and `dependsOn`, which only wait for something and can go when it does. */
#ifndef KNOCKON_COMMANDS_WAITING_H
#define KNOCKON_COMMANDS_WAITING_H

#include "commands/proposal.h"

typedef struct WaitingEntry {
    ModelFile *file;
    const Node *node; /* an item, or the value of an entry */
    Str name;
} WaitingEntry;

typedef VEC(WaitingEntry) WaitingEntries;

/* The entry that a finding about the proposal points at, which it adds unless the list has it. */
void waiting_entries_add(Proposal *proposal, const Finding *finding, WaitingEntries *entries);

/* A list that loses all its entries goes with its key. False after a refusal. */
bool proposal_drop_waiting(Proposal *proposal, const WaitingEntries *entries);

#endif
