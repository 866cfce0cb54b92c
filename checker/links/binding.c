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

/* A link that navigates through itself meets this, and so comes to an end. */
static const Binding IN_PROGRESS = {0};
/* Most links do not apply to most entities of their type. */
static const Binding NOT_APPLICABLE = {0};

bool binding_is_in_progress(const Binding *binding) {
    return binding == &IN_PROGRESS;
}

const Binding *link_binding(Linker *linker, const Link *link, const Entity *source, Revision revision,
                            const Unit *unit) {
    const uintptr_t key[] = {(uintptr_t)link, (uintptr_t)source, (uintptr_t)unit, revision};
    void **slot = map_slot(linker->arena, &linker->bindings, KEY_OF(key));
    if (*slot) {
        return *slot;
    }
    *slot = (void *)&IN_PROGRESS;
    const Binding binding =
        linker->resolver.bind(&(View){.linker = linker, .revision = revision, .unit = unit}, link, source);
    const bool says_nothing = binding.state == BINDING_NONE && !binding.search.applies && !binding.is_weak &&
                              !binding.targets.count && !binding.lost.count && !binding.claims;
    const Binding *stored =
        says_nothing ? &NOT_APPLICABLE : arena_copy(linker->arena, &binding, sizeof binding);
    map_put(linker->arena, &linker->bindings, KEY_OF(key), stored);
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
