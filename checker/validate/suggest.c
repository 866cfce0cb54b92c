#include "validate/suggest.h"

#include "links/paths.h"
#include "links/search.h"
#include "support/names.h"
#include "support/path.h"

/* The targets that a reference misspells. Where they have several names, none is suggested. */
typedef struct Misspelt {
    const Entity *entity;
    Str name;
    bool has_several;
} Misspelt;

static void add_misspelt(Misspelt *misspelt, const Entity *entity, Str name) {
    misspelt->has_several |= misspelt->entity && !str_equal(name, misspelt->name);
    if (!misspelt->entity) {
        *misspelt = (Misspelt){entity, name, false};
    }
}

static bool matches_but_for_name(const View *view, const Instance *instance, const Entity *target) {
    const Link *link = instance->rule->link;
    if (!entity_is_in(target, HEAD) || !field_text((Field){target, link->match.items[0].to}).data) {
        return false;
    }
    for (size_t i = 1; i < link->match.count; i++) {
        const AttributePair *pair = &link->match.items[i];
        if (!fields_agree((Field){instance->entity, pair->from}, (Field){target, pair->to})) {
            return false;
        }
    }
    return link_takes_target(view, link, target);
}

/* The first of the target's values that must agree with the reference and does not, or no field. */
static Field disagreement(const View *view, const Instance *instance, const Entity *target) {
    const Link *link = instance->rule->link;
    VEC_EACH (pair, &link->agree) {
        if (!link_pair_agrees(view, link, (Field){instance->entity, pair->from}, (Field){target, pair->to})) {
            return (Field){target, pair->to};
        }
    }
    return (Field){0};
}

bool is_of_wanted_kind(Validation *validation, const Instance *instance, const Entity *target) {
    const View view = instance_view(validation, instance);
    return matches_but_for_name(&view, instance, target) && !disagreement(&view, instance, target).entity;
}

Field namesakes_disagreement(Validation *validation, const Instance *instance) {
    const Link *link = instance->rule->link;
    if (!link->match.count || !link->agree.count || link->within) {
        return (Field){0};
    }
    const View view = instance_view(validation, instance);
    const AttributePair *name = link->match.items;
    const Entities namesakes =
        *model_lookup(validation->model, name->to, field_value((Field){instance->entity, name->from}));
    VEC_EACH (namesake, &namesakes) {
        const Field field = matches_but_for_name(&view, instance, *namesake)
                                ? disagreement(&view, instance, *namesake)
                                : (Field){0};
        if (field.entity) {
            return field;
        }
    }
    return (Field){0};
}

static const Entity *suggest_name(Validation *validation, const Instance *instance) {
    const Link *link = instance->rule->link;
    const AttributePair *pair = link->match.items;
    Entities candidates =
        link->within || link->chart ? (Entities){0} : *model_entities(validation->model, link->to);
    VEC_EACH (container, &instance->binding->search.containers) {
        entity_add_nested(validation->arena, *container, link->to, &candidates);
    }
    const Str wanted = field_text((Field){instance->entity, pair->from});
    Misspelt misspelt = {0};
    VEC_EACH (target, &candidates) {
        const Str name = field_text((Field){*target, pair->to});
        if (name_is_slip(wanted, name) && is_of_wanted_kind(validation, instance, *target)) {
            add_misspelt(&misspelt, *target, name);
        }
    }
    return misspelt.has_several ? NULL : misspelt.entity;
}

/* A file, or a folder above one, that the change added under the wanted name: apps/trees/ash for
 * apps/shrubs/ash. */
static Str added_namesake(const Validation *validation, Str wanted) {
    Str found = STR_NONE;
    VEC_EACH (file, &validation->model->changed_files[HEAD]) {
        const SourceFile *old = (*file)->source->counterpart;
        for (Str path = (*file)->source->path; path.length && !(old && path_lies_in(old->path, path));
             path = path_folder(path)) {
            if (!str_equal(path_name(path), path_name(wanted)) || str_equal(path, found)) {
                continue;
            }
            if (found.data) {
                return STR_NONE;
            }
            found = path;
        }
    }
    return found;
}

static const Entity *suggest_path(Validation *validation, const Instance *instance) {
    const Link *link = instance->rule->link;
    const Str wanted = path_link_destination(validation->linker, link, instance->entity);
    const size_t depth = path_shared_depth(wanted, wanted);
    Misspelt misspelt = {0};
    Str last = STR_NONE;
    VEC_EACH (file, &validation->model->files[HEAD]) {
        Str path = (*file)->source->path;
        while (path_shared_depth(path, path) > depth) {
            path = path_folder(path);
        }
        const Entity *target = !str_equal(path, last) && name_is_slip(wanted, path)
                                   ? path_link_find(validation->linker, link, path, HEAD)
                                   : NULL;
        last = path;
        if (target) {
            add_misspelt(&misspelt, target, path);
        }
    }
    if (misspelt.entity) {
        return misspelt.has_several ? NULL : misspelt.entity;
    }
    const Str namesake = added_namesake(validation, wanted);
    return namesake.data ? path_link_find(validation->linker, link, namesake, HEAD) : NULL;
}

const Entity *suggest_target(Validation *validation, const Instance *instance) {
    const Link *link = instance->rule->link;
    if (link->path.attribute) {
        return suggest_path(validation, instance);
    }
    return link->match.count ? suggest_name(validation, instance) : NULL;
}
