#include "validate/peers.h"

#include "readers/markers.h"
#include "source/search.h"
#include "support/path.h"
#include "support/text.h"
#include "validate/cells.h"
#include "validate/mention.h"

typedef struct Line {
    ModelFile *file;
    Str text; /* of the whole file */
    MarkedLine marked;
    const struct Line *old; /* the same line in the base, when the author changed it */
    bool is_new;            /* the author wrote it afresh */
} Line;

typedef VEC(Line) Lines;

/* What the author replaced on one line, or one word of that. */
typedef struct Swap {
    Span old, new;
} Swap;

typedef VEC(Swap) Swaps;

static Str piece(const Line *line, Span span) {
    return str_slice(line->text, span.start, span.end);
}

static Str content_of(const Line *line) {
    return piece(line, line->marked.content);
}

/* A file that no rule reads, or that is a template, is read as plain text for its markers. */
static Str text_of(Validation *validation, ModelFile *file) {
    file_ensure_read(file);
    if (!file->reader || file->skip == SKIP_TEMPLATE || file->skip == SKIP_MALFORMED) {
        const bool is_text = file->reader == TEXT_READER;
        file->reader = TEXT_READER;
        file->syntax = is_text ? file->syntax : NULL;
    }
    return model_syntax(validation->model, file)->tree.text;
}

static Lines lines_of(Validation *validation, Revision revision, const SourceFile *source) {
    const RuleSet *rules = validation->model->rules;
    ModelFile *file = model_listed_file(validation->model, revision, source->path);
    Lines lines = {0};
    if (!source->bytes.data || globs_match(&rules->exclude, source->path) ||
        files_is_quiet(&rules->files, source->path)) {
        return lines;
    }
    const Str text = text_of(validation, file);
    const MarkedLines marked = marked_lines(validation->arena, text);
    VEC_EACH (line, &marked) {
        VEC_PUSH(validation->arena, &lines, (Line){.file = file, .text = text, .marked = *line});
    }
    return lines;
}

/* The lines of one name that the other revision does not have as they are. */
static Lines differing_lines(Arena *arena, const Lines *own, const Lines *others, Str name) {
    Map counts = {0};
    VEC_EACH (line, others) {
        *MAP_ENSURE(arena, &counts, content_of(line), size_t) += str_equal(line->marked.name, name);
    }
    Lines differing = {0};
    VEC_EACH (line, own) {
        size_t *count = MAP_ENSURE(arena, &counts, content_of(line), size_t);
        if (str_equal(line->marked.name, name) && *count) {
            --*count;
        } else if (str_equal(line->marked.name, name)) {
            VEC_PUSH(arena, &differing, *line);
        }
    }
    return differing;
}

static Lines lines_named(Arena *arena, const Lines *lines, Str name) {
    return differing_lines(arena, lines, &(Lines){0}, name);
}

/* Lines are paired in their order: all of a name when none came or went, otherwise those that differ. */
static void pair_lines(Arena *arena, const Lines *olds, Lines *news, Str name) {
    Lines before = lines_named(arena, olds, name);
    Lines after = lines_named(arena, news, name);
    const Lines changed = differing_lines(arena, news, olds, name);
    const Lines gone = differing_lines(arena, olds, news, name);
    if (before.count != after.count || !changed.count) {
        before = gone;
        after = changed;
    }
    size_t position = 0;
    VEC_EACH (line, news) {
        if (position == after.count || line->marked.name.data != after.items[position].marked.name.data) {
            continue;
        }
        if (before.count == after.count &&
            !str_equal(content_of(line), content_of(&before.items[position]))) {
            line->old = &before.items[position];
        }
        position++;
    }
}

static Lines lines_with_history(Validation *validation, const SourceFile *source) {
    Lines lines = lines_of(validation, HEAD, source);
    if (source_is_shared(source) || !lines.count) {
        return lines;
    }
    const SourceFile *old = source->counterpart;
    if (old && !old->loaded) {
        SourceFile *only = source->counterpart;
        source_load(validation->model->set, &(SourceFiles){&only, 1, 1}, false, validation->model->error);
    }
    const Lines olds = old ? lines_of(validation, BASE, old) : (Lines){0};
    Map names = {0};
    VEC_EACH (line, &lines) {
        if (map_add(validation->arena, &names, line->marked.name)) {
            pair_lines(validation->arena, &olds, &lines, line->marked.name);
        }
        line->is_new = !old || (!line->old && !str_contains(old->bytes, content_of(line)));
    }
    return lines;
}

