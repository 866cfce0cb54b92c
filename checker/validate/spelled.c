#include "validate/spelled.h"

#include <ctype.h>

#include "links/paths.h"
#include "links/requirement.h"
#include "model/folders.h"
#include "source/load.h"
#include "source/search.h"
#include "support/names.h"
#include "support/path.h"

StrList missing_names(Validation *validation, const Instance *instance) {
    const Link *link = instance->rule->link;
    StrList names = {0};
    if (!link->path.attribute) {
        const Fields fields = link_reference_fields(validation->linker, link, instance->entity);
        if (fields.count && field_text(fields.items[0]).length) {
            VEC_PUSH(validation->arena, &names, field_text(fields.items[0]));
        }
        return names;
    }
    for (Str path = path_link_destination(validation->linker, link, instance->entity);
         path.length && (!names.count || !files_below(validation->model, path, HEAD).count);
         path = path_folder(path)) {
        VEC_PUSH(validation->arena, &names, path);
    }
    return names;
}

/* The start of a script's path is often a variable, so its last two names have to do. When all of its folder
 * is one, as in "{{ output }}/app.yaml", the file must lie near the path. */
bool word_spells_path(Str word, const SourceFile *file, Str path) {
    enum { NEAR = 2 };
    const Str folder = path_name(path_folder(word));
    if (!str_equal(path_name(word), path_name(path))) {
        return false;
    }
    if (!folder.length || str_is(folder, ".")) {
        return str_equal(path_folder(file->path), path_folder(path));
    }
    if (str_starts(folder, STR("$")) || str_ends(folder, STR("}"))) {
        return path_shared_depth(file->path, path) >= NEAR;
    }
    return str_equal(folder, path_name(path_folder(path)));
}

static bool ends_word(char byte) {
    return isspace((unsigned char)byte) || strchr("\"'`=,;:[]<>|&", byte);
}

static bool text_spells_path(Str text, const SourceFile *file, Str path) {
    const Str name = path_name(path);
    for (size_t at = 0; (at = name_find(text, name, at)) != STR_NOT_FOUND; at++) {
        size_t start = at;
        while (start > 0 && !ends_word(text.data[start - 1])) {
            start--;
        }
        const Str after =
            str_skip(text, at + name.length + str_starts(str_skip(text, at + name.length), STR("/")));
        if ((!after.length || ends_word(after.data[0])) &&
            word_spells_path(str_slice(text, start, at + name.length), file, path)) {
            return true;
        }
    }
    return false;
}

/* As in "  name: app-config", and not as the start or the end of a longer value. */
static bool holds_whole_value(Str bytes, Str value) {
    for (size_t at = 0; (at = name_find(bytes, value, at)) != STR_NOT_FOUND; at++) {
        const Str after = str_skip(bytes, at + value.length);
        const bool is_glued = (at > 0 && strchr("}./", bytes.data[at - 1])) || str_starts(after, STR("{")) ||
                              str_starts(after, STR(".")) || str_starts(after, STR("/"));
        if (!is_glued) {
            return true;
        }
    }
    return false;
}

/* Terraform calls a ConfigMap a kubernetes_config_map. */
static Str plain_letters(Arena *arena, Str text) {
    Buf letters = {.arena = arena};
    for (size_t i = 0; i < text.length; i++) {
        if (text.data[i] != '_') {
            buf_char(&letters, (char)tolower((unsigned char)text.data[i]));
        }
    }
    return buf_str(&letters);
}

/* The name, and all else that the reference matches on, such as the kind. */
static bool text_spells_name(const Instance *instance, Str text, Str name) {
    const Link *link = instance->rule->link;
    if (!holds_whole_value(text, name)) {
        return false;
    }
    Arena scratch = {0};
    const Str letters = plain_letters(&scratch, text);
    bool has_all = true;
    for (size_t i = 1; i < link->match.count; i++) {
        const Str wanted = field_text((Field){instance->entity, link->match.items[i].from});
        has_all &= str_contains(letters, plain_letters(&scratch, wanted));
    }
    arena_free(&scratch);
    return has_all;
}

static bool text_spells(const Instance *instance, const SourceFile *file, Str text, Str name) {
    return instance->rule->link->path.attribute ? text_spells_path(text, file, name)
                                                : text_spells_name(instance, text, name);
}

/* The parts of one file that no rule reads, and that hold some text. */
typedef struct UnreadParts {
    const SourceFile *file;
    StrList parts;
} UnreadParts;

typedef VEC(UnreadParts) UnreadPartsByFile;

/* In a file of a known format, only the scripts are unread: a workflow's `run`, but no patch that is a
 * string. */
static const StrList *script_lines(Validation *validation, ModelFile *file) {
    StrList *lines = map_get(&validation->script_lines, KEY_OF(file));
    if (lines) {
        return lines;
    }
    lines = MAP_ENSURE(validation->arena, &validation->script_lines, KEY_OF(file), StrList);
    const FileSyntax *syntax = model_syntax(validation->model, file);
    for (uint32_t i = 0; i < syntax->tree.node_count; i++) {
        Str rest = node_text(syntax->nodes[i]);
        for (Str line; str_next(&rest, '\n', &line);) {
            const Str words = str_trim(line);
            if (str_contains(words, STR(" ")) && !str_contains(words, STR(": "))) {
                VEC_PUSH(validation->arena, lines, words);
            }
        }
    }
    return lines;
}

