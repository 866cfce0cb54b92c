#include "source/moves.h"

#include "support/map.h"
#include "support/pairing.h"
#include "support/path.h"

/* Files of one kind share much boilerplate, so a file under another name must be much more alike. */
static const double ALIKE_WITH_SAME_NAME = 0.5;
static const double ALIKE_WITH_OTHER_NAME = 0.6;

typedef struct Candidates {
    SourceFiles files[REVISIONS];
    Features *lines[REVISIONS]; /* NULL when the contents are known to be equal */
} Candidates;

static size_t shared_ending(Str left, Str right) {
    size_t depth = 0;
    for (; left.length && right.length && str_equal(path_name(left), path_name(right)); depth++) {
        left = path_folder(left);
        right = path_folder(right);
    }
    return depth;
}

static double score_move(void *context, size_t left, size_t right) {
    const Candidates *candidates = context;
    const Str old = candidates->files[BASE].items[left]->path;
    const Str new = candidates->files[HEAD].items[right]->path;
    const size_t ending = shared_ending(old, new);
    const double alike = candidates->lines[BASE] ? features_similarity(&candidates->lines[BASE][left],
                                                                       &candidates->lines[HEAD][right])
                                                 : 1;
    if (alike < (ending ? ALIKE_WITH_SAME_NAME : ALIKE_WITH_OTHER_NAME)) {
        return 0;
    }
    return alike + 0.1 * (double)ending + 0.001 * (double)path_shared_depth(old, new);
}

static void pair_up(Arena *arena, Candidates *candidates) {
    const SourceFiles *old = &candidates->files[BASE];
    const size_t *pairs = pair_best(arena, old->count, candidates->files[HEAD].count, score_move, candidates);
    for (size_t i = 0; i < old->count; i++) {
        if (pairs[i] != UNPAIRED) {
            old->items[i]->counterpart = candidates->files[HEAD].items[pairs[i]];
            old->items[i]->counterpart->counterpart = old->items[i];
        }
    }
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

static void pair_identical(Arena *arena, const Candidates *all) {
    Map by_content = {0};
    VEC(Candidates *) groups = {0};
    for (Revision revision = BASE; revision < REVISIONS; revision++) {
        VEC_EACH (file, &all->files[revision]) {
            const uint64_t hash = str_hash((*file)->problem.data ? (*file)->object : (*file)->bytes);
            if ((*file)->problem.data && !(*file)->object.data) {
                continue;
            }
            Candidates *group = MAP_ENSURE(arena, &by_content, KEY_OF(hash), Candidates);
            if (revision == BASE && group->files[BASE].count == 0) {
                VEC_PUSH(arena, &groups, group);
            }
            VEC_PUSH(arena, &group->files[revision], *file);
        }
    }
    VEC_EACH (group, &groups) {
        pair_up(arena, *group);
    }
}

/* Comments, such as a licence at the top, say nothing about which file this is. */
static Features lines_of(Arena *arena, Str bytes) {
    Features lines = {0};
    for (Str line; str_next(&bytes, '\n', &line);) {
        line = str_trim(line);
        if (line.length && line.data[0] != '#' && !str_is(line, "---")) {
            VEC_PUSH(arena, &lines, str_hash(line));
        }
    }
    features_sort(&lines);
    return lines;
}

static void pair_similar(Arena *arena, Candidates *candidates) {
    for (Revision revision = BASE; revision < REVISIONS; revision++) {
        const SourceFiles *files = &candidates->files[revision];
        candidates->lines[revision] = ARENA_ARRAY(arena, Features, files->count);
        for (size_t i = 0; i < files->count; i++) {
            candidates->lines[revision][i] = lines_of(arena, files->items[i]->bytes);
        }
    }
    pair_up(arena, candidates);
}

/* A repository may lack large blobs. Files other than YAML are then paired by git's names for their contents.
 */
static bool load_candidates(ChangeSet *set, const Candidates *candidates, Error *error) {
    SourceFiles yaml = {0};
    SourceFiles others = {0};
    for (Revision revision = BASE; revision < REVISIONS; revision++) {
        VEC_EACH (file, &candidates->files[revision]) {
            SourceFiles *list = path_is_yaml((*file)->path) ? &yaml : &others;
            VEC_PUSH(set->arena, list, *file);
        }
    }
    if (!source_load(set, &others, false, &(Error){0})) {
        VEC_EACH (file, &others) {
            (*file)->loaded = true;
            (*file)->problem = STR("its content is not in the repository");
        }
    }
    return source_load(set, &yaml, false, error);
}

bool moves_detect(ChangeSet *set, Error *error) {
    Candidates candidates = unpaired_files(set);
    if (candidates.files[BASE].count == 0 || candidates.files[HEAD].count == 0) {
        return true;
    }
    if (!load_candidates(set, &candidates, error)) {
        return false;
    }
    Arena scratch = {0};
    pair_identical(&scratch, &candidates);
    candidates = unpaired_files(set);
    pair_similar(&scratch, &candidates);
    arena_free(&scratch);
    return true;
}
