#include "mentions/likely.h"

#include <ctype.h>
#include <strings.h>

#include "support/path.h"
#include "support/text.h"

/* A word that is left in more files than this is a term of some tool, and no name of this repository. */
enum { MOST_FILES_OF_A_WORD = 6, MOST_BYTES_OF_A_LINE = 1000 };

/* What all the occurrences of one name show. */
typedef struct Tally {
    Map namesake_folders; /* each folder above another thing of that name */
    size_t files;         /* with a mention */
    const ModelFile *last_file;
} Tally;

static bool tells_of_the_past(Str path) {
    static const char *const GLOBS[] = {
        "{CHANGELOG,changelog,Changelog,CHANGES,HISTORY,NEWS,RELEASE_NOTES,UPGRAD,upgrad,MIGRAT}*",
        "**/{changelog,changelogs,.changes,.chloggen,releasenotes,release-notes,adr,adrs,decisions,blog}/**",
        "*{.lock,-lock.json,-lock.yaml,.sum,.log,.snap,.svg,.drawio,.excalidraw,.ipynb,.patch,.diff,."
        "baseline}",
    };
    for (size_t i = 0; i < COUNT_OF(GLOBS); i++) {
        if (glob_matches(str_from(GLOBS[i]), path)) {
            return true;
        }
    }
    return false;
}

static bool is_kept_up(const Model *model, const ModelFile *file) {
    const Str path = file->source->path;
    return !file->is_archived && !files_is_quiet(&model->rules->files, path) &&
           !globs_match(&model->rules->exclude, path) && !tells_of_the_past(path);
}

static void count_occurrence(Arena *arena, Tally *tally, const Occurrence *occurrence) {
    if (occurrence->meaning == MEANING_NAMESAKE) {
        for (Str folder = occurrence->file->source->path; folder.length;) {
            folder = path_folder(folder);
            map_add(arena, &tally->namesake_folders, folder);
        }
    } else if (occurrence->meaning == MEANING_MENTION && tally->last_file != occurrence->file) {
        tally->last_file = occurrence->file;
        tally->files++;
    }
}

/* Whether another thing of that name lies nearer to the occurrence than the changed one did, or as near. */
static bool has_namesake(const Tally *tally, const Occurrence *occurrence, bool or_as_near) {
    const Str home = name_home(occurrence->name);
    for (Str folder = occurrence->file->source->path; folder.length;) {
        folder = path_folder(folder);
        const bool holds_home = !folder.length || path_lies_in(home, folder);
        if (map_get(&tally->namesake_folders, folder) || holds_home) {
            return map_get(&tally->namesake_folders, folder) && (!holds_home || or_as_near);
        }
    }
    return false;
}

/* The rest of its line on either side. */
typedef struct Context {
    Str before, after;
} Context;

static Context context_of(Str text, Span span) {
    size_t start = span.start;
    size_t end = span.end;
    while (start && span.start - start < MOST_BYTES_OF_A_LINE && text.data[start - 1] != '\n') {
        start--;
    }
    while (end < text.length && end - span.end < MOST_BYTES_OF_A_LINE && text.data[end] != '\n') {
        end++;
    }
    return (Context){str_slice(text, start, span.start), str_slice(text, span.end, end)};
}

static bool starts_with_port(Str text) {
    return text.length > 2 && text.data[0] == ':' && isdigit((unsigned char)text.data[1]) &&
           isdigit((unsigned char)text.data[2]);
}

/* http://cart/, cart:7070 or cart.shop.svc, but not cart.example.org or the image shop/cart:10. */
static bool reads_as_host(Context context) {
    if (str_starts(context.after, STR("."))) {
        const Span namespace = word_next(context.after, 0);
        return str_starts(str_skip(context.after, namespace.end), STR(".svc"));
    }
    const bool starts_value =
        !context.before.length || strchr(" \t\"'=@[", context.before.data[context.before.length - 1]);
    return str_ends(context.before, STR("://")) ||
           (starts_value && starts_with_port(context.after) && !str_contains(context.before, STR("image")));
}

