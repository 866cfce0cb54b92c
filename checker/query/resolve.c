#include "query/resolve.h"

#include <ctype.h>

#include "links/units.h"
#include "model/folders.h"
#include "query/references.h"
#include "support/path.h"
#include "support/text.h"

static const char *printable(const Snapshot *snapshot, Str text) {
    return text_printable(snapshot->arena, text).data;
}

static Resolution nothing(Str problem) {
    return (Resolution){.outcome = RESOLVED_NOTHING, .problem = problem};
}

static Resolution one_or_several(Things things, Resolved several, Str problem) {
    return things.count == 1 ? (Resolution){RESOLVED_ONE, things, STR_NONE}
                             : (Resolution){several, things, problem};
}

/* A byte-order mark takes no column. */
static size_t mark_length(Str text) {
    const Str mark = STR("\xEF\xBB\xBF");
    return str_starts(text, mark) ? mark.length : 0;
}

static bool find_line(Str text, uint32_t number, Span *line) {
    size_t start = mark_length(text);
    for (uint32_t i = 1; i < number && start < text.length; i++) {
        start = text_next_line(text, start);
    }
    *line = (Span){start, text_next_line(text, start)};
    return start < text.length;
}

/* SIZE_MAX past the end of the line. */
static size_t offset_of_column(Str text, Span line, uint32_t column) {
    const size_t end = text_line_end(text, line.start);
    size_t offset = line.start;
    for (uint32_t i = 1; i < column && offset <= end; i++) {
        const size_t size = utf8_decode(text, offset, &(uint32_t){0});
        offset += size ? size : 1;
    }
    return offset <= end ? offset : SIZE_MAX;
}

static Things things_at_place(Snapshot *snapshot, ModelFile *file, Span line, uint32_t column,
                              Wanted wanted) {
    if (!column) {
        return things_on_line(snapshot, file, line, wanted);
    }
    const size_t offset = offset_of_column(snapshot_text(snapshot, file), line, column);
    Things things = {ARENA_NEW(snapshot->arena, Thing), 0, 1};
    things.count = offset != SIZE_MAX && thing_at(snapshot, file, offset, wanted, things.items);
    return things;
}

static Str missing_file(const Snapshot *snapshot, Str typed) {
    return str_format(snapshot->arena, "%s: the repository has no such file", printable(snapshot, typed));
}

Resolution resolve_place(Snapshot *snapshot, Str text, Wanted wanted) {
    Arena *arena = snapshot->arena;
    const char *shown = printable(snapshot, text);
    const char *noun = wanted == WANT_NAME ? "name" : "value";
    TypedPlace place;
    if (!place_parse(text, &place)) {
        return nothing(str_format(arena, "'%s' is no place; write FILE:LINE or FILE:LINE:COLUMN", shown));
    }
    ModelFile *file = snapshot_file(snapshot, snapshot_path(snapshot, place.file));
    if (!file) {
        return nothing(missing_file(snapshot, place.file));
    }
    const Str content = snapshot_text(snapshot, file);
    Span line;
    if (!find_line(content, place.line, &line)) {
        return nothing(
            str_format(arena, "%s: %s", shown,
                       content.data ? "the file has no such line" : "the file cannot be read as text"));
    }
    const Things things = things_at_place(snapshot, file, line, place.column, wanted);
    return things.count ? one_or_several(
                              things, RESOLVED_AMBIGUOUS,
                              str_format(arena, "%s has several %ss; choose one by its column:", shown, noun))
                        : nothing(str_format(arena, "%s: there is no %s here", shown, noun));
}

static Things definitions_of_all(Snapshot *snapshot, const Things *things) {
    Things all = {0};
    VEC_EACH (thing, things) {
        const Things definitions = thing_definitions(snapshot, thing);
        VEC_EACH (definition, &definitions) {
            VEC_PUSH(snapshot->arena, &all, *definition);
        }
    }
    things_normalize(snapshot->arena, &all);
    return all;
}

typedef bool ThingTest(Snapshot *snapshot, const Thing *thing, Str text);

static Things those_that(Snapshot *snapshot, const Things *things, ThingTest *test, Str text) {
    Things kept = {0};
    VEC_EACH (thing, things) {
        if (test(snapshot, thing, text)) {
            VEC_PUSH(snapshot->arena, &kept, *thing);
        }
    }
    return kept;
}

static bool lies_in(Snapshot *snapshot, const Thing *thing, Str path) {
    (void)snapshot;
    return path.data && path_lies_in(thing->path, path);
}

/* As a base is by an overlay. */
static bool is_deployed_from(Snapshot *snapshot, const Thing *thing, Str path) {
    if (!path.data || !thing->field.entity) {
        return false;
    }
    VEC_EACH (inclusion, entity_inclusions(snapshot->linker, thing->field.entity, BASE)) {
        for (const Inclusion *layer = *inclusion; layer; layer = layer->outer) {
            if (path_lies_in(layer->layer->file->source->path, path)) {
                return true;
            }
        }
    }
    return false;
}

