#include "mentions/other_words.h"

#include <ctype.h>

#include "support/path.h"
#include "support/text.h"

static bool is_name_byte(char byte) {
    return isalnum((unsigned char)byte) || byte == '.' || byte == '-' || byte == '_';
}

/* The word with the folders before it and the rest of its own step: src/cart.csproj. */
static Span path_around(Str text, Span word) {
    while (word.start && (is_name_byte(text.data[word.start - 1]) || text.data[word.start - 1] == '/')) {
        word.start--;
    }
    while (word.end < text.length && is_name_byte(text.data[word.end])) {
        word.end++;
    }
    return word;
}

static bool exists(Model *model, Arena *scratch, Str folder, Str relative) {
    const SourceFiles *files = &model->set->files[HEAD];
    const Str path = path_resolve(scratch, folder, relative);
    return path.length && (source_find(files, path) || source_has_folder(files, scratch, path));
}

/* A bare word proves nothing: a Service is often named after a folder. And in `secret/login`, kubectl's kind
 * may be a folder's name too, so a path needs an extension or a further step. */
static bool is_step_of_path(Model *model, const ModelFile *file, Span word) {
    const Str text = file->syntax->tree.text;
    const Span around = path_around(text, word);
    const Str path = str_slice(text, around.start, around.end);
    const bool has_extension = around.end > word.end + 1;
    const bool has_further_step =
        around.start < word.start && str_starts(str_skip(text, around.end), STR("/"));
    if (!has_extension && !has_further_step) {
        return false;
    }
    Arena scratch = {0};
    const bool is_there = exists(model, &scratch, STR(""), path) ||
                          exists(model, &scratch, path_folder(file->source->path), path);
    arena_free(&scratch);
    return is_there;
}

/* Whether the word lies in the second word of its line, after one of the keywords and outside quotes. */
static bool follows_keyword(Str text, Span word, const char *keywords) {
    Str before = str_trim(str_slice(text, text_line_start(text, word.start), word.start));
    Str keyword = STR_NONE;
    str_next(&before, ' ', &keyword);
    for (size_t i = 0; i < before.length; i++) {
        if (!is_name_byte(before.data[i]) && before.data[i] != '/') {
            return false;
        }
    }
    Str rest = str_from(keywords);
    for (Str known; str_next(&rest, ' ', &known);) {
        if (str_equal(known, keyword)) {
            return true;
        }
    }
    return false;
}

bool word_is_of_another_sort(Model *model, const ModelFile *file, Span word) {
    const Str path = file->source->path;
    const Str text = file->syntax->tree.text;
    return is_step_of_path(model, file, word) ||
           (glob_matches(STR("*.{cs,go,java,kt,php,py,rs,scala}"), path) &&
            follows_keyword(text, word, "from import namespace package use using")) ||
           (glob_matches(STR("{Dockerfile,Containerfile}*"), path) && follows_keyword(text, word, "FROM"));
}
