/* What the rules make of a place where a name is spelled. */
#ifndef KNOCKON_MENTIONS_MEANING_H
#define KNOCKON_MENTIONS_MEANING_H

#include "links/view.h"
#include "mentions/name.h"
#include "mentions/words.h"
#include "yaml/spans.h"

/* Where several rules read one place, the earliest of these holds. */
typedef enum Meaning {
    MEANING_DEFINITION, /* of the thing itself */
    MEANING_REFERENCE,  /* a link leads from it to the thing, or did in the base */
    MEANING_NAMESAKE,   /* the definition of another thing */
    MEANING_OTHER,      /* a reference to another thing, a label, an image, another path */
    MEANING_MENTION,
} Meaning;

/* The fields and marks of one file that cover the finder's words. */
typedef struct KnownText KnownText;

/* The file must be of the head, and have its syntax. `arena` owns the result. */
const KnownText *known_text_new(Arena *arena, Linker *linker, ModelFile *file, const WordFinder *finder);

/* `otherwise` when the rules say nothing. */
Meaning meaning_at(const KnownText *known, const SoughtName *name, WordMatch match, Meaning otherwise);

/* Where the values with that mark stand, merged. The file must have its syntax. */
Spans marked_spans(Arena *arena, const RuleSet *rules, const ModelFile *file, Mark mark);

/* With its attribute filled in, where its type has a name. */
Field name_definition(const SoughtName *name);
/* The path that nearness is measured from. */
Str name_home(const SoughtName *name);

#endif
