#include "links/deployed_value.h"

#include "links/units.h"

/* The first of `texts` if all are equal. */
static Str only_text(const StrList *texts) {
    VEC_EACH (text, texts) {
        if (!text->data || !str_equal(*text, texts->items[0])) {
            return STR_NONE;
        }
    }
    return texts->items[0];
}

Str field_deployed_text(Linker *linker, Field field, Revision revision) {
    field = field_owner(field);
    const View everywhere = {.linker = linker, .revision = revision};
    const Affixes affixes = view_affixes(&everywhere, field);
    StrList texts = {0};
    for (size_t i = 0; affixes.count > 1 && field_text(field).data && i < affixes.count; i++) {
        if (affixes.items[i].is_final) {
            VEC_PUSH(linker->arena, &texts, affix_apply(linker->arena, &affixes.items[i], field));
        }
    }
    if (texts.count) {
        return only_text(&texts);
    }
    VEC_EACH (inclusion, entity_inclusions(linker, field.entity, revision)) {
        VEC_PUSH(linker->arena, &texts, inclusion_value(*inclusion, field));
    }
    return texts.count ? only_text(&texts) : field_text(field);
}
