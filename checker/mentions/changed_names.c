#include "mentions/changed_names.h"

#include "mentions/changed_words.h"
#include "mentions/words.h"
#include "model/span.h"
#include "support/path.h"

/* What is nested in a removed thing, such as its containers, was no name outside it. */
static bool is_removed_with_parent(const Entity *old) {
    for (const Entity *above = old->parent; above->parent; above = above->parent) {
        if (!entity_counterpart(above) && above->node != old->node && type_name_attribute(above->type)) {
            return true;
        }
    }
    return false;
}

/* Of a deleted file, only what people call by its name is missed: not each word that a template read. */
static bool is_detail_of_deleted_file(const RuleSet *rules, Field name) {
    if (name.entity->file->source->counterpart || name.entity == entity_top(name.entity)) {
        return false;
    }
    VEC_EACH (spec, &rules->things) {
        if (spec->name == name.attribute && !spec->is_minor) {
            return false;
        }
    }
    return name.entity->type->pack.length > 0;
}

/* Such a thing, as a chart's value, is a key that goes by its dotted path. */
static bool nests_in_its_own_type(const EntityType *type) {
    VEC_EACH (place, &type->places) {
        if ((*place)->parent == type) {
            return true;
        }
    }
    return false;
}

static void add_entity(Model *model, const Entity *old, SoughtNames *names, Map *seen) {
    const Field field = {old, type_name_attribute(old->type)};
    if (!old->parent || old->type->is_generic || !field_is_written(field) || field.attribute->is_fixed ||
        nests_in_its_own_type(old->type)) {
        return;
    }
    const Entity *new = entity_counterpart(old);
    const Str text = field_text(field);
    const Str new_text = new ? field_text((Field){new, field.attribute}) : STR_NONE;
    const bool is_unknown = !new &&entity_has_skipped_counterpart_file(old);
    if (!text.length || word_next(text, 0).start > 0 || str_equal(text, new_text) ||
        word_is_number_or_version(text) || is_unknown ||
        (!new && (is_removed_with_parent(old) || is_detail_of_deleted_file(model->rules, field)))) {
        return;
    }
    const size_t place[] = {old->file->id, field_reading(field)->node, field_reading(field)->offset};
    if (map_add(model->arena, seen, KEY_OF(place))) {
        VEC_PUSH(model->arena, names,
                 (SoughtName){.old_text = text, .new_text = new_text, .definition = field});
    }
}

/* The outermost folder that the head lacks, or else the file. */
static Str outermost_gone(Model *model, Str path) {
    for (Str folder = path_folder(path);
         folder.length && !source_has_folder(&model->set->files[HEAD], model->arena, folder);
         folder = path_folder(folder)) {
        path = folder;
    }
    return path;
}

/* Where a file's move takes a folder above it. Absent when the file's place in that folder changed too. */
static Str moved_to(const SourceFile *old, Str folder) {
    const Str inside = str_skip(old->path, folder.length);
    const Str path = old->counterpart ? old->counterpart->path : STR_NONE;
    return path.length > inside.length && str_ends(path, inside)
               ? str_slice(path, 0, path.length - inside.length)
               : STR_NONE;
}

/* app.conf becomes app.conf.template, from which it is made. */
static bool became_template(const SourceFile *old) {
    return old->counterpart && str_starts(old->counterpart->path, old->path) &&
           str_starts(str_skip(old->counterpart->path, old->path.length), STR("."));
}

static void add_path(Model *model, const SourceFile *old, SoughtNames *names, Map *positions) {
    const Str gone = outermost_gone(model, old->path);
    const Str new_path = moved_to(old, gone);
    size_t *position = MAP_ENSURE(model->arena, positions, gone, size_t);
    if (!*position) {
        VEC_PUSH(model->arena, names,
                 (SoughtName){.kind = NAME_PATH, .old_text = gone, .new_text = new_path});
        *position = names->count;
    } else {
        assert(names->items);
        SoughtName *known = &names->items[*position - 1];
        known->new_text = known->new_text.data ? known->new_text : new_path;
    }
}

static bool is_readable(const ModelFile *file) {
    return file && file->reader && file->source->bytes.data && file->skip != SKIP_OTHER;
}

/* Each text once, and none that a rule has given already. */
static void add_words(Model *model, ModelFile *old, SoughtNames *names, Map *texts) {
    const SourceFile *source = old->source->counterpart;
    ModelFile *new = source ? model_listed_file(model, HEAD, source->path) : NULL;
    const SoughtNames words = is_readable(old) && is_readable(new) && !old->source->is_verbatim
                                  ? changed_words(model, old, new)
                                  : (SoughtNames){0};
    VEC_EACH (word, &words) {
        if (map_add(model->arena, texts, word->old_text)) {
            VEC_PUSH(model->arena, names, *word);
        }
    }
}

SoughtNames changed_names(Model *model) {
    SoughtNames names = {0};
    Map places = {0};
    Map paths = {0};
    VEC_EACH (entity, &model->changed[BASE]) {
        add_entity(model, *entity, &names, &places);
    }
    VEC_EACH (file, &model->changed_files[BASE]) {
        if (!source_find(&model->set->files[HEAD], (*file)->source->path) &&
            (model->is_stated || !became_template((*file)->source))) {
            add_path(model, (*file)->source, &names, &paths);
        }
    }
    Map texts = {0};
    VEC_EACH (name, &names) {
        map_add(model->arena, &texts, name->kind == NAME_PATH ? path_name(name->old_text) : name->old_text);
    }
    VEC_EACH (file, &model->changed_files[BASE]) {
        add_words(model, *file, &names, &texts);
    }
    return names;
}
