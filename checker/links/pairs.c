#include "links/pairs.h"

static bool has_affixes(const View *view, const Link *link, const Attribute *attribute) {
    return link->units != UNITS_IGNORE && attribute->member.type.sort == SORT_STRING &&
           units_affixes(view->linker)->count;
}

/* Absent when the text does not have the affix. */
static Str strip_affix(Str text, const Affix *affix) {
    return text.length > affix->prefix.length + affix->suffix.length && str_starts(text, affix->prefix) &&
                   str_ends(text, affix->suffix)
               ? str_slice(text, affix->prefix.length, text.length - affix->suffix.length)
               : STR_NONE;
}

size_t link_pair_affix(const View *view, const Link *link, Field from, Field to) {
    const Str text = field_text(from);
    const Str name = field_text(to);
    if (text.data && name.data && fields_agree(from, to)) {
        return 0;
    }
    if (!name.data || !has_affixes(view, link, to.attribute) || !str_contains(text, name)) {
        return SIZE_MAX;
    }
    const Affixes affixes = view_affixes(view, to);
    for (size_t i = 1; i < affixes.count; i++) {
        if (str_equal(strip_affix(text, &affixes.items[i]), name)) {
            return i;
        }
    }
    return SIZE_MAX;
}

bool link_pair_agrees(const View *view, const Link *link, Field from, Field to) {
    if (field_text(from).data && fields_agree(from, to)) {
        return true;
    }
    const bool uses_units = link->units != UNITS_IGNORE && from.attribute->member.type.sort == SORT_STRING;
    const Inclusions sources = uses_units ? view_inclusions(view, from.entity) : (Inclusions){0};
    const Inclusions targets = uses_units ? view_inclusions(view, to.entity) : (Inclusions){0};
    for (size_t i = 0; i < sources.count || i == 0; i++) {
        const Str left = inclusion_value(sources.count ? sources.items[i] : NULL, from);
        for (size_t j = 0; j < targets.count || j == 0; j++) {
            const Str right = inclusion_value(targets.count ? targets.items[j] : NULL, to);
            if (!left.data || !right.data || str_equal(left, right)) {
                return true;
            }
        }
    }
    return false;
}

bool link_values_match(const View *view, const Link *link, const Entity *source, const Entity *target) {
    VEC_EACH (pair, &link->match) {
        if (link_pair_affix(view, link, (Field){source, pair->from}, (Field){target, pair->to}) == SIZE_MAX) {
            return false;
        }
    }
    VEC_EACH (pair, &link->agree) {
        if (!link_pair_agrees(view, link, (Field){source, pair->from}, (Field){target, pair->to})) {
            return false;
        }
    }
    return true;
}

EntityLists link_targets_by_value(const View *view, const Link *link, const Entity *source) {
    Model *model = view->linker->model;
    const AttributePair *pair = link->match.items;
    const Field field = {source, pair->from};
    EntityLists lists = {0};
    VEC_PUSH(model->arena, &lists, model_lookup(model, pair->to, field_value(field)));
    if (!has_affixes(view, link, pair->to)) {
        return lists;
    }
    VEC_EACH (affix, units_affixes(view->linker)) {
        const Str bare = strip_affix(field_text(field), affix);
        if (bare.data) {
            VEC_PUSH(model->arena, &lists, model_lookup(model, pair->to, value_parse(bare, SORT_STRING)));
        }
    }
    return lists;
}

EntityLists link_sources_by_value(const View *view, const Link *link, const Entity *target) {
    Model *model = view->linker->model;
    const AttributePair *pair = link->match.items;
    const Field field = {target, pair->to};
    EntityLists lists = {0};
    VEC_PUSH(model->arena, &lists, model_lookup(model, pair->from, field_value(field)));
    if (!has_affixes(view, link, pair->to) || !field_text(field).data) {
        return lists;
    }
    const Affixes affixes = view_affixes(view, field);
    for (size_t i = 1; i < affixes.count; i++) {
        const Str name = str_concat(model->arena, affixes.items[i].prefix,
                                    str_concat(model->arena, field_text(field), affixes.items[i].suffix));
        VEC_PUSH(model->arena, &lists, model_lookup(model, pair->from, value_parse(name, SORT_STRING)));
    }
    return lists;
}
