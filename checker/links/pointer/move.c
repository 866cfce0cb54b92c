#include "links/pointer/move.h"

#include "links/path_moves.h"
#include "links/paths.h"
#include "links/pointer/legs.h"
#include "links/pointer/replay.h"
#include "links/pointer/steps.h"
#include "model/relocation.h"
#include "proof/weigh.h"
#include "support/path.h"

static Walk walk_in_file(Linker *linker, const Link *link, const Legs *legs, const Entity *file) {
    Outline *outline = &pointer_cache(linker)->outline;
    return pointer_walk(outline, link, legs, outline_roots(outline, file));
}

static bool is_found_after_move(Linker *linker, const Link *link, const Entity *source, const Entity *file) {
    Outline *outline = &pointer_cache(linker)->outline;
    Legs old = {0};
    Legs now = {0};
    if (!pointer_legs(&(View){.linker = linker, .revision = BASE}, link, entity_counterpart(source), &old) ||
        !pointer_legs(&(View){.linker = linker, .revision = HEAD}, link, source, &now)) {
        return true;
    }
    const Walk before = walk_in_file(linker, link, &old, entity_counterpart(file));
    const Walk after = walk_in_file(linker, link, &now, file);
    if (!before.resolves || after.resolves || after.is_unknown) {
        return true;
    }
    Branch *root = outline_roots(outline, file).items[0];
    return old.count == now.count &&
           !pointer_replay(outline, link->pointer, &old, &now, before.ends.items[0], root).is_lost;
}

static Str written_path(const Link *link, const Entity *source) {
    return field_text((Field){source, link->pointer->file->path.attribute});
}

/* Whether the reference, or else the first of its file that could, starts with "./". */
static bool prefers_dot(const Link *link, const Entity *source) {
    Str path = written_path(link, source);
    for (size_t i = 0; i < source->file->entities.count && (!path.data || str_starts(path, STR("../")));
         i++) {
        const Entity *other = source->file->entities.items[i];
        path = other->type == source->type ? written_path(link, other) : path;
    }
    return str_starts(path, STR("./"));
}

static void add_path(Buf *out, const Link *link, const Entity *source, const Entity *file) {
    if (file->file != source->file) {
        const Str way = path_relative(out->arena, entity_folder(source), file->file->source->path);
        buf_text(out, prefers_dot(link, source) && !str_starts(way, STR("../")) ? "./" : "");
        buf_add(out, way);
    }
}

static Str reference_to(Arena *arena, const Link *link, const Entity *source, const Legs *legs,
                        const Relocation *relocation) {
    const Str pointer = field_text((Field){source, link->pointer->attribute});
    const Str rest = str_skip(pointer, legs->items[relocation->depth - 1].step.part.end);
    const Branches way = branch_way(arena, relocation->branch);
    Buf out = {.arena = arena};
    add_path(&out, link, source, relocation->branch->root);
    buf_text(&out, way.count || rest.length ? "#" : "");
    VEC_EACH (branch, &way) {
        buf_char(&out, '/');
        buf_add(&out, legs->items[0].step.spell(arena, spot_key_text(&(*branch)->spot)));
    }
    buf_add(&out, rest);
    return buf_str(&out);
}

static Move move_of_target(Linker *linker, const Link *link, const Entity *source, const Legs *legs,
                           Branch *end) {
    PointerCache *cache = pointer_cache(linker);
    Relocations *relocations = MAP_ENSURE(linker->arena, &cache->relocations, KEY_OF(link), Relocations);
    relocations->outline = &cache->outline;
    relocations->spec = link->pointer;
    const Branches way = branch_way(linker->arena, end);
    const Relocation found = relocation_of(relocations, &way);
    if (!found.branch) {
        return (Move){0};
    }
    const Legs rest = {legs->items + found.depth, legs->count - found.depth, 0};
    Branch *start = found.branch;
    if (!pointer_walk(&cache->outline, link, &rest, (Branches){&start, 1, 1}).resolves) {
        return (Move){0};
    }
    return (Move){.file = found.branch->root,
                  .reference = reference_to(linker->arena, link, source, legs, &found),
                  .cause = branch_stand_in(&cache->outline, link->pointer, way.items[found.depth - 1]),
                  .is_sure = found.is_sure};
}

/* A piece that is pasted into its description keeps "#" for that description. One that the description names
 * with a pointer is read as a document of its own. */
