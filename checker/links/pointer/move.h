/* References such as "models.yaml#/Pet", whose file and pointer have to change together. */
#ifndef KNOCKON_LINKS_POINTER_MOVE_H
#define KNOCKON_LINKS_POINTER_MOVE_H

#include "links/view.h"

typedef struct Move {
    const Entity *file;        /* that holds the target now; NULL when that is not known */
    Str reference;             /* the file and the pointer, as the source must write them */
    const Entity *cause;       /* of the base */
    const Entity *predecessor; /* the source in the base */
    bool is_sure;
} Move;

/* For a source in the head whose pointer leads nowhere, and which its author left as it was. */
Move pointer_move(Linker *linker, const Link *link, const Entity *source);

/* Whether a path may follow its moved file. It may not when a pointer after it would lose what it named, or
 * knows better where that went. */
bool pointers_follow_file(Linker *linker, const Link *path, const Entity *source, const Entity *file);

#endif
