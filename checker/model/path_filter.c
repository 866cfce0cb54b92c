#include "model/path_filter.h"

#include "support/path.h"

/* Past this many, looking for each name costs more than it saves. */
enum { MOST_LOST_NAMES = 64 };

static bool infers_path(const Link *link) {
    return link->is_inferred && link->path.attribute;
}

static void keep_unsifted(Sifting *by_type, const EntityType *type) {
    by_type[type->id] = SIFTING_NONE;
    VEC_EACH (ancestor, &type->class.ancestors) {
        by_type[type_of_class(*ancestor)->id] = SIFTING_NONE;
    }
}

static void choose_types(const RuleSet *rules, Sifting *by_type) {
    VEC_EACH (rule, &rules->rules) {
        const Link *link = (*rule)->link;
        if (link && infers_path(link) && link->from->pack.length &&
            by_type[link->from->id] != SIFTING_UNCHANGED) {
            by_type[link->from->id] = link->on_redirected == POLICY_IGNORE ? SIFTING_ALL : SIFTING_UNCHANGED;
        }
    }
    VEC_EACH (rule, &rules->rules) {
        const Link *link = (*rule)->link;
        if ((*rule)->context && !(link && infers_path(link))) {
            keep_unsifted(by_type, (*rule)->context);
        }
        if (link) {
            keep_unsifted(by_type, link->to);
        }
    }
}

/* A path from an unchanged file passes through the outermost folder that is gone, if one is. */
static Str outermost_lost(const ChangeSet *set, Arena *arena, Str path) {
    while (path_folder(path).length && !source_has_folder(&set->files[HEAD], arena, path_folder(path))) {
        path = path_folder(path);
    }
    return path;
}

static void add_name(Arena *arena, StrList *names, Str name) {
    if (name.length && names->count <= MOST_LOST_NAMES && !str_list_contains(names, name)) {
        VEC_PUSH(arena, names, name);
    }
}

/* As kustomization.yaml stands for its folder. */
static bool stands_for_folder(const RuleSet *rules, Str name) {
    VEC_EACH (rule, &rules->rules) {
        const Link *link = (*rule)->link;
        if (link && infers_path(link) && str_list_contains(&link->path.entries, name)) {
            return true;
        }
    }
    return false;
}

static StrList lost_names(Arena *arena, const RuleSet *rules, const ChangeSet *set) {
    StrList names = {0};
    VEC_EACH (item, &set->files[BASE]) {
        const SourceFile *file = *item;
        if (source_is_shared(file) || (file->counterpart && str_equal(file->path, file->counterpart->path))) {
            continue;
        }
        add_name(arena, &names, path_name(outermost_lost(set, arena, file->path)));
        if (stands_for_folder(rules, path_name(file->path))) {
            add_name(arena, &names, path_name(path_folder(file->path)));
        }
    }
    return names;
}

const PathFilter *path_filter_new(Arena *arena, const RuleSet *rules, const ChangeSet *set) {
    Sifting *by_type = ARENA_ARRAY(arena, Sifting, rules->types.count);
    PathFilter *path_filter = ARENA_NEW(arena, PathFilter);
    *path_filter = (PathFilter){by_type, lost_names(arena, rules, set)};
    if (set->files[BASE].count && !set->reads_everything &&
        path_filter->lost_names.count <= MOST_LOST_NAMES) {
        choose_types(rules, by_type);
    }
    return path_filter;
}

bool path_filter_admits_type(const PathFilter *path_filter, const EntityType *type, const ModelFile *file) {
    const Sifting sifting = path_filter ? path_filter->by_type[type->id] : SIFTING_NONE;
    return sifting == SIFTING_NONE || path_filter->lost_names.count ||
           (sifting == SIFTING_UNCHANGED && !source_is_shared(file->source));
}

/* A changed file keeps them all: it may have moved itself, and verification must see the paths that it
 * edited. */
bool path_filter_admits_text(const PathFilter *path_filter, const EntityType *type, const ModelFile *file,
                             Str text) {
    if (!path_filter || path_filter->by_type[type->id] == SIFTING_NONE || !source_is_shared(file->source) ||
        !text.data) {
        return true;
    }
    VEC_EACH (name, &path_filter->lost_names) {
        if (str_contains(text, *name)) {
            return true;
        }
    }
    return false;
}
