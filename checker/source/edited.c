#include "source/edited.h"

/* A copy of the file that only this revision has, with a counterpart likewise. */
static SourceFile *version_of(Arena *arena, Map *copies, const SourceFile *original, Revision revision) {
    const uintptr_t key[] = {(uintptr_t)original, revision};
    const Revision other = revision == BASE ? HEAD : BASE;
    SourceFile *copy = MAP_ENSURE(arena, copies, KEY_OF(key), SourceFile);
    if (!copy->path.data) {
        *copy = *original;
        copy->in[other] = false;
        copy->counterpart =
            original->counterpart ? version_of(arena, copies, original->counterpart, other) : NULL;
    }
    return copy;
}

ChangeSet *change_with_edits(Arena *arena, const ChangeSet *original, const NewBytes *edits, size_t count,
                             const Map *kept) {
    ChangeSet *set = arena_copy(arena, original, sizeof *original);
    set->arena = arena;
    Map copies = {0};
    Map edited = {0};
    for (size_t i = 0; i < count; i++) {
        map_add(arena, &edited, KEY_OF(edits[i].file));
        SourceFile *version = version_of(arena, &copies, edits[i].file, HEAD);
        version->bytes = edits[i].bytes;
        if (version->counterpart) {
            version->is_verbatim = version->counterpart->is_verbatim = false;
        }
    }
    for (Revision revision = BASE; revision < REVISIONS; revision++) {
        SourceFiles *files = &set->files[revision];
        files->items =
            (SourceFile **)arena_copy(arena, (const void *)files->items, files->count * sizeof(SourceFile *));
        VEC_EACH (file, files) {
            const bool is_kept = source_is_shared(*file) || (kept && map_get(kept, KEY_OF(*file)));
            if (!is_kept || map_get(&edited, KEY_OF(*file))) {
                *file = version_of(arena, &copies, *file, revision);
            }
        }
    }
    return set;
}
