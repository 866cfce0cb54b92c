#include "lsp/buffers.h"

#include "lsp/mapper.h"
#include "lsp/rpc.h"

Buffer *buffers_open(Buffers *buffers, Str uri, WorkspacePath place) {
    Buffer *earlier = buffers_find(buffers, place.workspace, place.path);
    if (earlier) {
        buffers_close(buffers, earlier);
    }
    Arena arena = {0};
    Buffer *buffer = ARENA_NEW(&arena, Buffer);
    buffer->uri = str_copy(&arena, uri);
    buffer->place = (WorkspacePath){place.workspace, str_copy(&arena, place.path)};
    buffer->arena = arena;
    buffer->next = buffers->first;
    buffers->first = buffer;
    return buffer;
}

void buffers_close(Buffers *buffers, Buffer *buffer) {
    Buffer **link = &buffers->first;
    while (*link != buffer) {
        link = &(*link)->next;
    }
    *link = buffer->next;
    json_t *const held[] = {buffer->text, buffer->good, buffer->checked, buffer->problem, buffer->unused};
    for (size_t i = 0; i < COUNT_OF(held); i++) {
        json_decref(held[i]);
    }
    Arena arena = buffer->arena;
    arena_free(&arena);
}

Buffer *buffers_find(const Buffers *buffers, const Workspace *workspace, Str path) {
    Buffer *buffer = buffers->first;
    while (buffer && !(buffer->place.workspace == workspace && str_equal(buffer->place.path, path))) {
        buffer = buffer->next;
    }
    return buffer;
}

Buffer *buffers_find_uri(const Buffers *buffers, Str uri) {
    Buffer *buffer = buffers->first;
    while (buffer && !str_equal(buffer->uri, uri)) {
        buffer = buffer->next;
    }
    return buffer;
}

/* An alias without its anchor is left to the check, which can tell that the anchor was renamed. */
Str syntax_problem(Arena *arena, const FileRules *rules, Str path, Str bytes, TextPosition *position) {
    const Reader *reader = files_reader_of(rules, matcher_new(arena), path, encoding_repair(arena, bytes));
    Tree tree;
    if (!reader || reader->parse(arena, bytes, &tree) || tree.lacks_anchor) {
        return STR_NONE;
    }
    const Str text = text_without_mark(tree.text);
    const size_t mark = tree.text.length - text.length;
    *position = text_position(text, tree.problem_offset > mark ? tree.problem_offset - mark : 0);
    return tree.problem;
}

void buffer_set_text(Buffer *buffer, const FileRules *rules, json_t *text) {
    Arena scratch = {0};
    const Str problem =
        syntax_problem(&scratch, rules, buffer->place.path, rpc_text(text), &buffer->problem_position);
    rpc_replace(&buffer->text, text);
    rpc_replace(&buffer->unused, NULL);
    rpc_replace(&buffer->problem, problem.data ? rpc_string(problem) : NULL);
    if (!problem.data) {
        rpc_replace(&buffer->good, json_incref(text));
    }
    arena_free(&scratch);
}

void buffer_mark_checked(Buffer *buffer) {
    rpc_replace(&buffer->checked, json_incref(buffer->good));
}

bool buffer_go_back(Buffer *buffer, Str problem, TextPosition position) {
    if (!buffer->checked || json_equal(buffer->checked, buffer->good)) {
        return false;
    }
    if (!buffer->problem) {
        buffer->problem = rpc_string(problem);
        buffer->problem_position = position;
    }
    rpc_replace(&buffer->good, json_incref(buffer->checked));
    return true;
}
