/* The names that the packs had in the first release. Users' rule files were written against them, so they go
 * before any namesake that came later. The built-in type File has an empty `pack`. */
#ifndef KNOCKON_LANGUAGE_RELEASED_H
#define KNOCKON_LANGUAGE_RELEASED_H

#include "support/str.h"

bool released_has_pack(Str pack);
bool released_has_type(Str pack, Str type);
bool released_has_member(Str pack, Str type, Str member);

#endif
