/* Proposes, by their text, which deleted files came back under another path. */
#ifndef KNOCKON_INFER_FILE_PAIRS_H
#define KNOCKON_INFER_FILE_PAIRS_H

#include "source/load.h"
#include "support/map.h"

/* What the text alone says of one such pair. */
typedef struct FilePair {
    bool keeps_text; /* apart from comments, order, and how far up its paths climb */
    bool has_rival;  /* another new file is as good a match */
    bool is_split;   /* another new file has the rest of it */
} FilePair;

/* Makes counterparts of them, and maps each SourceFile of the base to its FilePair, in the set's arena. Fails
 * when git does. */
bool propose_file_pairs(ChangeSet *set, Map *pairs, Error *error);

#endif
