#include "model/folders.h"

SourceFiles files_below(const Model *model, Str folder, Revision revision) {
    const SourceFiles *files = &model->set->files[revision];
    ARENA_ON_STACK(scratch);
    const Str prefix = folder.length ? str_concat(&scratch, folder, STR("/")) : folder;
    size_t bounds[2];
    for (size_t side = 0; side < 2; side++) {
        size_t low = 0;
        for (size_t high = files->count; low < high;) {
            const size_t middle = low + (high - low) / 2;
            const int order = str_compare(str_slice(files->items[middle]->path, 0, prefix.length), prefix);
            const bool is_before = order < 0 || (order == 0 && side);
            low = is_before ? middle + 1 : low;
            high = is_before ? high : middle;
        }
        bounds[side] = low;
    }
    arena_free(&scratch);
    return bounds[1] > bounds[0] ? (SourceFiles){files->items + bounds[0], bounds[1] - bounds[0], 0}
                                 : (SourceFiles){0};
}