/* Only a template or a program makes something of a bare name. Prose tells of paths that are long gone. */
static StrList unread_parts(Validation *validation, const Link *link, const SourceFile *source, Str text) {
    ModelFile *file = model_find_file(validation->model, HEAD, source->path);
    const bool is_template = file_has_unread_part(file) || reader_is_of_templates(file->reader) ||
                             globs_match(&validation->model->rules->files.programs, source->path);
    StrList parts = {0};
    if (!is_template && (!link->rule->is_built_in || file->is_archived ||
                         (link->path.attribute ? path_is_prose(source->path) : link->match.count < 2))) {
        return parts;
    }
    if (!is_template && file->reader == YAML_READER && file_is_of_known_format(file)) {
        const StrList *lines = script_lines(validation, file);
        VEC_EACH (line, lines) {
            if (str_contains(*line, text)) {
                VEC_PUSH(validation->arena, &parts, *line);
            }
        }
    } else if (is_template || file->reader == YAML_READER) {
        VEC_PUSH(validation->arena, &parts, source->bytes);
    } else {
        Str rest = source->bytes;
        for (Str line; str_next(&rest, '\n', &line);) {
            if (str_contains(line, text)) {
                VEC_PUSH(validation->arena, &parts, line);
            }
        }
    }
    return parts;
}

/* Once for each text, since 1,000 deleted files may all be called service.yaml. */
static const UnreadPartsByFile *unread_parts_with(Validation *validation, const Link *link, Str text) {
    Map *by_text = MAP_ENSURE(validation->arena, &validation->unread_parts, KEY_OF(link), Map);
    UnreadPartsByFile *found = map_get(by_text, text);
    if (found) {
        return found;
    }
    found = MAP_ENSURE(validation->arena, by_text, text, UnreadPartsByFile);
    ChangeSet *set = validation->model->set;
    const SourceFiles files = source_search(set, &set->files[HEAD], text);
    VEC_EACH (file, &files) {
        const StrList parts = files_is_quiet(&validation->model->rules->files, (*file)->path)
                                  ? (StrList){0}
                                  : unread_parts(validation, link, *file, text);
        if (parts.count) {
            VEC_PUSH(validation->arena, found, (UnreadParts){*file, parts});
        }
    }
    return found;
}

static bool some_part_spells(const Instance *instance, const UnreadParts *unread, Str name) {
    VEC_EACH (part, &unread->parts) {
        if (text_spells(instance, unread->file, *part, name)) {
            return true;
        }
    }
    return false;
}

/* git also lists a file whose time stamp is all that changed. */
static bool is_unchanged(Model *model, const SourceFile *file) {
    SourceFile *old = file->counterpart;
    return source_is_shared(file) ||
           (old && str_equal(old->path, file->path) &&
            source_load(model->set, &(SourceFiles){&old, 1, 1}, false, &(Error){0}) &&
            str_equal(old->bytes, file->bytes));
}

/* A name that went can only live on in a file that changed, or in one that was nearer than it all along. */
static bool can_reach(Model *model, const Instance *instance, const SourceFile *file) {
    const Str own = instance->entity->file->source->path;
    const Entities *lost = &instance->binding->lost;
    const bool name_went = !instance->rule->link->path.attribute && !instance_was_written_anew(instance);
    for (size_t i = 0; name_went && i < lost->count && is_unchanged(model, file); i++) {
        if (path_shared_depth(own, file->path) <=
            path_shared_depth(own, lost->items[i]->file->source->path)) {
            return false;
        }
    }
    return !str_equal(own, file->path);
}

/* login.yaml is rendered from login.yaml.j2, and so may a folder's kustomization be. */
static const SourceFile *template_of(const Validation *validation, const Link *link, Str path) {
    const SourceFiles files = files_below(validation->model, path_folder(path), HEAD);
    VEC_EACH (file, &files) {
        const Str rendered = str_slice((*file)->path, 0, str_find_last((*file)->path, '.'));
        const bool is_entry = path_link_is_entry(link, rendered) && str_equal(path_folder(rendered), path);
        if ((is_entry || str_equal(rendered, path)) &&
            globs_match(&validation->model->rules->files.programs, (*file)->path)) {
            return *file;
        }
    }
    return NULL;
}

const SourceFile *file_spelling_target(Validation *validation, const Instance *instance) {
    const Link *link = instance->rule->link;
    const StrList names =
        link->within || link->is_inferred ? (StrList){0} : missing_names(validation, instance);
    VEC_EACH (name, &names) {
        const UnreadPartsByFile *files =
            unread_parts_with(validation, link, link->path.attribute ? path_name(*name) : *name);
        VEC_EACH (unread, files) {
            if (can_reach(validation->model, instance, unread->file) &&
                some_part_spells(instance, unread, *name)) {
                return unread->file;
            }
        }
    }
    return link->path.attribute && names.count ? template_of(validation, link, names.items[0]) : NULL;
}
