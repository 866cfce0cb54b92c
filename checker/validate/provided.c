#include "validate/provided.h"

#include "links/pairs.h"
#include "links/paths.h"
#include "support/path.h"

static Str kind_of_target(const Link *link, const Entity *source) {
    VEC_EACH (pair, &link->match) {
        if (str_is(pair->to->member.name, "kind")) {
            return field_text((Field){source, pair->from});
        }
    }
    return link->here.kind.data ? link->here.kind : link->to->class.name;
}

Str provided_name(Validation *validation, const Instance *instance) {
    const Link *link = instance->rule->link;
    if (link->path.attribute) {
        return path_link_destination(validation->linker, link, instance->entity);
    }
    if (link->within || link->chart || link->is_beneath) {
        return STR_NONE;
    }
    // A selector names nothing.
    const Str name =
        link->match.count ? field_text((Field){instance->entity, link->match.items[0].from}) : STR_NONE;
    return str_format(validation->arena, "%.*s/%.*s", STR_ARG(kind_of_target(link, instance->entity)),
                      STR_ARG(name));
}

static const Attribute *attribute_named(const Entity *entity, Str name) {
    const Member *member = class_member(&entity->type->class, name);
    return member && member->kind == MEMBER_ATTRIBUTE ? member->definition : NULL;
}

/* Without a provider, a placeholder matches anything. Absent when the provider lacks a value. */
static Str filled_in(Arena *arena, Str glob, const Entity *provider) {
    Buf filled = {.arena = arena};
    for (Str piece; str_next(&glob, '<', &piece);) {
        buf_add(&filled, piece);
        if (str_next(&glob, '>', &piece)) {
            const Str value =
                provider ? field_text((Field){provider, attribute_named(provider, piece)}) : STR("*");
            if (!value.length) {
                return STR_NONE;
            }
            buf_add(&filled, value);
        }
    }
    return buf_str(&filled);
}

static bool row_names(const Provision *row, const Entity *provider, Str name) {
    Arena scratch = {0};
    bool matches = false;
    for (size_t i = 0; !matches && i < row->names.count; i++) {
        const Str glob = row->by ? filled_in(&scratch, row->names.items[i], provider) : row->names.items[i];
        // "vendor/**" also covers the folder that a list names.
        const bool is_whole_folder =
            str_ends(glob, STR("/**")) && glob_matches(glob, path_join(&scratch, name, STR("*")));
        matches = glob.data && (is_whole_folder || glob_matches(glob, name));
    }
    arena_free(&scratch);
    return matches;
}

/* Nothing makes its own input, unless the row says so. */
static bool stands_in_place(Validation *validation, const Provision *row, const Entity *provider,
                            const Instance *instance) {
    const Entity *reference = entity_written(entity_top(instance->entity));
    if (row->place != PROVIDER_ANY &&
        (entity_top(provider) == reference) != (row->place == PROVIDER_AROUND)) {
        return false;
    }
    return row->place != PROVIDER_NEAR || str_equal(entity_folder(provider), entity_folder(reference)) ||
           (instance->unit && unit_holds(validation->linker, instance->unit, provider, HEAD));
}

static bool provides_for(Validation *validation, const Provision *row, const Entity *provider,
                         const Instance *instance) {
    View view = instance_view(validation, instance);
    VEC_EACH (name, &row->agree) {
        const Field own = {instance->entity, attribute_named(instance->entity, *name)};
        if (own.attribute && !link_pair_agrees(&view, instance->rule->link, own,
                                               (Field){provider, attribute_named(provider, *name)})) {
            return false;
        }
    }
    return !row->when || view_test(&view, instance->rule, row->when, provider);
}

static bool row_applies(Validation *validation, const Provision *row, const Instance *instance, Str name) {
    if ((row->is_for_new_only && !instance_was_written_anew(instance)) || !row_names(row, NULL, name)) {
        return false;
    }
    const Entities providers = row->by ? *model_entities(validation->model, row->by) : (Entities){0};
    VEC_EACH (provider, &providers) {
        if (entity_is_in(*provider, HEAD) && stands_in_place(validation, row, *provider, instance) &&
            row_names(row, *provider, name) && provides_for(validation, row, *provider, instance)) {
            return true;
        }
    }
    return !row->by;
}

Signs provided_signs(Validation *validation, const Instance *instance) {
    const Str name = provided_name(validation, instance);
    Signs signs = 0;
    VEC_EACH (row, &validation->model->rules->provided) {
        const Signs sign = row->is_sure ? SIGN_MAY_DANGLE : SIGN_PERHAPS_PROVIDED;
        // A pack's rows are about the pack's names, and a row with a provider says nothing of a path.
        const bool can_apply = name.length && (instance->rule->is_built_in || !row->is_built_in) &&
                               !(row->by && instance->rule->link->path.attribute);
        if (can_apply && !signs_have(signs, sign | SIGN_MAY_DANGLE) &&
            row_applies(validation, row, instance, name)) {
            signs |= sign;
        }
    }
    return signs;
}
