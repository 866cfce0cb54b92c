/* Proposes new text for names and values, with what that means for anchors and aliases. */
#ifndef KNOCKON_COMMANDS_VALUES_H
#define KNOCKON_COMMANDS_VALUES_H

#include "commands/proposal.h"

typedef struct NewText {
    Thing thing; /* a field or some text */
    Str text;
    bool is_string; /* it must not read as a number or a boolean */
} NewText;

typedef VEC(NewText) NewTexts;

/* Which aliases of an edited anchor get the new text too. The others are replaced by the old text. */
typedef enum AliasPolicy {
    ALIASES_ALL,
    ALIASES_NOT_OTHER,  /* all but those known to name something else */
    ALIASES_REFERENCES, /* only references to what is edited */
} AliasPolicy;

/* The texts must be in the order of their paths. It states an intent of the kind for each. False, with a
 * refusal, when one cannot be written. */
bool proposal_new_texts(Proposal *proposal, const NewTexts *texts, IntentKind kind, AliasPolicy policy);

/* If so, its new text must be one too. A key that is a number, as a status code is, may stay one. */
bool is_written_as_string(const Thing *thing);

/* Of an item, or of the entry that the node is the key or value of. The arena owns it. */
Rewrite *removal_of(Arena *arena, const Node *node);

/* The key that people see the node under, or "value". */
Str label_of_node(const Node *node);

#endif
