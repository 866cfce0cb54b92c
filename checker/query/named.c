#include "query/named.h"

#include <ctype.h>
#include <strings.h>

#include "model/folders.h"
#include "source/search.h"
#include "support/limits.h"

static bool equal_in_any_case(Str left, Str right) {
    return left.length == right.length &&
           (!left.length || strncasecmp(left.data, right.data, left.length) == 0);
}

static bool is_singular_or_plural(Str typed, Str kind) {
    const size_t stem = kind.length - str_ends(kind, STR("y"));
    const Str ending = str_skip(typed, kind.length);
    return (equal_in_any_case(str_slice(typed, 0, kind.length), kind) &&
            (!ending.length || equal_in_any_case(ending, STR("s")) ||
             equal_in_any_case(ending, STR("es")))) ||
           (equal_in_any_case(str_slice(typed, 0, stem), str_slice(kind, 0, stem)) &&
            equal_in_any_case(str_skip(typed, stem), STR("ies")));
}

/* kubectl prints a kind with its group, as in deployment.apps. */
static bool kind_matches(const ThingSpec *spec, Str typed, Str kind) {
    if (!typed.data) {
        return true;
    }
    typed = str_slice(typed, 0, str_find(typed, STR("."), 0));
    VEC_EACH (alias, &spec->aliases) {
        if (equal_in_any_case(alias->alias, typed) && equal_in_any_case(alias->kind, kind)) {
            return true;
        }
    }
    return is_singular_or_plural(typed, kind);
}

/* Files, which have no place, are asked for by their paths. */
static bool may_be_of_kind(const ThingSpec *spec, Str typed) {
    return spec->type->places.count && (spec->kind_from || kind_matches(spec, typed, spec->kind));
}

static void add_if_of_kind(Snapshot *snapshot, const ThingSpec *spec, const Entity *entity, Str kind,
                           Things *found) {
    const Field name = {entity, spec->name};
    if (kind_matches(spec, kind, spec_kind_of(spec, entity)) && field_thing_spec(snapshot, name) == spec) {
        VEC_PUSH(snapshot->arena, found, thing_of_field(snapshot, name));
    }
}

/* The last key of the name may itself hold dots. */
static void add_dotted(Snapshot *snapshot, const ThingSpec *spec, Str kind, Str name, Things *found) {
    Str own = name;
    for (Str step; own.length; str_next(&own, '.', &step)) {
        const Entities entities = *model_lookup(snapshot->model, spec->name, value_parse(own, SORT_STRING));
        VEC_EACH (entity, &entities) {
            if (str_equal(spec_name_of(snapshot->arena, spec, *entity), name)) {
                add_if_of_kind(snapshot, spec, *entity, kind, found);
            }
        }
    }
}

static void add_from_files(Snapshot *snapshot, const ThingSpec *spec, Str kind, Str name,
                           const ModelFiles *files, Things *found) {
    Entities entities = {0};
    VEC_EACH (file, files) {
        entity_add_nested(snapshot->arena, file_entity(*file), spec->type, &entities);
    }
    VEC_EACH (entity, &entities) {
        if (str_ends(name, field_text((Field){*entity, spec->name})) &&
            str_equal(spec_name_of(snapshot->arena, spec, *entity), name)) {
            add_if_of_kind(snapshot, spec, *entity, kind, found);
        }
    }
}

static bool may_spell(const void *name, Arena *scratch, Str bytes) {
    return str_contains(encoding_decode(scratch, bytes, encoding_detect(bytes)), *(const Str *)name);
}

/* A lookup would read every template and script, whose words are not known before they are parsed. */
static ModelFiles files_that_spell(Model *model, const SourceFiles *among, Str name) {
    const SourceFiles sources =
        source_search_with(model->set, among, &(ContentTest){may_spell, &name, LIMIT_FILE_BYTES});
    ModelFiles files = {0};
    VEC_EACH (source, &sources) {
        VEC_PUSH(model->arena, &files, model_listed_file(model, HEAD, (*source)->path));
    }
    model_read_files(model, &files);
    return files;
}