static Lines lines_in(Validation *validation, const SourceFiles *files) {
    Lines all = {0};
    VEC_EACH (file, files) {
        const Lines lines = lines_with_history(validation, *file);
        VEC_EACH (line, &lines) {
            VEC_PUSH(validation->arena, &all, *line);
        }
    }
    return all;
}

static Lines all_lines(Validation *validation) {
    ChangeSet *set = validation->model->set;
    const SourceFiles files = source_search(set, &set->files[HEAD], STR(SAME_MARKER));
    return lines_in(validation, &files);
}

/* First all that was replaced. Then, where the words stand one for one, each that differs: a line may pin
 * both a version and its digest. */
static Swaps swaps_of(Arena *arena, const Line *line) {
    const Words old = words_in(arena, line->old->text, line->old->marked.content);
    const Words new = words_in(arena, line->text, line->marked.content);
    const size_t fewer = old.count < new.count ? old.count : new.count;
    size_t head = 0;
    size_t tail = 0;
    while (head < fewer && str_equal(piece(line->old, old.items[head]), piece(line, new.items[head]))) {
        head++;
    }
    while (head + tail < fewer && str_equal(piece(line->old, old.items[old.count - 1 - tail]),
                                            piece(line, new.items[new.count - 1 - tail]))) {
        tail++;
    }
    Swaps swaps = {0};
    if (head + tail == fewer && (old.count == new.count || !head)) {
        return swaps;
    }
    head -= head + tail == fewer; // 1.22 became 1.22-rc1
    const Swap whole = {{old.items[head].start, old.items[old.count - 1 - tail].end},
                        {new.items[head].start, new.items[new.count - 1 - tail].end}};
    const bool adds_words = str_contains(piece(line, whole.new), STR(" ")) && old.count != new.count;
    if (!adds_words) {
        VEC_PUSH(arena, &swaps, whole);
    }
    for (size_t i = head; old.count == new.count &&old.count - tail - head > 1 && i < old.count - tail; i++) {
        if (!str_equal(piece(line->old, old.items[i]), piece(line, new.items[i]))) {
            VEC_PUSH(arena, &swaps, (Swap){old.items[i], new.items[i]});
        }
    }
    return swaps;
}

static Field changed_word(Validation *validation, const Line *line, const Swap *swap) {
    const Field word = mention_in_text(validation, line->file, swap->new);
    mention_mark_changed(word, mention_in_text(validation, line->old->file, swap->old));
    return word;
}

/* The peer as the author changed it, if that was from the same text to another. */
static Field contrary_word(Validation *validation, const Line *peer, Str old, Str new) {
    const Swaps swaps = peer->old ? swaps_of(validation->arena, peer) : (Swaps){0};
    VEC_EACH (swap, &swaps) {
        if (str_equal(piece(peer->old, swap->old), old) && !str_equal(piece(peer, swap->new), new)) {
            return changed_word(validation, peer, swap);
        }
    }
    return (Field){0};
}

typedef struct Following {
    Validation *validation;
    Map judged; /* the words that have their violation */
} Following;

/* Whether the peer has to do with the swap. */
static bool follow(Following *following, const Line *line, const Swap *swap, const Line *peer) {
    Validation *validation = following->validation;
    const Str old = piece(line->old, swap->old);
    const Str new = piece(line, swap->new);
    const bool has_followed =
        peer->old && words_find(validation->arena, peer->text, peer->marked.content, new).count &&
        !words_find(validation->arena, peer->old->text, peer->old->marked.content, new).count;
    const Words found = words_find(validation->arena, peer->text, peer->marked.content, old);
    Field word = contrary_word(validation, peer, old, new);
    Breach breach = {0};
    if (!word.entity && (has_followed || !found.count)) {
        return has_followed;
    }
    if (!word.entity) {
        word = mention_in_text(validation, peer->file, found.items[0]);
        breach = (Breach){.signs = sign_if(found.count > 1, SIGN_UNSTATED),
                          .has_repair = found.count == 1 && !peer->is_new};
    }
    const Reading *reading = field_reading(word);
    const uintptr_t key[] = {(uintptr_t)peer->file, reading->node, reading->offset};
    if (map_add(validation->arena, &following->judged, KEY_OF(key))) {
        repeated_text_add_violation(validation,
                                    &(RepeatedText){validation->model->rules->same_rule, word,
                                                    changed_word(validation, line, swap), ROLE_PEER, breach});
    }
    return true;
}