/* Without a text, whether none is known of it. */
static bool has_namespace(Snapshot *snapshot, const Thing *thing, Str namespace) {
    const StrList namespaces = thing_namespaces(snapshot, thing);
    return namespace.data ? str_list_contains(&namespaces, namespace)
                          : !namespaces.count && thing->spec && thing->spec->namespace;
}

static bool is_major(Snapshot *snapshot, const Thing *thing, Str unused) {
    (void)snapshot;
    (void)unused;
    return !thing->spec || !thing->spec->is_minor;
}

static bool is_current(Snapshot *snapshot, const Thing *thing, Str unused) {
    (void)unused;
    return !thing->spec ||
           !(thing->file->is_archived || files_is_quiet(&snapshot->model->rules->files, thing->path));
}

static Things preferring(Snapshot *snapshot, Things things, ThingTest *test) {
    const Things preferred = those_that(snapshot, &things, test, STR_NONE);
    return preferred.count ? preferred : things;
}

static Things narrowed(Snapshot *snapshot, Things things, const ThingRequest *request) {
    if (request->in.data) {
        const Str path = snapshot_path(snapshot, request->in);
        const Things inside = those_that(snapshot, &things, lies_in, path);
        things = inside.count ? inside : those_that(snapshot, &things, is_deployed_from, path);
    }
    if (request->namespace.data) {
        const Things inside = those_that(snapshot, &things, has_namespace, request->namespace);
        things = inside.count ? inside : those_that(snapshot, &things, has_namespace, STR_NONE);
    }
    return things;
}

static Resolution only_elsewhere(Snapshot *snapshot, Things things, const ThingRequest *request) {
    Buf problem = {.arena = snapshot->arena};
    buf_format(&problem, "there is no '%s'", printable(snapshot, request->text));
    if (request->in.data) {
        buf_format(&problem, " in %s", printable(snapshot, request->in));
    }
    if (request->namespace.data) {
        buf_format(&problem, " in the namespace '%s'", printable(snapshot, request->namespace));
    }
    buf_text(&problem, "; elsewhere there is:");
    return (Resolution){RESOLVED_NOTHING, things, buf_str(&problem)};
}

static Resolution resolve_from_place(Snapshot *snapshot, const ThingRequest *request) {
    const Resolution written = resolve_place(snapshot, request->text, WANT_NAME);
    const Things all = definitions_of_all(snapshot, &written.things);
    if (written.outcome != RESOLVED_ONE && all.count != 1) {
        return written;
    }
    const Things chosen = narrowed(snapshot, all, request);
    return chosen.count
               ? one_or_several(
                     chosen, RESOLVED_PER_UNIT,
                     str_format(snapshot->arena,
                                "%s names several definitions; choose one by its place, or with --in:",
                                printable(snapshot, request->text)))
               : only_elsewhere(snapshot, all, request);
}

typedef struct TypedName {
    Str kind, name;
} TypedName;

static TypedName split_kind(Str text) {
    const size_t slash = str_find(text, STR("/"), 0);
    return slash == STR_NOT_FOUND ? (TypedName){STR_NONE, text}
                                  : (TypedName){str_slice(text, 0, slash), str_skip(text, slash + 1)};
}

/* The name of a job may hold a slash. */
static Things things_called(Snapshot *snapshot, const ThingRequest *request) {
    const TypedName typed = split_kind(request->text);
    const Str folder = request->in.data ? snapshot_path(snapshot, request->in) : STR_NONE;
    Things things =
        folder.length ? things_named_below(snapshot, folder, typed.kind, typed.name) : (Things){0};
    things = things.count ? things : things_named(snapshot, typed.kind, typed.name);
    return things.count || !typed.kind.data ? things : things_named(snapshot, STR_NONE, request->text);
}

static void add_path(Snapshot *snapshot, Str typed, Things *things) {
    const Str path = snapshot_path(snapshot, typed);
    ModelFile *file = snapshot_file(snapshot, path);
    if (file) {
        VEC_PUSH(snapshot->arena, things, thing_of_file(file));
    } else if (path.length && files_below(snapshot->model, path, HEAD).count) {
        VEC_PUSH(snapshot->arena, things, thing_of_folder(path));
    }
}

static Things nearest_of(Snapshot *snapshot, const Things *things, Str name) {
    Suggestion suggestion = {.wanted = name};
    VEC_EACH (thing, things) {
        suggestion_offer(&suggestion, thing->name);
    }
    Things nearest = {0};
    VEC_EACH (thing, things) {
        const bool ends_path = thing->spec && thing->spec->is_dotted && str_equal(thing->text, name);
        if (ends_path ||
            (str_equal(thing->name, suggestion.best) && suggestion.distance <= 1 + name.length / 2)) {
            VEC_PUSH(snapshot->arena, &nearest, *thing);
        }
    }
    return nearest;
}

