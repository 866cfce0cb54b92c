#include "mentions/likely.h"

#include <ctype.h>
#include <strings.h>

#include "source/search.h"
#include "support/path.h"
#include "support/text.h"

/* A word that is left in more files than this is a term of some tool, and no name of this repository. */
enum { MOST_FILES_OF_A_WORD = 3, MOST_BYTES_OF_A_LINE = 1000 };

/* What all the occurrences of one name show. */
typedef struct Tally {
    Map namesake_folders; /* each folder above another thing of that name */
    size_t files;         /* with a mention, other than prose */
    const ModelFile *last_file;
    bool is_used; /* some mention is no key */
} Tally;

static bool tells_of_the_past(Str path) {
    static const char *const GLOBS[] = {
        "{CHANGELOG,changelog,Changelog,CHANGES,HISTORY,NEWS,RELEASE_NOTES,UPGRAD,upgrad,MIGRAT}*",
        "**/{changelog,changelogs,.changes,.chloggen,releasenotes,release-notes,adr,adrs,decisions,blog}/**",
        "*{.lock,-lock.json,-lock.yaml,.sum,.log,.snap}",
        "*{.svg,.drawio,.excalidraw,.ipynb,.patch,.diff,.baseline}",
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

/* The rest of its line on either side. */
typedef struct Context {
    Str before, after;
} Context;

static Context context_of(const Occurrence *occurrence) {
    const Str text = occurrence->file->syntax->tree.text;
    const Span span = occurrence->span;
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

static bool reads_as_key(Context context) {
    const Str after = str_starts(context.after, STR("\"")) ? str_skip(context.after, 1) : context.after;
    return str_starts(after, STR(":")) && !str_starts(after, STR(":-"));
}

static void count_occurrence(Arena *arena, Tally *tally, const Occurrence *occurrence) {
    if (occurrence->meaning == MEANING_NAMESAKE) {
        for (Str folder = occurrence->file->source->path; folder.length;) {
            folder = path_folder(folder);
            map_add(arena, &tally->namesake_folders, folder);
        }
    } else if (occurrence->meaning == MEANING_MENTION && !path_is_prose(occurrence->file->source->path)) {
        tally->files += tally->last_file != occurrence->file;
        tally->last_file = occurrence->file;
        tally->is_used |= !reads_as_key(context_of(occurrence));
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
    if (occurrence->meaning == MEANING_REFERENCE) {
        return name->new_text.data;
    }
    if (occurrence->file->skip == SKIP_MALFORMED || follows_its_kind(entity, context) ||
        (is_known_outside && reads_as_host(context))) {
        return !has_namesake(tally, occurrence, !name->new_text.data);
    }
    // An application that is taken down leaves its name in many places, and few of those refer to it.
    return name->new_text.data && word_is_distinctive(name->old_text) &&
           !has_namesake(tally, occurrence, true);
}

/* $NAME and ${NAME} */
static bool reads_as_variable(Context context) {
    return str_ends(context.before, STR("$")) || str_ends(context.before, STR("${"));
}

/* After the host. */
static bool lies_in_url(Context context) {
    const Str word = str_skip(context.before, str_find_last(context.before, ' ') + 1);
    const size_t scheme = str_find(word, STR("://"), 0);
    return scheme != STR_NOT_FOUND && str_find(word, STR("/"), scheme + 3) != STR_NOT_FOUND;
}

/* The end of a path may be that of another, as in a container or a URL. */
static bool is_likely_of_path(Arena *arena, const Occurrence *occurrence, Context context) {
    const Str text = occurrence_text(occurrence);
    const Str path = occurrence->name->old_text;
    const Str from_here = path_resolve(arena, path_folder(occurrence->file->source->path), text);
    const bool has_folder = str_contains(text, STR("/"));
    if (str_equal(text, path) || str_equal(from_here, path)) {
        return has_folder || str_starts(context.after, STR("/")) ||
               (word_is_distinctive(text) && !str_ends(context.before, STR("/")));
    }
    return occurrence->meaning == MEANING_REFERENCE || (has_folder && !lies_in_url(context));
}

static bool is_likely_of_word(const Tally *tally, const Occurrence *occurrence, Context context) {
    const SoughtName *name = occurrence->name;
    const bool is_in_own_file = str_equal(occurrence->file->source->path, name->file);
    if (is_in_own_file && reads_as_variable(context)) {
        return true;
    }
    // A key that only stands as a key elsewhere is a field of some tool.
    const bool is_relevant = name->kind == NAME_KEY
                                 ? tally->is_used || str_contains(name->old_text, STR("."))
                                 : !path_is_prose(occurrence->file->source->path) && !lies_in_url(context);
    return is_relevant && word_is_distinctive(name->old_text) && tally->files <= MOST_FILES_OF_A_WORD &&
           !has_namesake(tally, occurrence, true);
}

static bool is_likely(Arena *arena, const Tally *tally, const Occurrence *occurrence) {
    const SoughtName *name = occurrence->name;
    const Context context = context_of(occurrence);
    if (context.before.length + context.after.length >= MOST_BYTES_OF_A_LINE) {
        return false;
    }
    if (name->kind == NAME_PATH) {
        return is_likely_of_path(arena, occurrence, context);
    }
    return name_definition(name).attribute ? is_likely_of_thing(tally, occurrence, context)
                                           : is_likely_of_word(tally, occurrence, context);
}

/* As now-15m and c6a-8xl are. */
static bool holds_a_quantity(Str word) {
    for (size_t i = 1; i < word.length; i++) {
        if (word.data[i - 1] == '-' && isdigit((unsigned char)word.data[i])) {
            return true;
        }
    }
    return false;
}

static bool is_worth_a_search(const SoughtName *name) {
    const Attribute *attribute = name_definition(name).attribute;
    if (name->kind == NAME_PATH) {
        return true;
    }
    return attribute ? name->new_text.data || attribute->mentions == MENTIONS_UNIT
                     : name->new_text.data && !holds_a_quantity(name->old_text);
}

SoughtNames names_worth_a_search(Arena *arena, const SoughtNames *names) {
    SoughtNames kept = {0};
    VEC_EACH (name, names) {
        if (is_worth_a_search(name)) {
            VEC_PUSH(arena, &kept, *name);
        }
    }
    return kept;
}

static bool is_replaced_word(const SoughtName *name) {
    return name->old_file && name->kind == NAME_WORD && word_is_distinctive(name->new_text);
}

/* Of those words, the ones that the base has too. */
static Map words_of_the_base(Model *model, Arena *scratch, const StrList *words) {
    const WordFinder *finder = word_finder_new(scratch, words);
    const SourceFiles files = source_search_with(model->set, &model->set->files[BASE],
                                                 &(ContentTest){word_finder_test, finder, SEARCH_MOST_BYTES});
    Map found = {0};
    VEC_EACH (file, &files) {
        const WordMatches matches = word_finder_search(scratch, finder, (*file)->bytes);
        VEC_EACH (match, &matches) {
            map_add(scratch, &found, words->items[match->word]);
        }
    }
    return found;
}

/* Whoever replaces a word with one that was in use already has chosen another thing, and renamed none. */
static void drop_choices(Model *model, Arena *scratch, const Occurrences *occurrences, bool *likely) {
    StrList words = {0};
    Map seen = {0};
    for (size_t i = 0; i < occurrences->count; i++) {
        const SoughtName *name = occurrences->items[i].name;
        if (likely[i] && is_replaced_word(name) && map_add(scratch, &seen, name->new_text)) {
            VEC_PUSH(scratch, &words, name->new_text);
        }
    }
    const Map in_use = words.count ? words_of_the_base(model, scratch, &words) : (Map){0};
    for (size_t i = 0; words.count && i < occurrences->count; i++) {
        const SoughtName *name = occurrences->items[i].name;
        likely[i] = likely[i] && !(is_replaced_word(name) && map_get(&in_use, name->new_text));
    }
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
                    is_likely(&scratch, map_get(&tallies, occurrence->name->old_text), occurrence);
    }
    drop_choices(model, &scratch, occurrences, likely);
    arena_free(&scratch);
    return likely;
}
