#include "validate/commands.h"

#include <ctype.h>

#include "source/search.h"
#include "support/names.h"

static bool has_words(Str line, const StrList *words) {
    VEC_EACH (word, words) {
        if (name_find(line, *word, 0) == STR_NOT_FOUND) {
            return false;
        }
    }
    return true;
}

static const StrList *commands_of(Validation *validation, const Link *link) {
    StrList *commands = map_get(&validation->commands, KEY_OF(link));
    if (commands) {
        return commands;
    }
    commands = MAP_ENSURE(validation->arena, &validation->commands, KEY_OF(link), StrList);
    ChangeSet *set = validation->model->set;
    const SourceFiles files = source_search(set, &set->files[HEAD], link->here.made_by.items[0]);
    VEC_EACH (file, &files) {
        Str rest = (*file)->bytes;
        for (Str line; str_next(&rest, '\n', &line);) {
            if (has_words(line, &link->here.made_by)) {
                VEC_PUSH(validation->arena, commands, str_convert(validation->arena, line, tolower));
            }
        }
    }
    return commands;
}

bool target_is_made_by_command(Validation *validation, const Instance *instance) {
    const Link *link = instance->rule->link;
    if (!link->here.made_by.count) {
        return false;
    }
    StrList wanted = {0};
    VEC_EACH (pair, &link->match) {
        const Str text = field_text((Field){instance->entity, pair->from});
        VEC_PUSH(validation->arena, &wanted, str_convert(validation->arena, text, tolower));
    }
    VEC_EACH (command, commands_of(validation, link)) {
        if (has_words(*command, &wanted)) {
            return true;
        }
    }
    return false;
}