static Resolution near_misses(Snapshot *snapshot, Str text) {
    const TypedName typed = split_kind(text);
    const Str path = snapshot_path(snapshot, text);
    const Things users = things_referring_to(snapshot, typed.kind, typed.name);
    if (users.count) {
        return (Resolution){RESOLVED_NOTHING, users,
                            str_format(snapshot->arena, "nothing here defines '%s', which is named at:",
                                       printable(snapshot, text))};
    }
    Things near = things_named(snapshot, STR_NONE, typed.name);
    if (!near.count) {
        const Things of_kind = things_of_kind(snapshot, typed.kind, STR_NONE);
        const bool is_path = !of_kind.count && path.length;
        const Things rivals = is_path ? things_in_folder(snapshot, path_folder(path)) : of_kind;
        near = nearest_of(snapshot, &rivals, is_path ? path : typed.name);
    }
    near = preferring(snapshot, definitions_of_all(snapshot, &near), is_major);
    return (Resolution){RESOLVED_NOTHING, near,
                        str_format(snapshot->arena, "nothing here is called '%s'%s",
                                   printable(snapshot, text), near.count ? "; the nearest is:" : "")};
}

Resolution resolve_thing(Snapshot *snapshot, const ThingRequest *request) {
    TypedPlace place;
    const bool is_place = place_parse(request->text, &place);
    if (is_place && snapshot_file(snapshot, snapshot_path(snapshot, place.file))) {
        return resolve_from_place(snapshot, request);
    }
    Things all = {0};
    add_path(snapshot, request->text, &all);
    // Folders are often named for a kind, in the plural: charts/cart is that folder, and chart/cart its name.
    if (!all.count || !str_ends(split_kind(request->text).kind, STR("s"))) {
        all = things_called(snapshot, request);
        add_path(snapshot, request->text, &all);
    }
    if (!all.count) {
        return is_place ? nothing(missing_file(snapshot, place.file)) : near_misses(snapshot, request->text);
    }
    const Things inside = narrowed(snapshot, all, request);
    if (!inside.count) {
        return only_elsewhere(snapshot, all, request);
    }
    const Things chosen = preferring(snapshot, preferring(snapshot, inside, is_current), is_major);
    return one_or_several(
        definitions_of_all(snapshot, &chosen), RESOLVED_AMBIGUOUS,
        str_format(snapshot->arena,
                   "several things are called '%s'; choose one by its kind or place, or with --in or -n:",
                   printable(snapshot, request->text)));
}

Str thing_place(Snapshot *snapshot, const Thing *thing) {
    const char *path = printable(snapshot, thing->path);
    if (thing->sort == THING_FILE || thing->sort == THING_FOLDER) {
        return str_format(snapshot->arena, "%s%s", path, thing->sort == THING_FOLDER ? "/" : "");
    }
    const Str text = snapshot_text(snapshot, thing->file);
    const size_t skipped = thing->span.start ? mark_length(text) : 0;
    const TextPosition position = text_position(str_skip(text, skipped), thing->span.start - skipped);
    return str_format(snapshot->arena, "%s:%u:%u", path, position.line, position.column);
}

/* Only what has a kind is named, since any other text may be a secret. */
static Str candidate_line(Snapshot *snapshot, const Thing *thing) {
    Buf line = {.arena = snapshot->arena};
    buf_format(&line, "\n  %s", thing_place(snapshot, thing).data);
    if (thing->spec) {
        const StrList namespaces = thing_namespaces(snapshot, thing);
        buf_format(&line, "  %s/%s", printable(snapshot, str_convert(snapshot->arena, thing->kind, tolower)),
                   printable(snapshot, thing->name));
        if (namespaces.count == 1) {
            buf_format(&line, " -n %s", printable(snapshot, namespaces.items[0]));
        }
    }
    return buf_str(&line);
}

bool resolution_fail(Snapshot *snapshot, const Resolution *resolution, Error *error) {
    enum { ROOM_FOR_COUNT = 40 };
    Buf message = {.arena = snapshot->arena};
    buf_add(&message, resolution->problem);
    for (size_t i = 0; i < resolution->things.count; i++) {
        const Str line = candidate_line(snapshot, &resolution->things.items[i]);
        if (message.length + line.length + ROOM_FOR_COUNT > ERROR_CAPACITY) {
            buf_format(&message, "\n  and %zu more", resolution->things.count - i);
            break;
        }
        buf_add(&message, line);
    }
    return FAIL(error, "%s", message.data);
}
