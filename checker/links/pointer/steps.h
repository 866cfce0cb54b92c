/* The steps of pointers as fields that can be edited, and the ways back from a change to the pointers that it
 * may concern. The linker's arena owns everything. */
#ifndef KNOCKON_LINKS_POINTER_STEPS_H
#define KNOCKON_LINKS_POINTER_STEPS_H

#include "links/view.h"
#include "model/outline.h"

struct PointerCache {
    Outline outline;
    Map steps, by_name, losses, relocations, pointed_into;
};

PointerCache *pointer_cache(Linker *linker);

/* None when the source is NULL, or its pointer is unknown. */
PointerSteps pointer_steps_of(Arena *arena, const PointerSpec *spec, const Entity *source);

/* Its entity is nested in the source, but no file lists it. The pointer must have that many steps. */
Field pointer_step_field(Linker *linker, const Link *link, const Entity *source, size_t depth);

/* The file and the pointer together. `old` is a source of the base that wrote the same. */
Field pointer_reference_field(Linker *linker, const Link *link, const Entity *source, const Entity *old);
/* The whole pointer that a step is a part of. */
Field pointer_of_step(Field step);

static inline bool field_is_pointer_step(Field field) {
    return field.entity->type->is_pointer_step;
}

/* A superset of the sources in the head that have the field as a step, or a step that names it. */
Entities pointer_sources_of_field(Linker *linker, const Link *link, Field field);
/* Adds a superset of those whose way leads through changed keys or items, or past a changed pointer. */
void pointer_add_touched_sources(Linker *linker, const Link *link, Entities *found);
/* Whether the change takes keys or items away where some pointer link may lead. */
bool pointers_are_touched(Linker *linker);

#endif
