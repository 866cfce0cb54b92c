/* Whether text that ends in the name of a file or a folder spells the path of that one. */
#ifndef KNOCKON_MENTIONS_PATH_SPELLING_H
#define KNOCKON_MENTIONS_PATH_SPELLING_H

#include "mentions/name.h"
#include "model/model.h"

typedef struct PathSpelling {
    bool is_of_name;
    Span span;       /* the last component, with those before it that belong to the path */
    Str replacement; /* absent without a new path, or when that cannot be spelled from the same start */
} PathSpelling;

/* `last` is where the path's last component stands in the file's text. The model's arena owns the result. */
PathSpelling path_spelling_at(Model *model, const SoughtName *path, const ModelFile *file, Span last);

#endif
