#include "mentions/changed_words.h"

#include <ctype.h>

#include "mentions/changed_lines.h"
#include "mentions/words.h"

typedef struct FileChange {
    Model *model;
    ModelFile *old, *new;
    Arena *scratch;
    Map keys; /* of the old version, by where their text starts */
    SoughtNames names;
} FileChange;

static void index_keys(FileChange *change, const Node *node) {
    bool is_in_key_position = node->kind == NODE_MAPPING;
    for (const Node *child = node_children(node); child; child = child->next) {
        if (is_in_key_position && child->kind == NODE_SCALAR && !child->is_derived) {
            const size_t start = child->start + (child->style != STYLE_PLAIN);
            map_put(change->scratch, &change->keys, KEY_OF(start), child);
        }
        index_keys(change, child);
        is_in_key_position = node->kind == NODE_MAPPING && !is_in_key_position;
    }
}

/* "database." for the key host under database. Absent at the top, and below a list. */
static Str path_above(Arena *arena, const Node *key) {
    Str path = STR_NONE;
    for (const Node *mapping = key->parent; mapping->parent; mapping = mapping->parent) {
        const Node *above = node_key(mapping);
        if (!above) {
            return STR_NONE;
        }
        path = str_format(arena, "%.*s.%.*s", STR_ARG(node_text(above)), STR_ARG(path));
    }
    return path;
}

static bool has_key_at(const Node *mapping, Str path) {
    Str step;
    if (!str_next(&path, '.', &step)) {
        return true;
    }
    for (const Node *key = mapping->kind == NODE_MAPPING ? mapping->first : NULL; key && key->next;
         key = key->next->next) {
        if (str_equal(node_text(key), step)) {
            return has_key_at(key->next, path);
        }
    }
    return false;
}

static bool new_version_has(const FileChange *change, Str path) {
    const Tree *tree = &change->new->syntax->tree;
    return tree->documents.count == 1 && has_key_at(tree->documents.items[0].root, path);
}

/* A nested key is also spelled as a dotted path, as in `--set database.host=db`. A plain word such as host
 * is sought only so. */
static void add_key(FileChange *change, SoughtName name, const Node *key) {
    Arena *arena = change->model->arena;
    const Str above = path_above(arena, key);
    const bool is_at_top = !key->parent->parent;
    if ((is_at_top || above.data) && new_version_has(change, str_concat(arena, above, name.old_text))) {
        return;
    }
    if (is_at_top || word_is_distinctive(name.old_text)) {
        VEC_PUSH(arena, &change->names, name);
    }
    if (above.data) {
        name.old_text = str_concat(arena, above, name.old_text);
        name.new_text = name.new_text.data ? str_concat(arena, above, name.new_text) : STR_NONE;
        VEC_PUSH(arena, &change->names, name);
    }
}

/* NAME=value and `for NAME in` */
static bool is_variable_set(const FileChange *change, Span word) {
    const Str text = change->old->syntax->tree.text;
    const Str before = str_slice(text, 0, word.start);
    return str_ends(before, STR("for ")) ||
           (str_starts(str_skip(text, word.end), STR("=")) && !str_ends(before, STR("-")));
}

static Str without_digits(Arena *arena, Str word) {
    Buf rest = {.arena = arena};
    for (size_t i = 0; i < word.length; i++) {
        buf_repeat(&rest, word.data[i], !isdigit((unsigned char)word.data[i]));
    }
    return buf_str(&rest);
}

/* As from rocky8 to rocky9. */
static bool is_new_version(Arena *arena, Str old, Str new) {
    return word_is_number_or_version(new) ||
           str_equal(without_digits(arena, old), without_digits(arena, new));
}

static void add_word(FileChange *change, Str old, Str new) {
    const size_t start = (size_t)(old.data - change->old->syntax->tree.text.data);
    const Node *key = map_get(&change->keys, KEY_OF(start));
    const bool is_whole_key = key && str_equal(node_text(key), old);
    const SoughtName name = {.kind = is_whole_key ? NAME_KEY : NAME_WORD,
                             .old_text = old,
                             .new_text = new,
                             .file = change->new->source->path,
                             .old_file = change->old,
                             .old_span = {start, start + old.length}};
    if (word_is_number_or_version(old)) {
        return;
    }
    if (is_whole_key) {
        add_key(change, name, key);
    } else if (new.data && (word_is_distinctive(old) || is_variable_set(change, name.old_span)) &&
               !is_new_version(change->scratch, old, new)) {
        VEC_PUSH(change->model->arena, &change->names, name);
    }
}

static StrList words_of(Arena *arena, Str line) {
    StrList words = {0};
    for (Span word = word_next(line, 0); word.start < word.end; word = word_next(line, word.end)) {
        VEC_PUSH(arena, &words, str_slice(line, word.start, word.end));
    }
    return words;
}

/* One word may be replaced wherever it stands in the line. Beside that, most of the line must stay. */
static bool words_line_up(const StrList *old, const StrList *new) {
    size_t kept = 0;
    Str first = STR_NONE;
    for (size_t i = 0; old->count == new->count &&i < old->count; i++) {
        const bool is_kept = str_equal(old->items[i], new->items[i]);
        first = is_kept || first.data ? first : old->items[i];
        kept += is_kept || str_equal(old->items[i], first);
    }
    return old->count == new->count && 3 * kept >= 2 * old->count;
}

static void add_line(FileChange *change, const ChangedLine *line) {
    enum { MOST_WORDS = 200 };
    const StrList old = words_of(change->scratch, line->old);
    const StrList new = words_of(change->scratch, line->new);
    if (old.count > MOST_WORDS || new.count > MOST_WORDS || str_starts(line->old, STR("#"))) {
        return;
    }
    const bool is_lined_up = words_line_up(&old, &new);
    for (size_t i = 0; i < old.count; i++) {
        if (!str_list_contains(&new, old.items[i])) {
            add_word(change, old.items[i], is_lined_up ? new.items[i] : STR_NONE);
        }
    }
}

SoughtNames changed_words(Model *model, ModelFile *old, ModelFile *new) {
    Arena scratch = {0};
    FileChange change = {.model = model, .old = old, .new = new, .scratch = &scratch};
    const Tree *tree = &model_syntax(model, old)->tree;
    const ChangedLines lines = changed_lines(&scratch, tree->text, model_syntax(model, new)->tree.text);
    for (size_t i = 0; lines.count && i < tree->documents.count; i++) {
        if (!tree->documents.items[i].syntax.data) {
            index_keys(&change, tree->documents.items[i].root);
        }
    }
    VEC_EACH (line, &lines) {
        add_line(&change, line);
    }
    arena_free(&scratch);
    return change.names;
}
