/* Mentions as the text and markdown reports list them: by name, and one for each line. */
#ifndef KNOCKON_REPORTERS_PARTS_MENTION_GROUPS_H
#define KNOCKON_REPORTERS_PARTS_MENTION_GROUPS_H

#include "reporters/parts/wording.h"

/* Never empty. Its mentions have one old and one new text, and keep the result's order. */
typedef VEC(const Mention *) MentionGroup;
typedef VEC(MentionGroup *) MentionGroups;

/* Of those that are edited, or of those that are left. The arena owns them. */
MentionGroups mention_groups(Arena *arena, const Result *result, bool edited);

/* "cart-login, now cart-auth" or "cart-login, which is gone". */
Str mention_group_title(const Wording *wording, const MentionGroup *group);
/* The line without its indentation, cut around the mention when it is long. */
Str mention_line(const Wording *wording, const Mention *mention);

#endif
