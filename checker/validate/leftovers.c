#include "validate/leftovers.h"

#include <ctype.h>

#include "links/family.h"
#include "links/units.h"
#include "model/span.h"
#include "support/path.h"
#include "validate/ignores.h"
#include "validate/inferred.h"

enum { MOST_PER_RENAME = 5, MOST_IN_ALL = 25 };

typedef struct Hunt {
    Validation *validation;
    bool *is_known; /* by attribute: a key, or an end of a link */
    Map files_by_unit, files_by_folder;
    bool has_lists;
    Leftovers found;
    size_t for_this_rename;
} Hunt;

static void list_files(Hunt *hunt) {
    Validation *validation = hunt->validation;
    VEC_EACH (file, &validation->model->files[HEAD]) {
        const UnitList units = entity_units(validation->linker, file_entity(*file), HEAD);
        VEC_EACH (unit, &units) {
            ModelFiles *files =
                MAP_ENSURE(validation->arena, &hunt->files_by_unit, KEY_OF(*unit), ModelFiles);
            VEC_PUSH(validation->arena, files, *file);
        }
        ModelFiles *files = MAP_ENSURE(validation->arena, &hunt->files_by_folder,
                                       path_folder((*file)->source->path), ModelFiles);
        VEC_PUSH(validation->arena, files, *file);
    }
    hunt->has_lists = true;
}

/* The files of the entity's units, or of its folder when it has none. */
static ModelFiles files_around(Hunt *hunt, Field renamed) {
    Arena *arena = hunt->validation->arena;
    ModelFiles files = {0};
    Map seen = {0};
    if (renamed.attribute->mentions == MENTIONS_FILE) {
        VEC_PUSH(arena, &files, renamed.entity->file);
        return files;
    }
    if (!hunt->has_lists) {
        list_files(hunt);
    }
    const UnitList units = entity_units(hunt->validation->linker, renamed.entity, HEAD);
    VEC_EACH (unit, &units) {
        const ModelFiles *listed =
            *unit ? map_get(&hunt->files_by_unit, KEY_OF(*unit))
                  : map_get(&hunt->files_by_folder, path_folder(renamed.entity->file->source->path));
        for (size_t i = 0; listed && i < listed->count; i++) {
            if (map_add(arena, &seen, KEY_OF(listed->items[i]))) {
                VEC_PUSH(arena, &files, listed->items[i]);
            }
        }
    }
    return files;
}

static bool is_word_byte(char byte) {
    return isalnum((unsigned char)byte) || byte == '-' || byte == '_' || (unsigned char)byte >= 0x80;
}

static bool is_whole_word(Str text, Span word) {
    return text.data && (word.start == 0 || !is_word_byte(text.data[word.start - 1])) &&
           (word.end == text.length || !is_word_byte(text.data[word.end]));
}

static void add_leftover(Hunt *hunt, Leftover leftover) {
    if (ignores_offset(hunt->validation, hunt->validation->model->rules->leftover_rule, leftover.file,
                       leftover.span.start)) {
        return;
    }
    if (hunt->for_this_rename++ < MOST_PER_RENAME) {
        VEC_PUSH(hunt->validation->arena, &hunt->found, leftover);
    } else {
        hunt->found.items[hunt->found.count - 1].unlisted++;
    }
}

static bool is_mapping_key(const Node *node) {
    return node->parent && node->parent->kind == NODE_MAPPING && node->next &&
           node->next->index == node->index + 1 && !node_key(node);
}

/* Inside something that still has the old name, the word most likely stands for that thing. */
static bool lies_in_namesake(Field renamed, Str name, const ModelFile *file, const FileSyntax *syntax,
                             const Node *node) {
    for (uint32_t i = 1; i < file->entities.count; i = file->entities.items[i]->end) {
        const Entity *entity = file->entities.items[i];
        const Node *whole = syntax->nodes[entity->node];
        if (entity->type == renamed.entity->type && whole->start <= node->start && node->end <= whole->end &&
            str_equal(field_text((Field){entity, renamed.attribute}), name)) {
            return true;
        }
    }
    return false;
}

static void search_file(Hunt *hunt, Field renamed, Str name, ModelFile *file) {
    if (file->skip || file->reader != YAML_READER) {
        return;
    }
    const FileSyntax *syntax = model_syntax(hunt->validation->model, file);
    for (uint32_t index = 0; index < syntax->tree.node_count; index++) {
        const Node *node = syntax->nodes[index];
        const Str text = node_text(node);
        for (size_t at = str_find(text, name, 0); at != STR_NOT_FOUND; at = str_find(text, name, at + 1)) {
            const Span word = {at, at + name.length};
            Leftover leftover = {renamed, file, {node->start, node->end}, 0};
            if (is_whole_word(text, word) && !part_is_known(hunt->validation, file, index, word) &&
                !is_mapping_key(node) && !lies_in_namesake(renamed, name, file, syntax, node)) {
                scalar_locate(&syntax->tree, node, word, &leftover.span);
                add_leftover(hunt, leftover);
                break;
            }
        }
    }
}

static bool still_names_something(Hunt *hunt, Field renamed, const ModelFiles *files) {
    const Entity *old = renamed.entity->counterpart;
    VEC_EACH (other, model_lookup(hunt->validation->model, renamed.attribute,
                                  field_value((Field){old, renamed.attribute}))) {
        for (size_t i = 0; entity_is_in(*other, HEAD) && entities_share_key(*other, old) && i < files->count;
             i++) {
            if (files->items[i] == (*other)->file &&
                !entity_lies_in_fragment(hunt->validation->linker, *other, HEAD)) {
                return true;
            }
        }
    }
    return false;
}

static void search_around(Hunt *hunt, Field renamed, Map *searched) {
    const Str name = field_text((Field){renamed.entity->counterpart, renamed.attribute});
    if (name.length <= 1 || !field_text(renamed).data) {
        return;
    }
    const ModelFiles around = files_around(hunt, renamed);
    const ModelFiles files = model_files_mentioning(hunt->validation->model, &around, name);
    if (still_names_something(hunt, renamed, &files)) {
        return;
    }
    hunt->for_this_rename = 0;
    VEC_EACH (file, &files) {
        const uint64_t key[] = {str_hash(name), (*file)->id};
        if (map_add(hunt->validation->arena, searched, KEY_OF(key))) {
            search_file(hunt, renamed, name, *file);
        }
    }
}

Leftovers find_leftovers(Validation *validation) {
    const RuleSet *rules = validation->model->rules;
    Hunt hunt = {.validation = validation};
    Map searched = {0};
    VEC_EACH (entity, &validation->model->changed[HEAD]) {
        VEC_EACH (attribute, &(*entity)->type->attributes) {
            const Field field = {*entity, *attribute};
            if ((*attribute)->mentions && (*entity)->counterpart && field_is_changed(field) &&
                rule_is_on(rules->leftover_rule) && hunt.found.count < MOST_IN_ALL) {
                search_around(&hunt, field, &searched);
            }
        }
    }
    return hunt.found;
}
