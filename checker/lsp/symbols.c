#include "lsp/symbols.h"

#include "lsp/cursor.h"
#include "support/path.h"

/* Editors ask again as the query grows. */
enum { MOST_SYMBOLS = 1000 };
enum { SYMBOL_OBJECT = 19, SYMBOL_KEY = 20 };

typedef struct Seeking {
    Str query;
    json_t *symbols;
} Seeking;

static Things things_matching(Snapshot *snapshot, Str query) {
    const size_t slash = str_find(query, STR("/"), 0);
    const Things of_kind =
        slash != STR_NOT_FOUND && slash > 0
            ? things_of_kind(snapshot, str_slice(query, 0, slash), str_skip(query, slash + 1))
            : (Things){0};
    return of_kind.count ? of_kind : things_of_kind(snapshot, STR_NONE, query);
}

/* Editors filter by the name once more, so it holds the kind. */
static void seek(BufferChange *change, void *context) {
    const Seeking *seeking = context;
    Snapshot *snapshot = change_snapshot(change);
    const Things things = snapshot ? things_matching(snapshot, seeking->query) : (Things){0};
    for (size_t i = 0;
         !change->error->failed && i < things.count && json_array_size(seeking->symbols) < MOST_SYMBOLS;
         i++) {
        const Thing *thing = &things.items[i];
        const Str name = str_format(change->arena, "%.*s/%.*s", STR_ARG(thing->kind), STR_ARG(thing->name));
        json_array_append_new(seeking->symbols,
                              json_pack("{so si so so}", "name",
                                        rpc_string(text_printable(change->arena, name)), "kind",
                                        thing->spec && thing->spec->is_dotted ? SYMBOL_KEY : SYMBOL_OBJECT,
                                        "location", thing_location(change, snapshot, thing), "containerName",
                                        rpc_string(path_folder(thing->path))));
    }
}

/* A folder outside git lists the files of the repositories in it too. */
static bool is_listed_with_folder(const Workspaces *workspaces, const Workspace *inner) {
    VEC_EACH (outer, &workspaces->all) {
        if (*outer != inner && !(*outer)->has_git && path_lies_in(inner->root, (*outer)->root)) {
            return true;
        }
    }
    return false;
}

json_t *answer_symbols(Call *call) {
    const Str query = rpc_text(rpc_get(call->params, "query"));
    if (!query.data) {
        return call_lacks(call, "query");
    }
    Seeking seeking = {query, json_array()};
    const Workspaces *workspaces = &call->editor->workspaces;
    for (size_t i = 0; i < workspaces->all.count && !call->error.failed; i++) {
        Workspace *workspace = workspaces->all.items[i];
        if (!is_listed_with_folder(workspaces, workspace)) {
            buffer_change_run(call->editor, workspace, call->arena, seek, &seeking, &call->error);
        }
    }
    return seeking.symbols;
}
