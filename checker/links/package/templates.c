#include "links/package/templates.h"

#include "source/load.h"
#include "support/path.h"

const Entity *word_entity(const Linker *linker, const Word *word) {
    return map_get(&linker->words, KEY_OF(word));
}

const Word *entity_word(const Linker *linker, const Entity *entity) {
    return map_get(&linker->words, KEY_OF(entity));
}

/* The reader lists the words in the parser's order. Rules that leave some out lose the tie to all. */
static void tie_words(Linker *linker, const Entity *template, const EntityType *type, const Words *words) {
    Entities entities = {0};
    entity_add_children(linker->arena, template, type, &entities);
    for (size_t i = 0; entities.count == words->count && i < words->count; i++) {
        map_put(linker->arena, &linker->words, KEY_OF(words->items[i]), entities.items[i]);
        map_put(linker->arena, &linker->words, KEY_OF(entities.items[i]), words->items[i]);
    }
}

static Str file_text(Arena *arena, const ModelFile *file) {
    const Str bytes = file->source->bytes;
    return bytes.length ? encoding_decode(arena, bytes, encoding_detect(bytes)) : STR_NONE;
}

const Template *package_template_of(const Package *package, const Entity *entity) {
    Linker *linker = package->linker;
    const Template *template = map_get(&linker->words, KEY_OF(entity));
    if (template) {
        return template;
    }
    const Str text = entity->inner_node ? node_text(model_node(linker->model, entity))
                                        : file_text(linker->arena, entity->file);
    template = template_parse(linker->arena, text);
    map_put(linker->arena, &linker->words, KEY_OF(entity), template);
    Words names = {0};
    VEC_EACH (define, &template->defines) {
        VEC_PUSH(linker->arena, &names, (*define)->name);
    }
    tie_words(linker, entity, package->layout->read, &template->keys);
    tie_words(linker, entity, package->layout->call, &template->calls);
    tie_words(linker, entity, package->layout->define, &names);
    return template;
}

const Template *package_template_in(const Package *package, ModelFile *file) {
    Linker *linker = package->linker;
    Entities described = {0};
    entity_add_children(linker->arena, file_entity(file), package->layout->template, &described);
    if (described.count) {
        return package_template_of(package, described.items[0]);
    }
    const Template *template = map_get(&linker->words, KEY_OF(file));
    if (!template) {
        source_load(linker->model->set, &(SourceFiles){&file->source, 1, 1}, false, linker->model->error);
        template = template_parse(linker->arena, file_text(linker->arena, file));
        map_put(linker->arena, &linker->words, KEY_OF(file), template);
    }
    return template->problem.data || file->source->problem.data ? NULL : template;
}

static void add_template(Package *package, PackageTemplates *templates, ModelFile *file) {
    Arena *arena = package->linker->arena;
    const Template *template = package_template_in(package, file);
    if (!template) {
        templates->is_incomplete = true;
        return;
    }
    const bool is_partial =
        str_starts(path_name(file->source->path), STR("_")) || package_is_library(package);
    VEC_PUSH(arena, is_partial ? &templates->partials : &templates->rendered, template);
    VEC_EACH (define, &template->defines) {
        Actions *namesakes = MAP_ENSURE(arena, &templates->by_name, (*define)->name->text, Actions);
        VEC_PUSH(arena, namesakes, *define);
        VEC_PUSH(arena, &templates->defines, *define);
    }
}

const PackageTemplates *package_templates(Package *package) {
    Arena *arena = package->linker->arena;
    if (package->templates) {
        return package->templates;
    }
    package->templates = ARENA_NEW(arena, PackageTemplates);
    const ModelFiles files = package_template_files(package);
    VEC_EACH (file, &files) {
        if ((*file)->source->kind == FILE_REGULAR) {
            add_template(package, package->templates, *file);
        } else {
            package->templates->is_incomplete = true; // It is a symbolic link or a submodule.
        }
    }
    return package->templates;
}

Actions packages_find_defines(const Packages *packages, Str name) {
    VEC_EACH (package, packages) {
        const Actions *defines = map_get(&package_templates(*package)->by_name, name);
        if (defines) {
            return *defines;
        }
    }
    return (Actions){0};
}
