#include "links/regions.h"

#include "support/path.h"

enum { SHORT_LIST = 4 };

/* One list's entities of one revision. */
typedef struct RingIndex {
    Map by_unit, by_file, by_folder;
} RingIndex;

size_t lists_count(const EntityLists *lists) {
    size_t count = 0;
    VEC_EACH (list, lists) {
        count += (*list)->count;
    }
    return count;
}

bool lists_are_short(const EntityLists *lists) {
    return lists_count(lists) <= SHORT_LIST;
}

Entities lists_join(Arena *arena, EntityLists lists) {
    if (lists.count == 1) {
        return *lists.items[0];
    }
    Entities all = {0};
    VEC_EACH (list, &lists) {
        VEC_EACH (entity, *list) {
            VEC_PUSH(arena, &all, *entity);
        }
    }
    return all;
}

static void file_under(Arena *arena, Map *map, Str key, const Entity *entity) {
    Entities *entities = MAP_ENSURE(arena, map, key, Entities);
    VEC_PUSH(arena, entities, entity);
}

static void add_to_index(const View *view, RingIndex *index, const Entity *entity) {
    Arena *arena = view->linker->arena;
    const UnitList units = entity_units(view->linker, entity, view->revision);
    VEC_EACH (unit, &units) {
        file_under(arena, &index->by_unit, KEY_OF(*unit), entity);
    }
    file_under(arena, &index->by_file, KEY_OF(entity->file->id), entity);
    for (Str folder = entity_folder(entity); folder.length; folder = path_folder(folder)) {
        file_under(arena, &index->by_folder, folder, entity);
    }
}

static const RingIndex *index_of(const View *view, const Entities *list) {
    Linker *linker = view->linker;
    const uintptr_t key[] = {(uintptr_t)list, view->revision};
    RingIndex *index = map_get(&linker->regions, KEY_OF(key));
    if (index) {
        return index;
    }
    index = ARENA_NEW(linker->arena, RingIndex);
    VEC_EACH (entity, list) {
        if (entity_is_in(*entity, view->revision)) {
            add_to_index(view, index, *entity);
        }
    }
    map_put(linker->arena, &linker->regions, KEY_OF(key), index);
    return index;
}

/* NULL when there are none. */
static const Entities *list_in_region(const View *view, const Entities *list, Region region) {
    const bool is_everything = !region.unit && !region.file && !region.folder.length;
    if (is_everything || list->count <= SHORT_LIST) {
        return list;
    }
    const RingIndex *index = index_of(view, list);
    if (region.unit) {
        return map_get(&index->by_unit, KEY_OF(region.unit));
    }
    return region.file ? map_get(&index->by_file, KEY_OF(region.file->id))
                       : map_get(&index->by_folder, region.folder);
}

Entities lists_in_region(const View *view, const EntityLists *lists, Region region) {
    if (lists->count == 1) {
        const Entities *part = list_in_region(view, lists->items[0], region);
        return part ? *part : (Entities){0};
    }
    EntityLists parts = {0};
    VEC_EACH (list, lists) {
        const Entities *part = list_in_region(view, *list, region);
        if (part) {
            VEC_PUSH(view->linker->arena, &parts, part);
        }
    }
    return lists_join(view->linker->arena, parts);
}

Entities list_outside_units(const View *view, const Entities *list) {
    const Unit *none = NULL;
    const Entities *loose =
        list->count <= SHORT_LIST ? list : map_get(&index_of(view, list)->by_unit, KEY_OF(none));
    return loose ? *loose : (Entities){0};
}