Things things_named(Snapshot *snapshot, Str kind, Str name) {
    Model *model = snapshot->model;
    Things found = {0};
    VEC_EACH (spec, &model->rules->things) {
        if (spec->is_dotted && may_be_of_kind(spec, kind)) {
            add_dotted(snapshot, spec, kind, name, &found);
        }
    }
    const bool is_settled = !name.length || (kind.data && found.count);
    const ModelFiles files =
        is_settled ? (ModelFiles){0} : files_that_spell(model, &model->set->files[HEAD], name);
    VEC_EACH (spec, &model->rules->things) {
        if (!spec->is_dotted && may_be_of_kind(spec, kind)) {
            add_from_files(snapshot, spec, kind, name, &files, &found);
        }
    }
    things_normalize(snapshot->arena, &found);
    return found;
}

Things things_named_below(Snapshot *snapshot, Str folder, Str kind, Str name) {
    const SourceFiles below = files_below(snapshot->model, folder, HEAD);
    const Str first_step = str_slice(name, 0, str_find(name, STR("."), 1));
    const ModelFiles files =
        name.length ? files_that_spell(snapshot->model, &below, first_step) : (ModelFiles){0};
    Things found = {0};
    VEC_EACH (spec, &snapshot->model->rules->things) {
        if (may_be_of_kind(spec, kind)) {
            add_from_files(snapshot, spec, kind, name, &files, &found);
        }
    }
    things_normalize(snapshot->arena, &found);
    return found;
}

/* By the link's target type, or by what the reference itself says of its target's kind. */
static bool asks_for_kind(const RuleSet *rules, const Link *link, const Entity *source, Str kind) {
    VEC_EACH (spec, &rules->things) {
        Str asked = spec->kind;
        VEC_EACH (pair, &link->match) {
            asked = pair->to == spec->kind_from ? field_text((Field){source, pair->from}) : asked;
        }
        if (spec->name == link->match.items[0].to && !spec->is_dotted && asked.length &&
            kind_matches(spec, kind, asked)) {
            return true;
        }
    }
    return false;
}

Things things_referring_to(Snapshot *snapshot, Str kind, Str name) {
    const RuleSet *rules = snapshot->model->rules;
    const ModelFiles files = name.length
                                 ? files_that_spell(snapshot->model, &snapshot->model->set->files[HEAD], name)
                                 : (ModelFiles){0};
    Things found = {0};
    VEC_EACH (rule, &rules->rules) {
        const Link *link = (*rule)->link;
        Entities sources = {0};
        for (size_t i = 0;
             link && link->match.count && link->from != link->to && (*rule)->is_listed && i < files.count;
             i++) {
            entity_add_nested(snapshot->arena, file_entity(files.items[i]), link->from, &sources);
        }
        VEC_EACH (source, &sources) {
            const Field field = {*source, link->match.items[0].from};
            if (str_equal(field_text(field), name) && asks_for_kind(rules, link, *source, kind)) {
                VEC_PUSH(snapshot->arena, &found, thing_of_field(snapshot, field));
            }
        }
    }
    things_normalize(snapshot->arena, &found);
    return found;
}

Things things_of_kind(Snapshot *snapshot, Str kind, Str part) {
    const Str wanted = str_convert(snapshot->arena, part, tolower);
    Arena scratch = {0};
    Things found = {0};
    VEC_EACH (spec, &snapshot->model->rules->things) {
        const Entities entities =
            may_be_of_kind(spec, kind) ? *model_entities(snapshot->model, spec->type) : (Entities){0};
        VEC_EACH (entity, &entities) {
            const Str name = str_convert(&scratch, spec_name_of(&scratch, spec, *entity), tolower);
            if (!wanted.length || str_contains(name, wanted)) {
                add_if_of_kind(snapshot, spec, *entity, kind, &found);
            }
            arena_reset(&scratch);
        }
    }
    arena_free(&scratch);
    things_normalize(snapshot->arena, &found);
    return found;
}

Things things_in_folder(Snapshot *snapshot, Str folder) {
    const SourceFiles files = files_below(snapshot->model, folder, HEAD);
    Things things = {0};
    VEC_EACH (file, &files) {
        const Str path = (*file)->path;
        const Str entry = str_slice(path, 0, str_find(path, STR("/"), folder.length + 1));
        if (entry.length == path.length) {
            VEC_PUSH(snapshot->arena, &things, thing_of_file(model_listed_file(snapshot->model, HEAD, path)));
        } else if (!things.count || !str_equal(things.items[things.count - 1].path, entry)) {
            VEC_PUSH(snapshot->arena, &things, thing_of_folder(entry));
        }
    }
    return things;
}
