/* What a report says about the run as a whole. Each result is a single line, owned by the arena.
 *
 * While a warning or a mention stands, none of these calls the change complete or consistent. */
#ifndef KNOCKON_REPORTERS_PARTS_SUMMARY_H
#define KNOCKON_REPORTERS_PARTS_SUMMARY_H

#include "reporters/parts/wording.h"

size_t summary_warning_count(const Result *result);
size_t summary_mention_count(const Result *result, bool edited);
size_t summary_unread_count(const Result *result);
/* Whether something that is no error is left for the reader to look at. */
bool summary_leaves_doubt(const Result *result);

/* "1 warning and 2 mentions need a look". Absent when nothing does. */
Str summary_open_points(const Wording *wording, const Result *result);

/* A sentence on the verdict, with its counts. */
Str summary_verdict(const Wording *wording, const Result *result);

/* What the edits achieve, without closing punctuation, and a sentence on how to apply them. The sentence is
 * absent once they are applied. Both need a result that has edits. */
Str summary_edits(const Wording *wording, const Result *result);
Str summary_how_to_fix(const Wording *wording, const Result *result);

/* The question that opens the guesses, and a sentence on how to accept them. Both need a result with some. */
Str summary_guesses(const Wording *wording, const Result *result);
Str summary_how_to_guess(const Wording *wording, const Result *result);

/* The heading of the mentions that are edited or left, without closing punctuation, and a sentence on how to
 * edit those that are left. The sentence is absent when no command would. */
Str summary_mentions(const Wording *wording, const Result *result, bool edited);
Str summary_how_to_edit_mentions(const Wording *wording, const Result *result);

#endif
