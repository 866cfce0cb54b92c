#include "layers/draft.h"

const Tracked *draft_tracked(const Draft *draft, const Attribute *attribute) {
    VEC_EACH (tracked, &draft->tracked) {
        if (tracked->attribute == attribute) {
            return tracked;
        }
    }
    return NULL;
}

void draft_index_add(Build *build, Map *index, Str text, Draft *draft) {
    Arena *arena = build->reader.memory->arena;
    Drafts *drafts = MAP_ENSURE(arena, index, text.data ? text : STR(""), Drafts);
    if (!drafts->count || drafts->items[drafts->count - 1] != draft) {
        VEC_PUSH(arena, drafts, draft);
    }
}

static int compare_numbers(const void *left, const void *right) {
    return ORDER_OF((*(Draft *const *)left)->number, (*(Draft *const *)right)->number);
}

Drafts draft_index_find(Build *build, const Map *index, Str text, const Drafts *among) {
    const Drafts *all = map_get(index, text.data ? text : STR(""));
    if (!all || !among->count) {
        return (Drafts){0};
    }
    Drafts found = {0};
    VEC_EACH (draft, all) {
        if (among->items[0]->number <= (*draft)->number &&
            (*draft)->number <= among->items[among->count - 1]->number) {
            VEC_PUSH(build->reader.memory->arena, &found, *draft);
        }
    }
    VEC_SORT(&found, compare_numbers);
    size_t kept = 0;
    VEC_EACH (draft, &found) {
        if (!kept || found.items[kept - 1] != *draft) {
            found.items[kept++] = *draft;
        }
    }
    found.count = kept;
    return found;
}

static void set_current(Build *build, Draft *draft, Tracked *tracked, Piece *value) {
    tracked->current = value;
    if (piece_text(value).data) {
        VEC_PUSH(build->reader.memory->arena, &tracked->history, value->text);
    }
    if (piece_text(value).data && tracked->is_affixed) {
        draft_index_add(build, &build->by_name, value->text, draft);
    }
}

static bool can_track(const Build *build, const Attribute *attribute) {
    const Query *path = attribute->path;
    for (size_t i = 0; path && i < path->steps.count; i++) {
        if (path->steps.items[i].kind != QUERY_KEY) {
            return false;
        }
    }
    return path && path->steps.count && attribute->owner == build->spec->documents;
}

Draft *draft_new(Build *build, const Entity *entity, const Inclusion *inclusion) {
    Arena *arena = build->reader.memory->arena;
    Draft *draft = ARENA_NEW(arena, Draft);
    *draft = (Draft){.entity = entity, .inclusion = inclusion, .number = build->all.count};
    VEC_EACH (transform, &build->unit_spec->transforms) {
        if (can_track(build, transform->target) && !draft_tracked(draft, transform->target)) {
            Tracked tracked = {.attribute = transform->target,
                               .is_affixed = transform->kind != TRANSFORM_SET,
                               .written = read_field(&build->reader, (Field){entity, transform->target})};
            set_current(build, draft, &tracked, tracked.written);
            VEC_PUSH(arena, &draft->tracked, tracked);
        }
    }
    VEC_PUSH(arena, &build->all, draft);
    return draft;
}

Piece *draft_root(Build *build, Draft *draft) {
    if (!draft->root) {
        draft->root = read_entity(&build->reader, draft->entity);
    }
    VEC_EACH (tracked, &draft->tracked) {
        piece_set_at(build->reader.memory, draft->root, tracked->attribute->path, tracked->current);
    }
    return draft->root;
}

void draft_note_change(Build *build, Draft *draft, const Inclusion *layer, const Entity *patch) {
    Arena *arena = build->reader.memory->arena;
    draft->is_altered = true;
    if (patch) {
        VEC_PUSH(arena, &draft->patches, patch);
    }
    VEC_EACH (tracked, &draft->tracked) {
        Piece *value = piece_at(draft->root, tracked->attribute->path);
        if (value == tracked->current) {
            continue;
        }
        set_current(build, draft, tracked, value);
        tracked->patched_in = layer;
        tracked->patched = value;
        tracked->is_set_since = false;
        if (piece_text(value).data) {
            VEC_PUSH(arena, &tracked->forms, (NameForm){.core = value});
        }
    }
}

static void add_affix(Build *build, Draft *draft, Tracked *tracked, Piece *prefix, Piece *suffix) {
    PieceArena *memory = build->reader.memory;
    NameForm form = tracked->forms.count ? tracked->forms.items[tracked->forms.count - 1] : (NameForm){0};
    Piece *name = tracked->current;
    if (prefix) {
        form.prefix = str_concat(memory->arena, prefix->text, form.prefix);
        name = piece_concat(memory, prefix, name);
    }
    if (suffix) {
        form.suffix = str_concat(memory->arena, form.suffix, suffix->text);
        name = piece_concat(memory, name, suffix);
    }
    VEC_PUSH(memory->arena, &tracked->forms, form);
    set_current(build, draft, tracked, name);
}

void draft_transform(Build *build, Draft *draft, const Inclusion *layer) {
    VEC_EACH (tracked, &draft->tracked) {
        Piece *values[] = {[TRANSFORM_SET] = NULL, [TRANSFORM_PREFIX] = NULL, [TRANSFORM_SUFFIX] = NULL};
        VEC_EACH (transform, &layer->spec->transforms) {
            const Field setting = inclusion_setting(layer, transform);
            if (transform->target == tracked->attribute && setting.entity) {
                values[transform->kind] = read_field(&build->reader, setting);
            }
        }
        if (values[TRANSFORM_SET]) {
            set_current(build, draft, tracked, values[TRANSFORM_SET]);
            tracked->is_set_since = true;
        }
        if ((values[TRANSFORM_PREFIX] || values[TRANSFORM_SUFFIX]) && piece_text(tracked->current).data) {
            add_affix(build, draft, tracked, values[TRANSFORM_PREFIX], values[TRANSFORM_SUFFIX]);
        }
    }
}

/* A name stays as it is written, since references to that are rewritten when a patch changes it. */
Piece *draft_finish(Build *build, Draft *draft) {
    VEC_EACH (tracked, &draft->tracked) {
        tracked->current = tracked->patched_in && !tracked->is_affixed ? tracked->patched : tracked->written;
    }
    return draft_root(build, draft);
}

static int compare_positions(const void *left, const void *right) {
    const Entity *first = *(const Entity *const *)left;
    const Entity *second = *(const Entity *const *)right;
    return first->file == second->file && first->node != second->node ? ORDER_OF(first->node, second->node)
                                                                      : entity_compare(first, second);
}

Entities build_entities(Build *build, const Formula *formula, const Entity *self) {
    Entities entities = view_entities(&build->view, NULL, formula, self);
    VEC_SORT(&entities, compare_positions);
    return entities;
}

bool build_test(Build *build, const Formula *condition, const Entity *self) {
    return condition && view_test(&build->view, NULL, condition, self);
}
