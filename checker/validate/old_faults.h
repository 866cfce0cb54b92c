/* A fault is pre-existing only while the same clause fails. Under `request >= min and limit <= max`, a
 * request that was always too low does not excuse a limit that the change makes too high. */
#ifndef KNOCKON_VALIDATE_OLD_FAULTS_H
#define KNOCKON_VALIDATE_OLD_FAULTS_H

#include "links/linker.h"
#include "ocl/clauses.h"

/* How often each clause fails, by its key. One fails more than once only over a collection of plain values.
 */
typedef Map Faults;

/* The same for a clause of the head and for what it was in the base. The arena owns it. */
Str clause_key(Arena *arena, const Clause *clause, Revision revision);
size_t faults_count(const Faults *faults, Str key);

/* The clauses that fail both in the base and in the head as the author left it. A repair may leave those. */
Faults old_faults(Arena *arena, const View *head, const Formula *invariant, const Entity *entity);
/* Whether no others fail in this view of the head, which may have an overlay. */
bool has_only_old_faults(const View *head, const Formula *invariant, const Entity *entity);

#endif
