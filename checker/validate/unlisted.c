#include "validate/unlisted.h"

#include "language/build_spec.h"
#include "links/family.h"
#include "links/paths.h"
#include "links/units.h"
#include "model/distances.h"
#include "model/folders.h"
#include "source/load.h"
#include "source/search.h"
#include "support/path.h"
#include "validate/ignores.h"

/* A new file, and the nearest list above it. */
typedef struct Candidate {
    Validation *validation;
    const Link *link;
    const Entity *document; /* the file's first */
    ModelFile *list;
    Str folder; /* of the list */
    Str inner;  /* the file's path from there: "pond.yaml", or "pond/sync.yaml" */
} Candidate;

static bool is_list_link(const Rule *rule) {
    return rule_is_on(rule) && rule->link && rule->link->path.entries.count &&
           rule->link->on_deleted == POLICY_REMOVE;
}

static bool is_unit_type(const RuleSet *rules, const EntityType *type) {
    VEC_EACH (spec, &rules->units) {
        if (spec->build && (type == spec->root || type == spec->build->documents)) {
            return true;
        }
    }
    return false;
}

/* The first thing in the file that a unit can deploy or include, or NULL. */
static const Entity *first_document(const RuleSet *rules, ModelFile *file) {
    file_ensure_read(file);
    for (size_t i = 1; i < file->entities.count; i = file->entities.items[i]->end) {
        if (is_unit_type(rules, file->entities.items[i]->type)) {
            return file->entities.items[i];
        }
    }
    return NULL;
}

static bool is_deployed(Linker *linker, const ModelFile *file) {
    VEC_EACH (inclusion, file_inclusions(linker, file, HEAD)) {
        if ((*inclusion)->outer || (*inclusion)->layer->file != file) {
            return true;
        }
    }
    return false;
}

/* The path without the name that its folder stands for. */
static Str as_listed(const Link *link, Str path) {
    return path_link_is_entry(link, path) ? path_folder(path) : path;
}

/* Lists go one folder deep at most. */
static bool find_list(Candidate *candidate) {
    enum { MOST_LEVELS = 2 };
    Validation *validation = candidate->validation;
    const Str path = candidate->document->file->source->path;
    Str folder = path;
    for (size_t level = 0; level < MOST_LEVELS && folder.length; level++) {
        folder = path_folder(folder);
        const Entity *list = path_link_find(validation->linker, candidate->link, folder, HEAD);
        if (list && !list->file->is_folder && list->file != candidate->document->file) {
            file_ensure_read(list->file);
            candidate->list = list->file;
            candidate->folder = folder;
            candidate->inner = path_relative(validation->arena, folder, path);
            return true;
        }
    }
    return false;
}

/* A file beside it, or the one of its name in a folder beside its own. */
static bool is_peer(const Candidate *candidate, ModelFile *other) {
    const Str inner =
        str_skip(other->source->path, candidate->folder.length ? candidate->folder.length + 1 : 0);
    const bool is_alike = path_folder(candidate->inner).length
                              ? str_equal(path_name(inner), path_name(candidate->inner)) &&
                                    path_folder(inner).length && !path_folder(path_folder(inner)).length
                              : !path_folder(inner).length;
    const Entity *document = is_alike && other != candidate->list && other != candidate->document->file
                                 ? first_document(candidate->validation->model->rules, other)
                                 : NULL;
    return document && document->type == candidate->document->type;
}

/* In a comment too: "# - ./pond/sync.yaml". */
static bool is_spelled_in(const Candidate *candidate, const ModelFile *text, const ModelFile *file) {
    const Str path = as_listed(candidate->link, file->source->path);
    return str_contains(text->source->bytes,
                        path_relative(candidate->validation->arena, candidate->folder, path));
}

/* The list's entry that deploys the file, or NULL. */
static const Entity *entry_for(const Candidate *candidate, ModelFile *file) {
    Linker *linker = candidate->validation->linker;
    const Entities sources = path_link_sources(linker, candidate->link, file_entity(file));
    VEC_EACH (source, &sources) {
        if ((*source)->file == candidate->list &&
            !entity_is_fragment(linker, first_document(linker->model->rules, file), HEAD)) {
            return *source;
        }
    }
    return NULL;
}

static bool is_new_here(const ModelFile *file) {
    const SourceFile *old = file->source->counterpart;
    return !old || !str_equal(old->path, file->source->path);
}

/* An entry of the list for one of the file's peers. NULL when an older peer is left out without a word too.
 */
static const Entity *entry_of_peer(const Candidate *candidate) {
    Model *model = candidate->validation->model;
    const Entity *entry = NULL;
    const SourceFiles files = files_below(model, candidate->folder, HEAD);
    VEC_EACH (source, &files) {
        ModelFile *other = model_listed_file(model, HEAD, (*source)->path);
        if (!is_peer(candidate, other)) {
            continue;
        }
        if (!is_new_here(other) && !is_deployed(candidate->validation->linker, other) &&
            !is_spelled_in(candidate, candidate->list, other)) {
            return NULL;
        }
        entry = entry ? entry : entry_for(candidate, other);
    }
    return entry;
}

