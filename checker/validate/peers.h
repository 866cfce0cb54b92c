/* Lines that `knockon: same NAME` marks are peers. The validation's arena owns everything. */
#ifndef KNOCKON_VALIDATE_PEERS_H
#define KNOCKON_VALIDATE_PEERS_H

#include "validate/instance.h"

/* Adds a violation for each line that has not followed a word which the author replaced in a peer. Other
 * files are searched only when there is such a word. */
void check_marked_peers(Validation *validation);

/* For `impact`: the word of a marked line that its peers share, tied to theirs by an instance that holds. The
 * field has no entity when the line, counted from 1, is not marked. */
Field marked_peers_of_line(Validation *validation, ModelFile *file, uint32_t line);

#endif
