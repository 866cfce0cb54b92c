/* Hides from libyaml what ordinary files hold and it would misread. The result is as long as the text, so
 * offsets carry over, and is the text itself when there is nothing to hide. Both take valid UTF-8. */
#ifndef KNOCKON_YAML_MASK_H
#define KNOCKON_YAML_MASK_H

#include "support/str.h"

/* The byte-order marks that joining files leaves at the start of lines. */
Str mask_inner_marks(Arena *arena, Str text);

/* Control characters other than NUL, the line breaks of YAML 1.1, and JSON's escapes for surrogates. This is
 * for a text that did not parse as it was. */
Str mask_refused(Arena *arena, Str text);

/* Two spellings that Go's parser takes, and so kustomize and Helm do, where libyaml stopped at `offset`:
 *     "it\'s"        [--label, zone:, b] */
Str mask_go_spelling(Arena *arena, Str text, Str problem, size_t offset);

#endif