/* A script or a README that came with it may say how it is applied. */
static bool is_spelled(const Candidate *candidate) {
    const ModelFile *file = candidate->document->file;
    VEC_EACH (other, &candidate->validation->model->changed_files[HEAD]) {
        const bool is_prose_or_script = !path_is_yaml((*other)->source->path);
        if (is_prose_or_script &&
            source_load(candidate->validation->model->set, &(SourceFiles){&(*other)->source, 1, 1}, false,
                        &(Error){0}) &&
            is_spelled_in(candidate, *other, file)) {
            return true;
        }
    }
    return is_spelled_in(candidate, candidate->list, file);
}

/* A path that leads to it, as a generator's does, or that is reported for not having followed it. */
static bool is_named_by_path(Validation *validation, const ModelFile *file) {
    const Entity *const versions[] = {file_entity(file), entity_counterpart(file_entity(file))};
    VEC_EACH (violation, &validation->violations) {
        const Binding *binding = (*violation)->binding;
        if (binding && versions[1] && entities_contain(&binding->lost, versions[1])) {
            return true;
        }
    }
    View view = {.linker = validation->linker, .revision = HEAD};
    VEC_EACH (rule, &validation->model->rules->rules) {
        const Link *link = (*rule)->link;
        if (link && link->path.attribute && !link->is_inferred &&
            view_referrers(&view, link, versions[0]).count) {
            return true;
        }
    }
    return false;
}

/* A generator's or a plug-in's settings beside it, as those of ksops, may read it. */
static bool is_spelled_beside(const Candidate *candidate) {
    Model *model = candidate->validation->model;
    const SourceFile *own = candidate->document->file->source;
    const SourceFiles below = files_below(model, path_folder(own->path), HEAD);
    const SourceFiles spelling = source_search(model->set, &below, path_name(own->path));
    VEC_EACH (file, &spelling) {
        if (*file != own && str_equal(path_folder((*file)->path), path_folder(own->path))) {
            return true;
        }
    }
    return false;
}

static void report(const Candidate *candidate, const Entity *entry) {
    Validation *validation = candidate->validation;
    const Entity *document = candidate->document;
    const Entity *file = file_entity(document->file);
    Instance *instance = instance_new(validation, validation->model->rules->unlisted_rule, document, NULL);
    instance->place = (Field){document, type_name_attribute(document->type)};
    instance->has_footprint = true;
    // What another file defines too is more likely a patch, which this list does not take.
    const bool is_resource =
        !instance->place.attribute || !model_doubles(validation->model, document, HEAD).count;
    const Str path = path_link_spelling(validation->linker, candidate->link, entry, file);
    instance_rule_on(validation, instance,
                     (Breach){.signs = SIGN_APART, .has_repair = is_resource && path.data});
    if (instance->standing != STANDING_VIOLATED ||
        ignores_field(validation, instance->rule, instance->place)) {
        return;
    }
    if (instance->remedy != REMEDY_NONE) {
        instance->new_item = (NewItem){{entry, candidate->link->path.attribute}, path};
    }
    VEC_PUSH(validation->arena, &instance->causes, (Cause){entity_counterpart(file), file, NULL});
    VEC_PUSH(validation->arena, &validation->violations, instance);
}

/* Then it is as listed, or as unlisted, as it was. */
static bool came_with_its_list(const Candidate *candidate) {
    Model *model = candidate->validation->model;
    const ModelFile *file = candidate->document->file;
    const SourceFile *old_list = candidate->list->source->counterpart;
    return file_is_renamed_in_place(model, file) && old_list &&
           !str_equal(path_folder(old_list->path), candidate->folder) &&
           candidate->list->source->is_verbatim &&
           str_equal(file->source->counterpart->path,
                     path_join(candidate->validation->arena, path_folder(old_list->path), candidate->inner));
}

static void check_file(Validation *validation, const Link *link, ModelFile *file) {
    const RuleSet *rules = validation->model->rules;
    const Str path = file->source->path;
    if (!is_new_here(file) || files_is_quiet(&rules->files, path) ||
        files_sample_folder(&rules->files, path).data) {
        return;
    }
    Candidate candidate = {.validation = validation, .link = link, .document = first_document(rules, file)};
    if (!candidate.document || !find_list(&candidate) || is_deployed(validation->linker, file) ||
        came_with_its_list(&candidate)) {
        return;
    }
    const Entity *entry = entry_of_peer(&candidate);
    if (entry && !is_spelled(&candidate) && !is_spelled_beside(&candidate) &&
        !is_named_by_path(validation, file)) {
        report(&candidate, entry);
    }
}

void check_unlisted_files(Validation *validation) {
    const Model *model = validation->model;
    VEC_EACH (rule, &model->rules->rules) {
        for (size_t i = 0;
             model->files[BASE].count && is_list_link(*rule) && i < model->changed_files[HEAD].count; i++) {
            check_file(validation, (*rule)->link, model->changed_files[HEAD].items[i]);
        }
    }
}
