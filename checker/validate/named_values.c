#include "validate/named_values.h"

#include "support/names.h"

typedef struct FileValues {
    Spots all;
    Map by_word; /* Spots */
} FileValues;

static void add_scalar(Arena *arena, FileValues *values, const Spot *spot) {
    VEC_PUSH(arena, &values->all, spot);
    size_t offset = 0;
    for (Str word; (word = name_next(node_text(spot->node), &offset)).length;) {
        Spots *spots = MAP_ENSURE(arena, &values->by_word, word, Spots);
        if (!spots->count || spots->items[spots->count - 1] != spot) {
            VEC_PUSH(arena, spots, spot);
        }
    }
}

static void add_values(Arena *arena, FileValues *values, const Spot *spot) {
    if (spot->node->kind == NODE_SCALAR) {
        add_scalar(arena, values, spot);
    }
    const SpotList children = spot_children(arena, spot);
    VEC_EACH (child, &children) {
        add_values(arena, values, child);
    }
}

static const FileValues *values_of(NamedValues *named, ModelFile *file) {
    FileValues *values = map_get(&named->by_file, KEY_OF(file));
    if (!values) {
        values = MAP_ENSURE(named->arena, &named->by_file, KEY_OF(file), FileValues);
        VEC_EACH (document, &model_syntax(named->model, file)->tree.documents) {
            const Spot root = spot_root(document->root);
            add_values(named->arena, values, arena_copy(named->arena, &root, sizeof root));
        }
    }
    return values;
}

Spots named_values_find(NamedValues *values, ModelFile *file, Str name) {
    const FileValues *of_file = values_of(values, file);
    const Spots *fewest = &of_file->all;
    size_t offset = 0;
    for (Str word; (word = name_next(name, &offset)).length;) {
        const Spots *spots = map_get(&of_file->by_word, word);
        if (!spots) {
            return (Spots){0};
        }
        fewest = spots->count < fewest->count ? spots : fewest;
    }
    return *fewest;
}