/* `secret cart` and `deployment/cart`, for a thing of that kind. */
static bool follows_its_kind(const Entity *entity, Context context) {
    const bool has_separator = str_ends(context.before, STR(" ")) || str_ends(context.before, STR("/"));
    const Span word = word_before(context.before, context.before.length - has_separator);
    const Str text = str_slice(context.before, word.start, word.end);
    VEC_EACH (attribute, &entity->type->attributes) {
        const Str kind = (*attribute)->is_key && (*attribute)->is_fixed
                             ? field_text((Field){entity, *attribute})
                             : STR_NONE;
        if (kind.length && kind.length == text.length &&
            strncasecmp(kind.data, text.data, kind.length) == 0) {
            return true;
        }
    }
    return false;
}

static bool is_likely_of_thing(const Tally *tally, const Occurrence *occurrence, Context context) {
    const SoughtName *name = occurrence->name;
    const Entity *entity = name->definition.entity;
    const bool is_known_outside = name_definition(name).attribute->mentions == MENTIONS_UNIT;
    const bool is_in_own_file = occurrence->file->source == entity->file->source->counterpart;
    if (occurrence->meaning == MEANING_REFERENCE) {
        return name->new_text.data;
    }
    if (!name->new_text.data && !is_known_outside && !is_in_own_file) {
        return false;
    }
    if (occurrence->file->skip == SKIP_MALFORMED || follows_its_kind(entity, context) ||
        (is_known_outside && reads_as_host(context))) {
        return !has_namesake(tally, occurrence, !name->new_text.data);
    }
    return word_is_distinctive(name->old_text) && !has_namesake(tally, occurrence, true);
}

/* $NAME and ${NAME} */
static bool reads_as_variable(Context context) {
    return str_ends(context.before, STR("$")) || str_ends(context.before, STR("${"));
}

static bool is_likely_of_word(const Tally *tally, const Occurrence *occurrence, Context context) {
    const SoughtName *name = occurrence->name;
    const bool is_in_own_file = str_equal(occurrence->file->source->path, name->file);
    if (!name->new_text.data) {
        return false;
    }
    if (is_in_own_file && reads_as_variable(context)) {
        return true;
    }
    return word_is_distinctive(name->old_text) && tally->files <= MOST_FILES_OF_A_WORD &&
           !has_namesake(tally, occurrence, true);
}

static bool is_likely(const Tally *tally, const Occurrence *occurrence) {
    const SoughtName *name = occurrence->name;
    const Context context = context_of(occurrence->file->syntax->tree.text, occurrence->span);
    if (context.before.length + context.after.length >= MOST_BYTES_OF_A_LINE) {
        return false;
    }
    if (name->kind == NAME_PATH) {
        const Str text = occurrence_text(occurrence);
        return str_contains(text, STR("/")) || word_is_distinctive(text) ||
               str_starts(context.after, STR("/"));
    }
    return name_definition(name).attribute ? is_likely_of_thing(tally, occurrence, context)
                                           : is_likely_of_word(tally, occurrence, context);
}

const bool *likely_occurrences(Model *model, const Occurrences *occurrences) {
    Arena scratch = {0};
    Map tallies = {0};
    bool *likely = ARENA_ARRAY(model->arena, bool, occurrences->count + 1);
    for (size_t i = 0; i < occurrences->count; i++) {
        const Occurrence *occurrence = &occurrences->items[i];
        const bool continues_file = i && occurrence[-1].file == occurrence->file;
        likely[i] = continues_file ? likely[i - 1] : is_kept_up(model, occurrence->file);
        if (likely[i]) {
            count_occurrence(&scratch, MAP_ENSURE(&scratch, &tallies, occurrence->name->old_text, Tally),
                             occurrence);
        }
    }
    for (size_t i = 0; i < occurrences->count; i++) {
        const Occurrence *occurrence = &occurrences->items[i];
        likely[i] = likely[i] && occurrence_is_open(occurrence) &&
                    is_likely(map_get(&tallies, occurrence->name->old_text), occurrence);
    }
    arena_free(&scratch);
    return likely;
}
