#include "links/binding.h"

#include "proof/weigh.h"
#include "support/path.h"

void binding_weigh_identity(const Linker *linker, Binding *binding, Signs signs) {
    // Accepting guesses does not mend a split, for which there is none.
    if (!identity_is_sure(signs) && (!linker->model->accepts_guesses || signs_have(signs, SIGN_SPLIT))) {
        binding->identity |= signs;
        binding->state = BINDING_PERHAPS;
    }
}

const Binding *link_binding(Linker *linker, const Link *link, const Entity *source, Revision revision,
                            const Unit *unit) {
    const uintptr_t key[] = {(uintptr_t)link, (uintptr_t)source, (uintptr_t)unit, revision};
    void **slot = map_slot(linker->arena, &linker->bindings, KEY_OF(key));
    if (*slot) {
        return *slot;
    }
    // A link that navigates through itself meets this empty binding, and so comes to an end.
    Binding *stored = *slot = ARENA_NEW(linker->arena, Binding);
    *stored =
        linker->resolver.bind(&(View){.linker = linker, .revision = revision, .unit = unit}, link, source);
    return stored;
}

bool binding_lost_only_outside(const Binding *binding, Str folder) {
    VEC_EACH (old, &binding->lost) {
        if (path_lies_in((*old)->file->source->path, folder)) {
            return false;
        }
    }
    return binding->lost.count > 0;
}
