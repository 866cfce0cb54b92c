/* What a diagram says, line by line, whichever language draws it. The arena owns every result. */
#ifndef KNOCKON_REPORTERS_DIAGRAM_CAPTIONS_H
#define KNOCKON_REPORTERS_DIAGRAM_CAPTIONS_H

#include "reporters/diagram/fold.h"
#include "reporters/diagram/markup.h"

#define INK_PLAIN "#1f2328"
#define INK_FAINT "#656d76"
#define INK_CHANGED "#0b57b8"
#define INK_EDITED "#14702f"
#define INK_BROKEN "#9a4f00"
#define INK_CONFLICT "#c01524"
#define INK_INTERSECT "#6f3cc3"
#define FILL_CHANGED "#dfeeff"
#define FILL_EDITED "#dff7e4"
#define FILL_BROKEN "#fff1d6"
#define FILL_CONFLICT "#ffe9e7"
#define FILL_INTERSECT "#f1e9ff"
#define FILL_SCOPE "#f6f8fa"

enum { SIZE_SMALL = 10, SIZE_NORMAL = 12, SIZE_VALUE = 14, SIZE_TITLE = 18 };

typedef struct CaptionLine {
    const char *ink;
    int size;
    bool is_bold;
    const char *markup;
} CaptionLine;

typedef VEC(CaptionLine) Caption;

Caption caption_of_value(const Markup *markup, const Result *result, const GraphValue *value);
Caption caption_of_constraint(const Markup *markup, const GraphConstraint *constraint);
/* "and 37 more", and what they are. */
Caption caption_of_folded(Arena *arena, const Result *result, const Folded *folded);

typedef VEC(Caption) Captions;

/* What stands apart from the graph: the guesses, the mentions and the unread files, where there are any. */
Captions captions_of_asides(const Markup *markup, const Result *result);

/* The verdict, or how much would have to follow. */
Str caption_title(Arena *arena, const Result *result);
/* What a look stands for, in a legend. */
CaptionLine caption_of_look(const Result *result, Look look);

#endif
