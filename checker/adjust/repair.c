#include "adjust/repair.h"

#include "model/embedded.h"

Rewrite repair_rewrite(Arena *arena, const Repair *repair) {
    const Field field = repair->field;
    if (!repair->cell && field.entity->inner_node) {
        return (Rewrite){.refusal = STR("no item is added to or removed from a document inside a string")};
    }
    if (!repair->cell) {
        return (Rewrite){.kind = repair->text.data ? REWRITE_ADD_ITEM : REWRITE_REMOVE,
                         .node = field.entity->node,
                         .via = field.entity->via,
                         .text = repair->text};
    }
    const Reading *reading = field_reading(field);
    if (reading->site == SITE_BYTES) {
        return (Rewrite){.kind = REWRITE_BYTES,
                         .part = {reading->offset, reading->offset + reading->length},
                         .text = repair->text};
    }
    const bool is_string = field.attribute->member.type.sort == SORT_STRING;
    const Str text = reading_spelling(arena, reading, repair->text, is_string);
    if (!text.data) {
        return (Rewrite){.refusal = STR("the way it is written leaves no safe edit")};
    }
    Rewrite rewrite = {.kind = reading->site == SITE_PART    ? REWRITE_PART
                               : reading->site == SITE_VALUE ? REWRITE_VALUE
                                                             : REWRITE_INSERT,
                       .node = reading->node,
                       .via = reading->via,
                       .text = text,
                       .is_string = is_string};
    rewrite.part = reading->site == SITE_PART ? (Span){reading->offset, reading->offset + reading->length}
                                              : rewrite.part;
    const Query *path = field.entity->place->sources[field.attribute->index].path;
    for (size_t i = reading->offset; reading->site == SITE_INSERTION && i < path->steps.count; i++) {
        VEC_PUSH(arena, &rewrite.keys, path->steps.items[i].text);
    }
    return rewrite;
}