static bool is_pointed_into(Linker *linker, const Link *link, const Entity *file, const Entity *from) {
    const void *const key[] = {link, file, from};
    Map *known = &pointer_cache(linker)->pointed_into;
    bool *answer = map_get(known, KEY_OF(key));
    if (answer) {
        return *answer;
    }
    answer = MAP_ENSURE(linker->arena, known, KEY_OF(key), bool);
    Entities sources = {0};
    entity_add_nested(linker->arena, from, link->from, &sources);
    for (size_t i = 0; !*answer && i < sources.count; i++) {
        const Entities targets =
            view_targets(&(View){.linker = linker, .revision = HEAD}, link, sources.items[i]);
        *answer = entities_contain(&targets, file);
    }
    return *answer;
}

static Move move_of_source(Linker *linker, const Link *link, const Entity *source, const Entity *old_file) {
    const Entity *file = entity_counterpart(old_file);
    const bool has_moved = !entity_counterpart(source) ||
                           entity_counterpart(source)->file->source->counterpart != source->file->source;
    if (!has_moved || !(written_path(link, source).data ||
                        is_pointed_into(linker, link, file_entity(source->file), file))) {
        return (Move){0};
    }
    Buf reference = {.arena = linker->arena};
    add_path(&reference, link, source, file);
    buf_add(&reference, field_text((Field){source, link->pointer->attribute}));
    return (Move){.file = file, .reference = buf_str(&reference), .is_sure = true};
}

static bool write_the_same(const Link *link, const Entity *left, const Entity *right) {
    return str_equal(written_path(link, left), written_path(link, right)) &&
           fields_agree((Field){left, link->pointer->attribute}, (Field){right, link->pointer->attribute});
}

/* Equal references cannot be told apart, so a new one may be any that the change took out of one file. */
static const Entity *predecessor_of(Linker *linker, const Link *link, const Entity *source) {
    if (entity_counterpart(source)) {
        return entity_counterpart(source) && write_the_same(link, source, entity_counterpart(source))
                   ? entity_counterpart(source)
                   : NULL;
    }
    const Entity *found = NULL;
    VEC_EACH (item, &linker->model->changed[BASE]) {
        const Entity *old = *item;
        if (old->type != source->type || entity_counterpart(old) || !write_the_same(link, source, old)) {
            continue;
        }
        if (found && found->file != old->file) {
            return NULL;
        }
        found = old;
    }
    return found;
}

/* Where "#/components/schemas/Pet" is allowed to dangle, it may mean whatever file has a Pet. */
static bool may_be_pasted(View *base, const Link *link, const Entity *source) {
    if (!link->optional || !view_test(base, link->rule, link->optional, source)) {
        return false;
    }
    const Entities referrers = view_referrers(base, link, file_entity(source->file));
    VEC_EACH (referrer, &referrers) {
        if ((*referrer)->file != source->file) {
            return false;
        }
    }
    return true;
}

Move pointer_move(Linker *linker, const Link *link, const Entity *source) {
    View base = {.linker = linker, .revision = BASE};
    const Entity *old = predecessor_of(linker, link, source);
    const Entities files = old ? view_targets(&base, link, old) : (Entities){0};
    Legs legs = {0};
    if (files.count != 1 || !pointer_legs(&base, link, old, &legs) || may_be_pasted(&base, link, old)) {
        return (Move){0};
    }
    const Entity *file = files.items[0];
    const Entity *kept = entity_counterpart(file);
    const bool has_stayed = kept && str_equal(kept->file->source->path, file->file->source->path) &&
                            walk_in_file(linker, link, &legs, kept).resolves;
    const Walk before = walk_in_file(linker, link, &legs, file);
    Move move = has_stayed ? move_of_source(linker, link, source, file)
                           : move_of_target(linker, link, source, &legs, before.ends.items[0]);
    move.predecessor = old;
    return move;
}

/* Where the file's move is in doubt, as after a split, what the pointer named tells more than the file does.
 */
static bool finds_own_way(Linker *linker, const Link *link, const Entity *source, const Entity *file) {
    return !identity_is_sure(
               path_link_move_signs(linker, link->pointer->file, source, entity_counterpart(file))) &&
           pointer_move(linker, link, source).is_sure;
}

bool pointers_follow_file(Linker *linker, const Link *path, const Entity *source, const Entity *file) {
    VEC_EACH (rule, &linker->model->rules->rules) {
        const Link *link = (*rule)->link;
        if (!link || !link->pointer || link->pointer->file != path || !entity_counterpart(source) ||
            !entity_counterpart(file)) {
            continue;
        }
        if (!is_found_after_move(linker, link, source, file) || finds_own_way(linker, link, source, file)) {
            return false;
        }
    }
    return true;
}
