/* Which path a text spells, when it ends in the name of a file or a folder that is sought. */
#ifndef KNOCKON_MENTIONS_PATH_SPELLING_H
#define KNOCKON_MENTIONS_PATH_SPELLING_H

#include "mentions/name.h"
#include "model/model.h"

/* Start with {.model = model}, and add the paths. The model's arena owns everything. */
typedef struct PathSpeller {
    Model *model;
    Map by_path;
    Map by_tail;   /* the first path that ends in these components */
    Map ambiguous; /* by tail: whether another path ends in it too */
} PathSpeller;

typedef struct PathSpelling {
    const SoughtName *path; /* the one that it comes nearest to spelling */
    bool is_of_path;
    Span span;       /* the last component, with those before it that belong to the path */
    Str replacement; /* absent without a new path, or when that cannot be spelled from the same start */
} PathSpelling;

void path_speller_add(PathSpeller *speller, const SoughtName *path);
/* `last` is where the last component of some added path stands in the file's text. */
PathSpelling path_spelling_at(PathSpeller *speller, const ModelFile *file, Span last);

#endif
