#include "readers/reader.h"

#include "readers/splice.h"
#include "readers/text.h"

const Reader READERS[] = {
    {"yaml", tree_parse, rewrite_file},
    {"text", text_parse, splice_file},
    {0},
};
