#include "validate/made_by.h"

#include <ctype.h>

#include "source/search.h"
#include "support/names.h"
#include "support/path.h"
#include "validate/spelled.h"
#include "yaml/encoding.h"

static bool line_makes_name(Validation *validation, const Instance *instance, Str line) {
    const Link *link = instance->rule->link;
    VEC_EACH (word, &link->here.made_by) {
        if (name_find(line, *word, 0) == STR_NOT_FOUND) {
            return false;
        }
    }
    const Str small = str_convert(validation->arena, line, tolower);
    VEC_EACH (pair, &link->match) {
        const Str text =
            str_convert(validation->arena, field_text((Field){instance->entity, pair->from}), tolower);
        if (name_find(small, text, 0) == STR_NOT_FOUND) {
            return false;
        }
    }
    return true;
}

static bool line_writes_path(Validation *validation, const Regex *pattern, Str line, const SourceFile *script,
                             Str path) {
    Matcher *matcher = validation->model->matcher;
    matcher_renew(matcher);
    line = encoding_repair(validation->arena, line);
    for (size_t from = 0; from < line.length && regex_search(matcher, pattern, line, from) == REGEX_MATCH;) {
        const Str word = matcher_match(matcher);
        if (word_spells_path(word, script, path)) {
            return true;
        }
        from = (size_t)(word.data - line.data) + (word.length ? word.length : 1);
    }
    return false;
}

static bool some_line_makes(Validation *validation, const Instance *instance, Str name) {
    Model *model = validation->model;
    const Regex *pattern = instance->rule->link->here.written_by;
    const SourceFiles files = source_search(model->set, &model->set->files[HEAD], path_name(name));
    VEC_EACH (file, &files) {
        Str rest = !pattern || files_reader(&model->rules->files, (*file)->path) ? (*file)->bytes : STR_NONE;
        for (Str line; str_next(&rest, '\n', &line);) {
            if (pattern ? line_writes_path(validation, pattern, line, *file, name)
                        : line_makes_name(validation, instance, line)) {
                return true;
            }
        }
    }
    return false;
}

bool link_knows_who_makes_target(Validation *validation, const Instance *instance) {
    const Presence *here = &instance->rule->link->here;
    const StrList names =
        here->written_by || here->made_by.count ? missing_names(validation, instance) : (StrList){0};
    VEC_EACH (name, &names) {
        if (some_line_makes(validation, instance, *name)) {
            return true;
        }
    }
    return false;
}
