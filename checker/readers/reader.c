#include "readers/reader.h"

#include "readers/go_template.h"
#include "readers/splice.h"
#include "readers/text.h"
#include "readers/yaml_template.h"

const Reader READERS[] = {
    {"yaml", tree_parse, rewrite_file},
    {"text", text_parse, splice_file},
    {"go-template", go_template_parse, splice_file},
    {"yaml-template", yaml_template_parse, yaml_template_rewrite},
    {0},
};
