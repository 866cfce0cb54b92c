/* The encodings that YAML files come in. Everything after this works on UTF-8. */
#ifndef KNOCKON_YAML_ENCODING_H
#define KNOCKON_YAML_ENCODING_H

#include "support/str.h"

typedef enum Encoding { ENCODING_UTF8, ENCODING_UTF16_LITTLE, ENCODING_UTF16_BIG } Encoding;

Encoding encoding_detect(Str bytes);

/* UTF-8 is passed through, malformed or not. A byte-order mark stays. Absent for malformed UTF-16. */
Str encoding_decode(Arena *arena, Str bytes, Encoding encoding);
Str encoding_encode(Arena *arena, Str text, Encoding encoding);

bool encoding_is_ascii(Str text);

/* `text` itself when it is valid UTF-8, otherwise a copy with "?" for each malformed byte. */
Str encoding_repair(Arena *arena, Str text);

#endif
