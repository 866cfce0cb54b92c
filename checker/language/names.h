/* What the name of a type or a member means in a rule file.
 *
 * Packs grow, and that must not change a file which loaded before. So a user's file means its own names
 * first, then the released ones, and only then newer ones. A pack never sees a user's name. */
#ifndef KNOCKON_LANGUAGE_NAMES_H
#define KNOCKON_LANGUAGE_NAMES_H

#include "language/rules.h"

/* The file in which a name is written. */
typedef struct NameScope {
    Str pack; /* empty for the user's files */
    const StrList *required;
} NameScope;

/* Reads "Type" or "pack::Type". NULL, with a hint to end a message with, when it means none or several. */
const EntityType *names_find_type(Arena *arena, const RuleSet *rules, NameScope scope, Str written,
                                  Str *hint);

/* Among namesakes the highest wins, and 0 cannot be seen from the scope. */
int names_rank_member(NameScope scope, const Member *member);
const Member *names_find_member(NameScope scope, const EntityType *type, Str name);
/* Whether it is a mistake for the scope to give the type a member of that name. */
bool names_member_is_taken(NameScope scope, const EntityType *type, Str name);

/* What else a user may have meant by the bare name of a pack's type, as a sentence. Absent when nothing. It
 * needs rules that are fully loaded. */
Str names_other_meanings(Arena *arena, const RuleSet *rules, const EntityType *type);

#endif
