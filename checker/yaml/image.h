/* A parsed tree as plain bytes, which the build makes of each built-in pack so that no run has to parse them.
 * An image is good only for the program that made it, and nothing in it is checked. */
#ifndef KNOCKON_YAML_IMAGE_H
#define KNOCKON_YAML_IMAGE_H

#include "yaml/tree.h"

/* Empty unless the text is one document of YAML in UTF-8. */
Str image_of_text(Arena *arena, Str text);

/* As tree_parse, for the text that the image was made of. The tree borrows both. */
bool image_to_tree(Arena *arena, Str image, Str text, Tree *tree);

#endif
