/* What counts as one edit, and which edits anchors allow, as Z3 formulas. */
#ifndef KNOCKON_ADJUST_SHARING_H
#define KNOCKON_ADJUST_SHARING_H

#include "adjust/anchors.h"
#include "adjust/symbol.h"

typedef struct Sharing {
    TermList edits;
    Z3_ast axioms;      /* an anchor is edited only when every use of it needs the same new value */
    Z3_ast is_writable; /* any other value that changes stands alone, or is an alias that can be replaced */
} Sharing;

/* `readers` says for each variable that the instances which read it hold. It is needed only with shared
 * values. */
Sharing encode_sharing(Encoder *encoder, const SharedValues *shared, const Variable *variables, size_t count,
                       const TermList *readers);

#endif
