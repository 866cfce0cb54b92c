#include "mentions/listing.h"

#include "support/path.h"

typedef enum TextSort { TEXT_CONFIGURATION, TEXT_SCRIPT, TEXT_PROSE } TextSort;

static TextSort sort_of(const SourceFile *file) {
    if (path_is_prose(file->path)) {
        return TEXT_PROSE;
    }
    const bool is_script =
        glob_matches(STR("*.{sh,bash,zsh,ps1,bat,mk,py,rb,pl,go,js,ts,java,rs}"), file->path) ||
        glob_matches(STR("{*[mM]akefile,[jJ]ustfile}"), file->path) || str_starts(file->bytes, STR("#!"));
    return is_script ? TEXT_SCRIPT : TEXT_CONFIGURATION;
}

typedef struct Ranked {
    const Occurrence *occurrence;
    TextSort sort;
    size_t nearness;
} Ranked;

static size_t nearness_of(const Occurrence *occurrence) {
    return path_shared_depth(occurrence->file->source->path, name_home(occurrence->name));
}

static int compare_ranks(const void *left, const void *right) {
    const Ranked *first = left;
    const Ranked *second = right;
    return first->sort != second->sort           ? ORDER_OF(first->sort, second->sort)
           : first->nearness != second->nearness ? ORDER_OF(second->nearness, first->nearness)
                                                 : ORDER_OF(first->occurrence, second->occurrence);
}

static bool overlap(const Occurrence *earlier, const Occurrence *later) {
    return earlier->file == later->file && later->span.start < earlier->span.end;
}

OccurrenceList occurrences_to_list(Model *model, const Occurrences *occurrences, bool wants_all) {
    const bool *likely = wants_all ? NULL : likely_occurrences(model, occurrences);
    VEC(Ranked) ranked = {0};
    VEC_EACH (occurrence, occurrences) {
        if (!(likely ? likely[occurrence - occurrences->items] : occurrence_is_open(occurrence))) {
            continue;
        }
        const Ranked rank = {occurrence, sort_of(occurrence->file->source), nearness_of(occurrence)};
        Ranked *last = ranked.count ? &ranked.items[ranked.count - 1] : NULL;
        if (!last || !overlap(last->occurrence, occurrence)) {
            VEC_PUSH(model->arena, &ranked, rank);
        } else if (rank.nearness > last->nearness &&
                   occurrence_text(occurrence).length == occurrence_text(last->occurrence).length) {
            *last = rank;
        }
    }
    VEC_SORT(&ranked, compare_ranks);
    OccurrenceList list = {0};
    VEC_EACH (rank, &ranked) {
        VEC_PUSH(model->arena, &list, rank->occurrence);
    }
    return list;
}
