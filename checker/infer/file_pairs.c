#include "infer/file_pairs.h"

#include "support/pairing.h"
#include "support/path.h"

/* Files of one kind share much boilerplate, so a file under another name must be much more alike. */
static const double ALIKE_WITH_SAME_NAME = 0.5;
static const double ALIKE_WITH_OTHER_NAME = 0.6;
static const double CLEAR_LEAD = 0.1;

typedef struct Candidates {
    SourceFiles files[REVISIONS];
    Features *lines[REVISIONS]; /* NULL when the contents are known to be equal */
} Candidates;

typedef struct Proposals {
    Arena *arena; /* owns `pairs` */
    Arena *scratch;
    Map *pairs;
} Proposals;

static size_t shared_ending(Str left, Str right) {
    size_t depth = 0;
    for (; left.length && right.length && str_equal(path_name(left), path_name(right)); depth++) {
        left = path_folder(left);
        right = path_folder(right);
    }
    return depth;
}

/* 0 when the lengths alone rule it out. */
static double similarity_if_it_can_reach(const Features *left, const Features *right, double needed) {
    const size_t fewer = left->count < right->count ? left->count : right->count;
    const bool can_reach = 2.0 * (double)fewer >= needed * (double)(left->count + right->count);
    return can_reach ? features_similarity(left, right) : 0;
}

static double score_move(void *context, size_t left, size_t right) {
    const Candidates *candidates = context;
    const Str old = candidates->files[BASE].items[left]->path;
    const Str new = candidates->files[HEAD].items[right]->path;
    const size_t ending = shared_ending(old, new);
    const double needed = ending ? ALIKE_WITH_SAME_NAME : ALIKE_WITH_OTHER_NAME;
    const double alike = candidates->lines[BASE]
                             ? similarity_if_it_can_reach(&candidates->lines[BASE][left],
                                                          &candidates->lines[HEAD][right], needed)
                             : 1;
    if (alike < needed) {
        return 0;
    }
    return alike + 0.1 * (double)ending + 0.001 * (double)path_shared_depth(old, new);
}

static size_t count_shared(const Features *left, const Features *right) {
    return (size_t)(features_similarity(left, right) * (double)(left->count + right->count) / 2 + 0.5);
}

/* The lines of `whole` that `part` lacks. */
static Features lines_without(Arena *arena, const Features *whole, const Features *part) {
    Features rest = {0};
    size_t next = 0;
    VEC_EACH (line, whole) {
        while (next < part->count && part->items[next] < *line) {
            next++;
        }
        if (next < part->count && part->items[next] == *line) {
            next++;
        } else {
            VEC_PUSH(arena, &rest, *line);
        }
    }
    return rest;
}

/* One values/live.yaml gives way to a values/live.yaml in each of several charts. */
static bool is_like_namesake(const Candidates *candidates, size_t old, size_t new, size_t other) {
    const Str path = candidates->files[BASE].items[old]->path;
    const size_t ending = shared_ending(path, candidates->files[HEAD].items[other]->path);
    const Features *lines = &candidates->lines[HEAD][other];
    const size_t shared = count_shared(&candidates->lines[BASE][old], lines);
    return ending && ending >= shared_ending(path, candidates->files[HEAD].items[new]->path) && shared >= 2 &&
           shared * 2 > lines->count;
}

/* Looks at the other new files, which no removed one became: one may be as good a match, or hold the rest. */
static FilePair find_rivals(Arena *arena, Candidates *candidates, size_t old, size_t new) {
    const Features lost = lines_without(arena, &candidates->lines[BASE][old], &candidates->lines[HEAD][new]);
    FilePair pair = {0};
    for (size_t other = 0; other < candidates->files[HEAD].count; other++) {
        if (candidates->files[HEAD].items[other]->counterpart) {
            continue;
        }
        const Features *lines = &candidates->lines[HEAD][other];
        const size_t taken = count_shared(&lost, lines);
        const double rival = score_move(candidates, old, other);
        const bool is_as_good = rival > 0 && score_move(candidates, old, new) - rival < CLEAR_LEAD;
        pair.is_split |= taken >= 2 && taken * 2 > lost.count && taken * 4 > lines->count;
        pair.has_rival |= is_as_good || is_like_namesake(candidates, old, new, other);
    }
    return pair;
}

