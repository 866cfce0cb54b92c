#include "query/unused/unused.h"

#include "links/family.h"
#include "links/helm/given.h"
#include "query/references.h"
#include "query/unused/charts.h"
#include "query/unused/neighbours.h"
#include "query/unused/spelled.h"
#include "query/unused/unlisted.h"
#include "support/path.h"

typedef struct Survey {
    Snapshot *snapshot;
    const UnusedRequest *request;
    Neighbours neighbours;
    Candidates candidates;
} Survey;

static bool is_asked_about(const Survey *survey, Str path) {
    VEC_EACH (wanted, &survey->request->paths) {
        if (path_lies_in(path, *wanted)) {
            return true;
        }
    }
    return !survey->request->paths.count;
}

/* Examples and test data are there to be read, and an archive is known to be unused. */
static bool is_checked(const Survey *survey, Str path, ThingSort sort) {
    const RuleSet *rules = survey->snapshot->model->rules;
    const Str file = sort == THING_FOLDER ? path_join(survey->snapshot->arena, path, STR("-")) : path;
    return is_asked_about(survey, path) && !files_is_quiet(&rules->files, file) &&
           !files_is_archived(&rules->files, file) && !files_sample_folder(&rules->files, file).data &&
           !globs_match(&rules->exclude, file);
}

/* What is unused there is its generator's business. */
static bool is_generated(Snapshot *snapshot, ModelFile *file) {
    enum { HEADER_BYTES = 8192 };
    return str_contains(str_slice(snapshot_text(snapshot, file), 0, HEADER_BYTES), STR("DO NOT EDIT"));
}

/* Whether an alias elsewhere stands for it, or for something in it or around it. */
static bool is_aliased(Snapshot *snapshot, const Thing *thing) {
    const FileSyntax *syntax = snapshot_syntax(snapshot, thing->file);
    for (uint32_t i = 0; syntax->tree.has_alias && i < syntax->tree.node_count; i++) {
        const Node *alias = syntax->nodes[i];
        if (alias->kind != NODE_ALIAS ||
            thing_holds(snapshot, thing, thing->path, (Span){alias->start, alias->end})) {
            continue;
        }
        const Span anchored = {alias->target->start, alias->target->end};
        if (thing_holds(snapshot, thing, thing->path, anchored) ||
            (anchored.start <= thing->span.start && thing->span.end <= anchored.end)) {
            return true;
        }
    }
    return false;
}

/* An override of a value that nothing reads has no effect either, and a schema only describes it. */
static Keeping keeping_by_references(Snapshot *snapshot, const Thing *thing) {
    const References references = thing_references(snapshot, thing);
    Keeping keeping = KEPT_BY_NOTHING;
    VEC_EACH (reference, &references) {
        const Thing *user = &reference->thing;
        const Link *link = reference->rule->link;
        if (link->chart && link->chart->role == CHART_KEY) {
            keeping = key_sets_value(link->chart->layout, user->field.entity) ? keeping : KEPT_BY_PROSE;
        } else if (!thing_holds(snapshot, thing, user->path, user->span)) {
            return KEPT_BY_USE;
        }
    }
    return keeping;
}

static void add_if_unreferenced(Survey *survey, const UnusedSpec *spec, const Thing *thing) {
    Snapshot *snapshot = survey->snapshot;
    const Entity *entity = thing->field.entity;
    if (model_should_stop(snapshot->model)) {
        return;
    }
    const Keeping keeping = keeping_by_references(snapshot, thing);
    if (keeping != KEPT_BY_USE &&
        !(entity && (is_generated(snapshot, thing->file) || is_aliased(snapshot, thing) ||
                     may_have_unseen_reader(&survey->neighbours, spec, entity)))) {
        VEC_PUSH(snapshot->arena, &survey->candidates, (Candidate){*thing, spec, keeping});
    }
}

/* A few files are read by themselves, and a whole repository only as far as it may hold the type. */
static Entities entities_asked_about(const Survey *survey, const EntityType *type) {
    Model *model = survey->snapshot->model;
    if (!survey->request->paths.count) {
        return *model_entities(model, type);
    }
    ModelFiles files = {0};
    VEC_EACH (file, &model->files[HEAD]) {
        if (is_asked_about(survey, (*file)->source->path)) {
            VEC_PUSH(model->arena, &files, *file);
        }
    }
    model_read_files(model, &files);
    Entities entities = {0};
    VEC_EACH (file, &files) {
        entity_add_nested(model->arena, file_entity(*file), type, &entities);
    }
    return entities;
}

