#include "reporters/parts/json_output.h"

#include <stdlib.h>

#include "support/text.h"

enum { REPLACEMENT_CHARACTER = 0xFFFD };

json_t *json_of_text(Arena *scratch, Str text) {
    if (!text.data) {
        return json_null();
    }
    json_t *string = json_stringn(text.data, text.length);
    if (string) {
        return string;
    }
    Buf repaired = {.arena = scratch};
    for (size_t at = 0; at < text.length;) {
        uint32_t code = 0;
        const size_t size = utf8_decode(text, at, &code);
        utf8_append(&repaired, size ? code : REPLACEMENT_CHARACTER);
        at += size ? size : 1;
    }
    return json_stringn(repaired.data, repaired.length);
}

static json_t *unless_failed(json_t *value, int status) {
    if (status != 0) {
        json_decref(value);
        return NULL;
    }
    return value;
}

json_t *json_with_item(json_t *array, json_t *item) {
    return unless_failed(array, json_array_append_new(array, item));
}

json_t *json_with_members(json_t *object, json_t *members) {
    return unless_failed(object, json_object_update_new(object, members));
}

bool json_write(json_t *document, Buf *out, Error *error) {
    char *dump = json_dumps(document, JSON_INDENT(2) | JSON_ENSURE_ASCII);
    json_decref(document);
    if (!dump) {
        return FAIL(error, "out of memory while writing JSON");
    }
    /* GitHub's runner obeys "##[command]" anywhere in a line of a log. Only a string can hold it. */
    const char *rest = dump;
    for (const char *found = strstr(rest, "##["); found; found = strstr(rest, "##[")) {
        buf_add(out, (Str){rest, (size_t)(found - rest)});
        buf_text(out, "##\\u005B");
        rest = found + strlen("##[");
    }
    buf_text(out, rest);
    buf_char(out, '\n');
    free(dump);
    return true;
}