static bool says_nothing(Str bytes) {
    const Str text = str_trim(bytes);
    return !text.length || str_is(text, "{}") || str_is(text, "[]") || str_is(text, "---") ||
           str_is(text, "null") || str_is(text, "true") || str_is(text, "false");
}

static FilePair describe_pair(Arena *arena, Candidates *candidates, size_t left, size_t right) {
    const SourceFile *old = candidates->files[BASE].items[left];
    if (!candidates->lines[BASE]) {
        const bool is_empty = !old->problem.data && says_nothing(old->bytes);
        return (FilePair){.keeps_text = !is_empty || shared_ending(old->path, old->counterpart->path)};
    }
    FilePair pair = find_rivals(arena, candidates, left, right);
    pair.keeps_text =
        features_similarity(&candidates->lines[BASE][left], &candidates->lines[HEAD][right]) >= 1;
    return pair;
}

static void pair_up(const Proposals *proposals, Candidates *candidates) {
    Arena *arena = proposals->scratch;
    const SourceFiles *old = &candidates->files[BASE];
    const size_t *pairs = pair_best(arena, old->count, candidates->files[HEAD].count, score_move, candidates);
    for (size_t i = 0; i < old->count; i++) {
        if (pairs[i] != UNPAIRED) {
            old->items[i]->counterpart = candidates->files[HEAD].items[pairs[i]];
            old->items[i]->counterpart->counterpart = old->items[i];
            old->items[i]->is_verbatim = old->items[i]->counterpart->is_verbatim =
                old->items[i]->bytes.data &&
                str_equal(old->items[i]->bytes, old->items[i]->counterpart->bytes);
        }
    }
    for (size_t i = 0; i < old->count; i++) {
        if (pairs[i] != UNPAIRED) {
            *MAP_ENSURE(proposals->arena, proposals->pairs, KEY_OF(old->items[i]), FilePair) =
                describe_pair(arena, candidates, i, pairs[i]);
        }
    }
}

typedef VEC(Candidates *) Groups;

/* Absent for a file that belongs to no group. */
typedef Str GroupKey(const SourceFile *file);

/* Only the groups that have a file of the base. */
static Groups group_files(Arena *arena, const Candidates *all, GroupKey *key_of) {
    Map by_key = {0};
    Groups groups = {0};
    for (Revision revision = BASE; revision < REVISIONS; revision++) {
        VEC_EACH (file, &all->files[revision]) {
            const Str key = key_of(*file);
            if (!key.data) {
                continue;
            }
            const uint64_t hash = str_hash(key);
            Candidates *group = MAP_ENSURE(arena, &by_key, KEY_OF(hash), Candidates);
            if (revision == BASE && !group->files[BASE].count) {
                VEC_PUSH(arena, &groups, group);
            }
            VEC_PUSH(arena, &group->files[revision], *file);
        }
    }
    return groups;
}

static Str content_of(const SourceFile *file) {
    return file->problem.data ? file->object : file->bytes.data ? file->bytes : STR("");
}

/* "cart/service.yaml" of apps/cart/service.yaml. */
static Str last_two_names(const SourceFile *file) {
    const Str above = path_folder(path_folder(file->path));
    return str_skip(file->path, above.length ? above.length + 1 : 0);
}

/* Of equal files, those that share these names beat all others. So 1,000 need not be compared with 1,000. */
static void pair_equal_files(const Proposals *proposals, const Candidates *equal) {
    Arena *arena = proposals->scratch;
    const Groups groups = group_files(arena, equal, last_two_names);
    VEC_EACH (group, &groups) {
        pair_up(proposals, *group);
    }
    Candidates rest = {0};
    for (Revision revision = BASE; revision < REVISIONS; revision++) {
        VEC_EACH (file, &equal->files[revision]) {
            if (!(*file)->counterpart) {
                VEC_PUSH(arena, &rest.files[revision], *file);
            }
        }
    }
    pair_up(proposals, &rest);
}

