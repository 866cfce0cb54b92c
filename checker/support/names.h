/* How alike two names are, and where a name stands as a word. */
#ifndef KNOCKON_SUPPORT_NAMES_H
#define KNOCKON_SUPPORT_NAMES_H

#include "support/str.h"

/* pg_files, pg-files and pgFiles have the same words. */
bool names_have_same_words(Str left, Str right);
/* From 0 to 1. Case and separators do not count. */
double names_similarity(Str left, Str right);
/* As cart and cart-api are. Numbers never are. */
bool names_are_alike(Str left, Str right);
/* `chosen` is like `name`, more than `rival` is. What all three start or end with does not count, so
 * build-alma-image is no closer to build-alpine-image than to build-debian-image. */
bool name_is_closer(Str name, Str chosen, Str rival);

/* Whether `written` is `meant` with other separators or case, as a plural, or with one typing error in a
 * word. Another number, or another short word, names another thing. */
bool name_is_slip(Str written, Str meant);

/* Whether it is unlikely to turn up by chance: shop-login is, and web and production are not. */
bool name_is_distinctive(Str name);

/* The next place from `from` where `name` is not part of a longer name, or STR_NOT_FOUND. */
size_t name_find(Str text, Str name, size_t from);
/* The next run of the bytes that name_find takes for a name, or an empty text. It moves the offset past that.
 */
Str name_next(Str text, size_t *offset);
/* The same for a run of ASCII letters and digits. */
Str name_next_part(Str text, size_t *offset);

#endif
