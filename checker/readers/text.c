#include "readers/text.h"

#include "readers/builder.h"
#include "support/limits.h"
#include "support/text.h"

bool text_parse(Arena *arena, Str bytes, Tree *tree) {
    TreeBuilder builder = {.arena = arena, .tree = tree};
    if (!builder_start(&builder, bytes)) {
        return false;
    }
    const Str text = tree->text;
    const size_t first = str_starts(text, STR("\xEF\xBB\xBF")) ? 3 : 0;
    builder_open(&builder, NODE_SEQUENCE, (Span){first, text.length});
    for (size_t start = first; start < text.length; start = text_next_line(text, start)) {
        const Span line = {start, text_line_end(text, start)};
        if (tree->node_count > LIMIT_FILE_VALUES) {
            tree->problem = str_format(arena, "holds more than the limit of %d values", LIMIT_FILE_VALUES);
            tree->problem_offset = start;
            tree->past_limit = true;
            return false;
        }
        if (str_trim(str_slice(text, line.start, line.end)).length) {
            builder_add_slice(&builder, line);
        }
    }
    builder_close(&builder, STR("text"));
    return true;
}