static Candidates unpaired_files(const ChangeSet *set) {
    Candidates candidates = {0};
    for (Revision revision = BASE; revision < REVISIONS; revision++) {
        VEC_EACH (file, &set->files[revision]) {
            if (!(*file)->counterpart && (*file)->kind == FILE_REGULAR) {
                VEC_PUSH(set->arena, &candidates.files[revision], *file);
            }
        }
    }
    return candidates;
}

static void pair_identical(const Proposals *proposals, const Candidates *all) {
    const Groups groups = group_files(proposals->scratch, all, content_of);
    VEC_EACH (group, &groups) {
        pair_equal_files(proposals, *group);
    }
}

/* A file that moves has to change `../base` to `../../base`, and is still the same file. */
static uint64_t hash_line(Str line) {
    uint64_t hash = 0;
    for (size_t at = 0; (at = str_find(line, STR("../"), 0)) != STR_NOT_FOUND;) {
        hash = at ? hash_mix(hash, str_hash(str_slice(line, 0, at))) : hash;
        line = str_skip(line, at + strlen("../"));
    }
    return hash_mix(hash, str_hash(line));
}

/* Comments, such as a licence at the top, say nothing about which file this is. */
static Features lines_of(Arena *arena, Str bytes) {
    Features lines = {0};
    for (Str line; str_next(&bytes, '\n', &line);) {
        line = str_trim(line);
        if (line.length && line.data[0] != '#' && !str_is(line, "---")) {
            VEC_PUSH(arena, &lines, hash_line(line));
        }
    }
    features_sort(&lines);
    return lines;
}

static void pair_similar(const Proposals *proposals, Candidates *candidates) {
    Arena *arena = proposals->scratch;
    for (Revision revision = BASE; revision < REVISIONS; revision++) {
        const SourceFiles *files = &candidates->files[revision];
        candidates->lines[revision] = ARENA_ARRAY(arena, Features, files->count);
        for (size_t i = 0; i < files->count; i++) {
            candidates->lines[revision][i] = lines_of(arena, files->items[i]->bytes);
        }
    }
    pair_up(proposals, candidates);
}

/* A repository may lack large blobs. Files that no rule reads are then paired by git's names for their
 * contents.
 */
static bool load_files(ChangeSet *set, const SourceFiles *files, Error *error) {
    SourceFiles read = {0};
    SourceFiles others = {0};
    VEC_EACH (file, files) {
        SourceFiles *list = source_is_read(set, (*file)->path) ? &read : &others;
        VEC_PUSH(set->arena, list, *file);
    }
    if (!source_load(set, &others, false, &(Error){0})) {
        VEC_EACH (file, &others) {
            (*file)->loaded = true;
            (*file)->problem = STR("its content is not in the repository");
        }
    }
    return source_load(set, &read, false, error);
}

/* What git knows to be one content is loaded once. */
static bool load_candidates(ChangeSet *set, const Candidates *candidates, Error *error) {
    if (!load_files(set, &candidates->files[HEAD], error)) {
        return false;
    }
    Map by_object = {0};
    VEC_EACH (new, &candidates->files[HEAD]) {
        if ((*new)->object.data && (*new)->bytes.data) {
            map_put(set->arena, &by_object, (*new)->object, *new);
        }
    }
    VEC_EACH (old, &candidates->files[BASE]) {
        const SourceFile *same =
            (*old)->object.data && !(*old)->loaded ? map_get(&by_object, (*old)->object) : NULL;
        if (same) {
            (*old)->bytes = same->bytes;
            (*old)->loaded = true;
        }
    }
    return load_files(set, &candidates->files[BASE], error);
}

bool propose_file_pairs(ChangeSet *set, Map *pairs, Error *error) {
    Candidates candidates = unpaired_files(set);
    if (candidates.files[BASE].count == 0 || candidates.files[HEAD].count == 0) {
        return true;
    }
    if (!load_candidates(set, &candidates, error)) {
        return false;
    }
    Arena scratch = {0};
    const Proposals proposals = {set->arena, &scratch, pairs};
    pair_identical(&proposals, &candidates);
    candidates = unpaired_files(set);
    pair_similar(&proposals, &candidates);
    arena_free(&scratch);
    return true;
}
