#include "model/tags.h"

#include <ctype.h>

/* The tag stands before the node, perhaps after an anchor: `&steps !reference [.setup, script]`. */
static Str written_tag(Str text, const Node *node) {
    const Str properties = str_slice(text, node->outer, node->start);
    const Str rest = str_skip(properties, str_find(properties, STR("!"), 0));
    size_t length = 0;
    while (rest.data && length < rest.length && !isspace((unsigned char)rest.data[length])) {
        length++;
    }
    return str_slice(rest, 0, length);
}

bool spot_has_tag(Str text, const Spot *spot, Str tag) {
    const Node *node = spot->node->is_tagged || !spot->parent ? spot->node : spot->parent->node;
    return str_equal(node->is_tagged ? written_tag(text, node) : STR("none"), tag);
}
