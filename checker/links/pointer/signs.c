#include "links/pointer/signs.h"

#include "links/pointer/steps.h"
#include "model/renames.h"

/* The author wrote `new` as a step: in place of `old`, or in a new pointer when that is absent. */
typedef struct Writing {
    uint64_t container, old, new;
} Writing;

static Writing writing_of(const Entity *container, Str old, Str new) {
    return (Writing){(uintptr_t)container, old.data ? str_hash(old) : 0, str_hash(new)};
}

static void note_writings(Linker *linker, const Link *link, const Entity *source, Map *writings) {
    const PointerSteps new = pointer_steps_of(linker->arena, link->pointer, source);
    const PointerSteps old = pointer_steps_of(linker->arena, link->pointer, entity_counterpart(source));
    if (!new.count || (entity_counterpart(source) && old.count != new.count)) {
        return;
    }
    View head = {.linker = linker, .revision = HEAD};
    const Entities containers = view_entities(&head, link->rule, link->within, source);
    VEC_EACH (container, &containers) {
        for (size_t i = 0; i < new.count; i++) {
            const Writing writing =
                writing_of(*container, old.count ? old.items[i].name : STR_NONE, new.items[i].name);
            map_add(linker->arena, writings, KEY_OF(writing));
        }
    }
}

static const Map *writings_of(Linker *linker, const Link *link) {
    Map *writings = map_get(&pointer_cache(linker)->writings, KEY_OF(link));
    if (writings) {
        return writings;
    }
    writings = MAP_ENSURE(linker->arena, &pointer_cache(linker)->writings, KEY_OF(link), Map);
    VEC_EACH (entity, &linker->model->changed[HEAD]) {
        if ((*entity)->type == link->from) {
            note_writings(linker, link, *entity, writings);
        }
    }
    return writings;
}

Signs pointer_rename_signs(Linker *linker, const Link *link, const Entity *container, const Entity *renamed) {
    const Signs signs = rename_signs(linker->model, renamed);
    if (!signs) {
        return signs;
    }
    const Attribute *name = type_name_attribute(renamed->type);
    const Str new = field_text((Field){renamed, name});
    const Writing moved = writing_of(container, field_text((Field){entity_counterpart(renamed), name}), new);
    const Writing added = writing_of(container, STR_NONE, new);
    const Map *writings = writings_of(linker, link);
    return signs | sign_if(map_get(writings, KEY_OF(moved)) != NULL, SIGN_MOVED_REFERENCES) |
           sign_if(map_get(writings, KEY_OF(added)) != NULL, SIGN_NAME_IN_USE);
}
