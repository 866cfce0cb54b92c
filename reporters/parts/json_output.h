/* Building JSON with Jansson. Every function takes over the references it is given. NULL stands for a failed
 * allocation and spreads upward, here as in json_pack, so that only json_write needs to check. */
#ifndef KNOCKON_REPORTERS_PARTS_JSON_OUTPUT_H
#define KNOCKON_REPORTERS_PARTS_JSON_OUTPUT_H

#include <jansson.h>

#include "support/error.h"

/* A string with U+FFFD for each malformed byte, or JSON's null for absent text. */
json_t *json_of_text(Arena *scratch, Str text);

/* Each returns its first argument, extended. */
json_t *json_with_item(json_t *array, json_t *item);
json_t *json_with_members(json_t *object, json_t *members);

/* Appends the document as indented ASCII that is safe in a terminal or a CI log. */
bool json_write(json_t *document, Buf *out, Error *error);

#endif
