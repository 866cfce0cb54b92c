/* The encodings that YAML files come in. Everything after this works on UTF-8. */
#ifndef KNOCKON_YAML_ENCODING_H
#define KNOCKON_YAML_ENCODING_H

#include "support/str.h"

typedef enum Encoding {
    ENCODING_UTF8,
    ENCODING_UTF16_LITTLE,
    ENCODING_UTF16_BIG,
    ENCODING_UTF32_LITTLE,
    ENCODING_UTF32_BIG,
} Encoding;

Encoding encoding_detect(Str bytes);
size_t encoding_unit_bytes(Encoding encoding);

/* UTF-8 is passed through, malformed or not. A byte-order mark stays. Absent when another
 * encoding is malformed. */
Str encoding_decode(Arena *arena, Str bytes, Encoding encoding);
Str encoding_encode(Arena *arena, Str text, Encoding encoding);

bool encoding_is_ascii(Str text);

/* `text` itself when it is valid UTF-8, otherwise a copy with "_", which means nothing in YAML, for each
 * malformed byte. */
Str encoding_repair(Arena *arena, Str text);

#endif
