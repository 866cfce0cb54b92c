/* Result.graph as a Mermaid flowchart, which GitHub and GitLab draw in a comment or a summary. */
#ifndef KNOCKON_REPORTERS_DIAGRAM_MERMAID_H
#define KNOCKON_REPORTERS_DIAGRAM_MERMAID_H

#include "result/result.h"

/* GitLab asks before it draws more characters than this. GitHub has Mermaid's own limit of 50,000. */
enum { MERMAID_MOST_BYTES = 2000 };

/* The source, folded until it fits, in lines that hold no backtick. Absent when there is nothing to draw, or
 * when not even one rule and its values fit. The arena owns it. */
Str mermaid_source(Arena *arena, const Result *result);

#endif
