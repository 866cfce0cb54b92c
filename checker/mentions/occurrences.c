#include "mentions/occurrences.h"

#include "mentions/chart_scope.h"
#include "mentions/other_words.h"
#include "mentions/path_spelling.h"
#include "source/search.h"
#include "support/path.h"

typedef VEC(const SoughtName *) NameList;

/* The names that one word of the search stands for. */
typedef struct Spelling {
    NameList names; /* other than paths */
    Map by_folder;  /* the same, under each folder above their files */
    bool ends_a_path;
} Spelling;

typedef struct NameSearch {
    Linker *linker;
    bool is_for_nearest;
    StrList words;
    VEC(Spelling *) spellings; /* parallel to the words */
    const WordFinder *finder;
    PathSpeller paths;
    Occurrences found;
} NameSearch;

static void file_by_folder(Arena *arena, Spelling *spelling, const SoughtName *name) {
    enum { MOST_EQUALLY_NEAR = 4 };
    for (Str folder = name_home(name); folder.length;) {
        folder = path_folder(folder);
        NameList *list = MAP_ENSURE(arena, &spelling->by_folder, folder, NameList);
        if (list->count < MOST_EQUALLY_NEAR) {
            VEC_PUSH(arena, list, name);
        }
    }
}

static void add_names(NameSearch *search, const SoughtNames *names) {
    Arena *arena = search->linker->arena;
    Map by_word = {0};
    VEC_EACH (name, names) {
        const Str word = name->kind == NAME_PATH ? path_name(name->old_text) : name->old_text;
        Spelling *spelling = MAP_ENSURE(arena, &by_word, word, Spelling);
        if (!spelling->names.count && !spelling->ends_a_path) {
            VEC_PUSH(arena, &search->words, word);
            VEC_PUSH(arena, &search->spellings, spelling);
        }
        if (name->kind == NAME_PATH) {
            spelling->ends_a_path = true;
            path_speller_add(&search->paths, name);
        } else {
            VEC_PUSH(arena, &spelling->names, name);
            file_by_folder(arena, spelling, name);
        }
    }
    search->finder = word_finder_new(arena, &search->words);
}

static const NameList *names_for(const NameSearch *search, const Spelling *spelling, const ModelFile *file) {
    for (Str folder = file->source->path; search->is_for_nearest && folder.length;) {
        folder = path_folder(folder);
        const NameList *near = map_get(&spelling->by_folder, folder);
        if (near) {
            return near;
        }
    }
    return &spelling->names;
}

static ModelFile *with_syntax(Model *model, ModelFile *file) {
    if (!file->reader) {
        file = file_new(model->arena, model->rules, file->source, file->id);
        file->reader = TEXT_READER;
    }
    model_syntax(model, file);
    return file;
}

/* auth.password is a part of mariadb.auth.password, unless it is defined in a folder called mariadb. */
static bool is_under_other_key(const SoughtName *key, Str text, size_t start) {
    if (!str_contains(key->old_text, STR(".")) || !start || text.data[start - 1] != '.') {
        return false;
    }
    const Span before = word_before(text, start - 1);
    const Str step = str_slice(text, before.start, before.end);
    return step.length && !str_is(step, "Values") && !str_is(step, "values") &&
           !str_contains(path_folder(name_home(key)), step);
}

static bool is_other_key(const NameSearch *search, const SoughtName *key, const ModelFile *file, Span span) {
    const ModelFile *home = model_listed_file(search->linker->model, HEAD, name_home(key));
    return is_under_other_key(key, file->syntax->tree.text, span.start) ||
           (home && lie_in_unrelated_charts(search->linker, home, file));
}

static void add_word(NameSearch *search, const KnownText *known, Occurrence occurrence, WordMatch match) {
    const SoughtName *name = occurrence.name;
    const bool is_other = name->kind == NAME_KEY ? is_other_key(search, name, occurrence.file, match.span)
                                                 : name->definition.entity &&
                                                       word_is_of_another_sort(search->linker->model,
                                                                               occurrence.file, match.span);
    occurrence.meaning = meaning_at(known, name, match, is_other ? MEANING_OTHER : MEANING_MENTION);
    VEC_PUSH(search->linker->arena, &search->found, occurrence);
}

static void add_path(NameSearch *search, const KnownText *known, ModelFile *file, WordMatch match) {
    const PathSpelling spelling = path_spelling_at(&search->paths, file, match.span);
    const Meaning meaning =
        meaning_at(known, spelling.path, match, spelling.is_of_path ? MEANING_MENTION : MEANING_OTHER);
    VEC_PUSH(search->linker->arena, &search->found,
             (Occurrence){spelling.path, meaning, file, spelling.span, spelling.replacement});
}

static void search_file(NameSearch *search, ModelFile *listed) {
    Arena scratch = {0};
    ModelFile *file = with_syntax(search->linker->model, listed);
    const WordMatches matches = word_finder_search(&scratch, search->finder, file->syntax->tree.text);
    const KnownText *known = known_text_new(&scratch, search->linker, file, search->finder);
    VEC_EACH (match, &matches) {
        assert(search->spellings.items);
        const Spelling *spelling = search->spellings.items[match->word];
        const NameList *names = names_for(search, spelling, file);
        VEC_EACH (name, names) {
            add_word(search, known,
                     (Occurrence){*name, MEANING_MENTION, file, match->span, (*name)->new_text}, *match);
        }
        if (spelling->ends_a_path) {
            add_path(search, known, file, *match);
        }
    }
    arena_free(&scratch);
}

static int compare_occurrences(const void *left, const void *right) {
    const Occurrence *first = left;
    const Occurrence *second = right;
    return first->file != second->file               ? ORDER_OF(first->file->id, second->file->id)
           : first->span.start != second->span.start ? ORDER_OF(first->span.start, second->span.start)
           : first->span.end != second->span.end     ? ORDER_OF(second->span.end, first->span.end)
                                                     : ORDER_OF(first->name, second->name);
}

static Occurrences find(NameSearch *search, const SoughtNames *names, size_t most_bytes) {
    Model *model = search->linker->model;
    if (!names->count) {
        return (Occurrences){0};
    }
    search->paths.model = model;
    add_names(search, names);
    const SourceFiles sources = source_search_with(
        model->set, &model->set->files[HEAD], &(ContentTest){word_finder_test, search->finder, most_bytes});
    ModelFiles files = {0};
    VEC_EACH (source, &sources) {
        VEC_PUSH(model->arena, &files, model_listed_file(model, HEAD, (*source)->path));
    }
    model_read_files(model, &files);
    VEC_EACH (file, &files) {
        search_file(search, *file);
    }
    VEC_SORT(&search->found, compare_occurrences);
    return search->found;
}

Occurrences occurrences_find(Linker *linker, const SoughtNames *names, size_t most_bytes) {
    return find(&(NameSearch){.linker = linker}, names, most_bytes);
}

Occurrences occurrences_find_nearest(Linker *linker, const SoughtNames *names, size_t most_bytes) {
    return find(&(NameSearch){.linker = linker, .is_for_nearest = true}, names, most_bytes);
}
