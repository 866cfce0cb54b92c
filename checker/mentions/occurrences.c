#include "mentions/occurrences.h"

#include "mentions/path_spelling.h"
#include "source/search.h"
#include "support/path.h"

typedef struct NameSearch {
    Linker *linker;
    const SoughtNames *names;
    const WordFinder *finder;
    Occurrences found;
} NameSearch;

static bool spells_a_name(const void *finder, Arena *scratch, Str bytes) {
    const Str text = encoding_decode(scratch, bytes, encoding_detect(bytes));
    return word_finder_search(scratch, finder, text).count > 0;
}

static ModelFile *with_syntax(Model *model, ModelFile *file) {
    if (!file->reader) {
        file = file_new(model->arena, model->rules, file->source, file->id);
        file->reader = TEXT_READER;
    }
    model_syntax(model, file);
    return file;
}

static void add_occurrence(NameSearch *search, const KnownText *known, ModelFile *file, WordMatch match) {
    const SoughtName *name = &search->names->items[match.word];
    Occurrence occurrence = {name, MEANING_MENTION, file, match.span, name->new_text};
    if (name->kind == NAME_PATH) {
        const PathSpelling spelling = path_spelling_at(search->linker->model, name, file, match.span);
        occurrence.meaning = spelling.is_of_name ? MEANING_MENTION : MEANING_OTHER;
        occurrence.span = spelling.span;
        occurrence.replacement = spelling.replacement;
    }
    occurrence.meaning = meaning_at(known, name, match, occurrence.meaning);
    VEC_PUSH(search->linker->arena, &search->found, occurrence);
}

static void search_file(NameSearch *search, ModelFile *listed) {
    Arena scratch = {0};
    ModelFile *file = with_syntax(search->linker->model, listed);
    const WordMatches matches = word_finder_search(&scratch, search->finder, file->syntax->tree.text);
    const KnownText *known = known_text_new(&scratch, search->linker, file, search->finder);
    VEC_EACH (match, &matches) {
        add_occurrence(search, known, file, *match);
    }
    arena_free(&scratch);
}

static int compare_occurrences(const void *left, const void *right) {
    const Occurrence *first = left;
    const Occurrence *second = right;
    return first->file != second->file ? str_compare(first->file->source->path, second->file->source->path)
           : first->span.start != second->span.start ? ORDER_OF(first->span.start, second->span.start)
           : first->span.end != second->span.end     ? ORDER_OF(second->span.end, first->span.end)
                                                     : ORDER_OF(first->name, second->name);
}

Occurrences occurrences_find(Linker *linker, const SoughtNames *names, size_t most_bytes) {
    Model *model = linker->model;
    if (!names->count) {
        return (Occurrences){0};
    }
    StrList words = {0};
    VEC_EACH (name, names) {
        VEC_PUSH(model->arena, &words, name->kind == NAME_PATH ? path_name(name->old_text) : name->old_text);
    }
    NameSearch search = {linker, names, word_finder_new(model->arena, &words), {0}};
    const SourceFiles sources = source_search_with(model->set, &model->set->files[HEAD],
                                                   &(ContentTest){spells_a_name, search.finder, most_bytes});
    ModelFiles files = {0};
    VEC_EACH (source, &sources) {
        VEC_PUSH(model->arena, &files, model_listed_file(model, HEAD, (*source)->path));
    }
    model_read_files(model, &files);
    VEC_EACH (file, &files) {
        search_file(&search, *file);
    }
    VEC_SORT(&search.found, compare_occurrences);
    return search.found;
}
