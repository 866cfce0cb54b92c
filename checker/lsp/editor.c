#include "lsp/editor.h"

#include "lsp/uri.h"

Abilities abilities_of(json_t *params) {
    json_t *capabilities = rpc_get(params, "capabilities");
    json_t *edits = rpc_get(capabilities, "workspace.workspaceEdit");
    json_t *text = rpc_get(capabilities, "textDocument");
    const bool has_versioned_edits = json_is_true(rpc_get(edits, "documentChanges"));
    const bool renames_files = rpc_lists(rpc_get(edits, "resourceOperations"), "rename");
    return (Abilities){
        .columns = rpc_lists(rpc_get(capabilities, "general.positionEncodings"), "utf-8") ? COLUMNS_UTF8
                                                                                          : COLUMNS_UTF16,
        .has_versioned_edits = has_versioned_edits || renames_files,
        .renames_files = renames_files,
        .confirms_edits = (has_versioned_edits || renames_files) &&
                          json_is_object(rpc_get(edits, "changeAnnotationSupport")),
        .confirms_whole_files = str_is(rpc_text(rpc_get(params, "clientInfo.name")), "Neovim"),
        .shows_related = json_is_true(rpc_get(text, "publishDiagnostics.relatedInformation")),
        .fades_unused = json_is_object(rpc_get(text, "publishDiagnostics.tagSupport")),
        .shows_markdown = rpc_lists(rpc_get(text, "hover.contentFormat"), "markdown"),
        .takes_code_actions = json_is_object(rpc_get(text, "codeAction.codeActionLiteralSupport")),
        .prepares_renames = json_is_true(rpc_get(text, "rename.prepareSupport")),
    };
}

void editor_tell(const Editor *editor, Urgency urgency, Str text) {
    Arena scratch = {0};
    rpc_notify(editor->output, "window/showMessage",
               json_pack("{si so}", "type", (int)urgency, "message",
                         rpc_string(str_concat(&scratch, STR("knockon: "), text))));
    arena_free(&scratch);
}

Str editor_uri(const Editor *editor, Arena *arena, const Workspace *workspace, Str path) {
    const Buffer *buffer = buffers_find(&editor->buffers, workspace, path);
    return buffer ? buffer->uri
                  : uri_from_path(arena,
                                  str_format(arena, "%s/%.*s", workspace->shown_root.data, STR_ARG(path)));
}

bool editor_may_read(const Editor *editor, WorkspacePath place) {
    return place.workspace->has_own_readers || files_reader(&editor->packs->files, place.path);
}

json_t *call_lacks(Call *call, const char *parameter) {
    call->code = RPC_INVALID_PARAMS;
    error_set(&call->error, "the parameter '%s' is missing or has the wrong type", parameter);
    return NULL;
}

WorkspacePath call_locate(Call *call, json_t *object, const char *member) {
    const Str uri = rpc_text(rpc_get(object, member));
    if (!uri.data) {
        call_lacks(call, member);
        return (WorkspacePath){0};
    }
    return workspaces_locate(&call->editor->workspaces, call->arena, uri);
}