static void add_entities(Survey *survey, const ThingSpec *kind, const UnusedSpec *spec) {
    Snapshot *snapshot = survey->snapshot;
    const Entities entities = entities_asked_about(survey, spec->filter.type);
    VEC_EACH (entity, &entities) {
        if (field_thing_spec(snapshot, (Field){*entity, kind->name}) == kind &&
            filter_accepts(snapshot, &spec->filter, *entity) && !chart_may_use(snapshot, *entity) &&
            is_checked(survey, (*entity)->file->source->path, THING_FILE) &&
            !entity_lies_in_fragment(snapshot->linker, *entity, BASE)) {
            const Thing thing = thing_of_field(snapshot, (Field){*entity, kind->name});
            add_if_unreferenced(survey, spec, &thing);
        }
    }
}

static void add_paths(Survey *survey, const UnusedSpec *spec) {
    const Things paths = unlisted_paths(survey->snapshot, spec);
    VEC_EACH (path, &paths) {
        if (is_checked(survey, path->path, path->sort)) {
            add_if_unreferenced(survey, spec, path);
        }
    }
}

static int compare_candidates(const void *left, const void *right) {
    return thing_compare(&((const Candidate *)left)->thing, &((const Candidate *)right)->thing);
}

/* A folder sorts before what it holds, but not always next to it: "a-b" comes between "a" and "a/b". */
static bool lies_in_listed(Snapshot *snapshot, const UnusedThings *unused, const Map *paths,
                           const Thing *thing) {
    for (Str path = thing->path; path.length; path = path_folder(path)) {
        if (map_get(paths, path)) {
            return true;
        }
    }
    const Thing *last = unused->listed.count ? &unused->listed.items[unused->listed.count - 1].thing : NULL;
    return last && thing_holds(snapshot, last, thing->path, thing->span);
}

static UnusedThings outermost(Snapshot *snapshot, const Candidates *candidates, Keeping most) {
    UnusedThings unused = {0};
    Map paths = {0};
    VEC_EACH (candidate, candidates) {
        if (candidate->keeping <= most && !lies_in_listed(snapshot, &unused, &paths, &candidate->thing)) {
            VEC_PUSH(snapshot->arena, &unused.listed, (Unused){candidate->thing, candidate->spec->reason});
            if (candidate->thing.sort != THING_FIELD) {
                map_add(snapshot->arena, &paths, candidate->thing.path);
            }
        }
    }
    return unused;
}

static size_t count_only_documented(const UnusedThings *with, const UnusedThings *without) {
    size_t count = 0;
    size_t next = 0;
    VEC_EACH (item, &with->listed) {
        while (next < without->listed.count &&
               thing_compare(&without->listed.items[next].thing, &item->thing) < 0) {
            next++;
        }
        count += next == without->listed.count ||
                 thing_compare(&without->listed.items[next].thing, &item->thing) != 0;
    }
    return count;
}

UnusedThings things_unused(Snapshot *snapshot, const UnusedRequest *request) {
    Survey survey = {snapshot, request, {.snapshot = snapshot}, {0}};
    VEC_EACH (kind, &snapshot->model->rules->things) {
        VEC_EACH (spec, &kind->unused) {
            if (spec->listed_by) {
                add_paths(&survey, spec);
            } else {
                add_entities(&survey, kind, spec);
            }
        }
    }
    if (model_should_stop(snapshot->model)) {
        return (UnusedThings){0};
    }
    VEC_SORT(&survey.candidates, compare_candidates);
    keep_spelled(snapshot, &survey.candidates);
    const UnusedThings all = outermost(snapshot, &survey.candidates, KEPT_BY_PROSE);
    if (request->skips_prose) {
        return all;
    }
    UnusedThings unmentioned = outermost(snapshot, &survey.candidates, KEPT_BY_NOTHING);
    unmentioned.documented = count_only_documented(&all, &unmentioned);
    return unmentioned;
}