static bool is_peer(const Line *line, const Line *other) {
    return other != line && str_equal(other->marked.name, line->marked.name);
}

/* With two new values there is none to follow. */
static bool is_disputed(Validation *validation, const Lines *lines, const Line *line, const Swap *swap) {
    VEC_EACH (peer, lines) {
        if (is_peer(line, peer) &&
            contrary_word(validation, peer, piece(line->old, swap->old), piece(line, swap->new)).entity) {
            return true;
        }
    }
    return false;
}

static void follow_line(Following *following, const Lines *lines, const Line *line) {
    const Swaps swaps = swaps_of(following->validation->arena, line);
    const bool has_rival = swaps.count && is_disputed(following->validation, lines, line, swaps.items);
    VEC_EACH (peer, lines) {
        if (!swaps.count || !is_peer(line, peer) || (has_rival && !peer->old) ||
            follow(following, line, swaps.items, peer)) {
            continue;
        }
        for (size_t i = 1; i < swaps.count; i++) {
            follow(following, line, &swaps.items[i], peer);
        }
    }
}

static bool replaces_marked_word(Validation *validation) {
    const SourceFiles files = source_search_changed(validation->model->set, STR(SAME_MARKER));
    const Lines lines = lines_in(validation, &files);
    VEC_EACH (line, &lines) {
        if (line->old && swaps_of(validation->arena, line).count) {
            return true;
        }
    }
    return false;
}

void check_marked_peers(Validation *validation) {
    const Lines lines = replaces_marked_word(validation) ? all_lines(validation) : (Lines){0};
    Following following = {.validation = validation};
    Map followed = {0};
    VEC_EACH (line, &lines) {
        const Str change = line->old
                               ? str_format(validation->arena, "%.*s\n%.*s\n%.*s", STR_ARG(line->marked.name),
                                            STR_ARG(content_of(line->old)), STR_ARG(content_of(line)))
                               : STR_NONE;
        if (change.data && map_add(validation->arena, &followed, change)) {
            follow_line(&following, &lines, line);
        }
    }
}

/* The word that most peers hold once. Of equals, a number is likelier to be the value than a key is. */
static Span shared_word(Arena *arena, const Lines *lines, const Line *line) {
    const Words words = words_in(arena, line->text, line->marked.content);
    Span best = line->marked.content;
    size_t best_score = 0;
    VEC_EACH (word, &words) {
        size_t score = 1 + (piece(line, *word).data[0] <= '9');
        VEC_EACH (peer, lines) {
            if (is_peer(line, peer) &&
                words_find(arena, peer->text, peer->marked.content, piece(line, *word)).count == 1) {
                score += 2;
            }
        }
        if (score >= best_score) {
            best = *word;
            best_score = score;
        }
    }
    return best;
}

static Field tie_peers(Validation *validation, const Lines *lines, const Line *line) {
    const Span shared = shared_word(validation->arena, lines, line);
    const Field word = mention_in_text(validation, line->file, shared);
    Cell *cell = validation_join_cell(validation, word);
    Instance *instance = instance_new(validation, validation->model->rules->same_rule, word.entity, NULL);
    VEC_PUSH(validation->arena, &instance->uses, (Use){cell, word, ROLE_PEER});
    VEC_PUSH(validation->arena, &instance->requirement, (Equations){0});
    VEC_EACH (peer, lines) {
        const Words found = is_peer(line, peer) ? words_find(validation->arena, peer->text,
                                                             peer->marked.content, piece(line, shared))
                                                : (Words){0};
        if (found.count == 1) {
            const Field other = mention_in_text(validation, peer->file, found.items[0]);
            VEC_PUSH(validation->arena, &instance->uses,
                     (Use){validation_join_cell(validation, other), other, ROLE_PEER});
        }
    }
    VEC_PUSH(validation->arena, &cell->readers, instance);
    return word;
}

Field marked_peers_of_line(Validation *validation, ModelFile *file, uint32_t line) {
    SourceFile *source = file->source;
    const bool has_marker =
        source_search(validation->model->set, &(SourceFiles){&source, 1, 1}, STR(SAME_MARKER)).count;
    const Lines lines =
        has_marker && rule_is_on(validation->model->rules->same_rule) ? all_lines(validation) : (Lines){0};
    VEC_EACH (marked, &lines) {
        if (marked->file == file && content_of(marked).length &&
            text_position(marked->text, marked->marked.content.start).line == line) {
            return tie_peers(validation, &lines, marked);
        }
    }
    return (Field){0};
}
