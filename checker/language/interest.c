#include "language/interest.h"

#include <ctype.h>

#include "language/packs.h"
#include "readers/markers.h"
#include "yaml/spot.h"

/* From the top-level key to the next one. Absent when the pack has none. */
static Str section_of(Str pack, Str heading) {
    const size_t start = str_find(pack, heading, 0);
    if (start == STR_NOT_FOUND) {
        return STR_NONE;
    }
    size_t end = start + heading.length;
    while (end < pack.length && !(pack.data[end - 1] == '\n' && isalpha((unsigned char)pack.data[end]))) {
        end++;
    }
    return str_slice(pack, start, end);
}

static void add_globs(Arena *arena, const Spot *files, StrList *globs) {
    if (files->node->kind == NODE_SCALAR) {
        VEC_PUSH(arena, globs, node_text(files->node));
        return;
    }
    const SpotList items = spot_children(arena, files);
    VEC_EACH (item, &items) {
        add_globs(arena, item, globs);
    }
}

/* Only the `readers` section is parsed, so it cannot use an anchor of another. A test sees to that. */
static void add_read_files(Arena *arena, Str pack, StrList *globs) {
    const Str section = section_of(pack, STR("\nreaders:"));
    Tree tree;
    if (!section.data || !tree_parse(arena, section, &tree)) {
        return;
    }
    const Spot root = spot_root(tree.documents.items[0].root);
    Spot readers;
    const SpotList items =
        spot_find(&root, STR("readers"), &readers, NULL) ? spot_children(arena, &readers) : (SpotList){0};
    VEC_EACH (item, &items) {
        Spot files;
        if (spot_find(item, STR("files"), &files, NULL)) {
            add_globs(arena, &files, globs);
        }
    }
}

const Interest *rules_interest(Arena *arena, const char *config) {
    Interest *interest = ARENA_NEW(arena, Interest);
    *interest =
        (Interest){.marker = STR(SAME_MARKER), .settings = config, .usual_settings = STR(".knockon.yaml")};
    for (const BuiltinPack *pack = BUILTIN_PACKS; pack->name; pack++) {
        add_read_files(arena, pack->text, &interest->read_files);
    }
    VEC_PUSH(arena, &interest->widening_keys, STR("readers"));
    VEC_PUSH(arena, &interest->widening_keys, STR("rules"));
    return interest;
}
