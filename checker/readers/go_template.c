#include "readers/go_template.h"

#include "support/limits.h"

static void add_key(TreeBuilder *builder, Span span, const char *key) {
    builder_add_fact(builder, (Span){span.start, span.start}, str_from(key));
}

static void add_source(TreeBuilder *builder, const char *key, Span span) {
    add_key(builder, span, key);
    builder_add_fact(builder, span, str_slice(builder->tree->text, span.start, span.end));
}

static void open_list(TreeBuilder *builder, const char *key) {
    add_key(builder, (Span){0}, key);
    builder_open(builder, NODE_SEQUENCE, (Span){0, builder->tree->text.length});
}

static void add_word(TreeBuilder *builder, const Word *word, const char *context_key, Span context) {
    builder_open(builder, NODE_MAPPING, word->span);
    add_key(builder, word->span, "name");
    if (word->spelling == SPELLING_INDIRECT) {
        builder_add_fact(builder, word->span, str_copy(builder->arena, word->text));
    } else {
        builder_add_slice(builder, word->span);
    }
    add_source(builder, context_key, context);
    builder_close(builder, STR_NONE);
}

static void add_words(TreeBuilder *builder, const char *key, const Words *words) {
    open_list(builder, key);
    VEC_EACH (word, words) {
        add_word(builder, *word, "action", (*word)->action->span);
    }
    builder_close(builder, STR_NONE);
}

static void add_string(TreeBuilder *builder, const Operand *string, const Operand *previous,
                       const Operand *next) {
    const Span span = {string->span.start + 1, string->span.end - 1};
    const bool has_previous = previous && previous->fields.count;
    const bool has_next = next && next->fields.count;
    if (!(has_previous || has_next) || string->text.length != span.end - span.start) {
        return;
    }
    builder_open(builder, NODE_MAPPING, span);
    add_key(builder, span, "text");
    builder_add_slice(builder, span);
    if (has_previous) {
        add_source(builder, "previous", previous->span);
    }
    if (has_next) {
        add_source(builder, "next", next->span);
    }
    builder_close(builder, STR_NONE);
}

/* The strings beside a chain of fields, as in `.Files.Get "a.conf"` and `"a.conf" | .Files.Get`. */
static void add_strings(TreeBuilder *builder, const Pipeline *pipeline) {
    for (size_t i = 0; i < pipeline->commands.count; i++) {
        const Operand *operands = pipeline->commands.items[i].operands.items;
        const size_t count = pipeline->commands.items[i].operands.count;
        const bool is_piped_on = count == 1 && i + 1 < pipeline->commands.count;
        const Operand *last_next = is_piped_on ? pipeline->commands.items[i + 1].operands.items : NULL;
        for (size_t j = 0; j < count; j++) {
            if (operands[j].kind == OPERAND_STRING) {
                add_string(builder, &operands[j], j ? &operands[j - 1] : NULL,
                           j + 1 < count ? &operands[j + 1] : last_next);
            }
        }
    }
}

void go_template_describe(TreeBuilder *builder, const Template *template, const Gaps *gaps) {
    builder_open(builder, NODE_MAPPING, (Span){0, template->text.length});
    add_words(builder, "keys", &template->keys);
    add_words(builder, "calls", &template->calls);
    add_words(builder, "variables", &template->variables);
    open_list(builder, "declarations");
    VEC_EACH (word, &template->declarations) {
        add_word(builder, *word, "value", (Span){(*word)->span.end, (*word)->action->span.end});
    }
    builder_close(builder, STR_NONE);
    open_list(builder, "defines");
    VEC_EACH (define, &template->defines) {
        add_word(builder, (*define)->name, "body", (Span){(*define)->span.end, (*define)->body_end});
    }
    builder_close(builder, STR_NONE);
    open_list(builder, "strings");
    VEC_EACH (pipeline, &template->pipelines) {
        add_strings(builder, *pipeline);
    }
    builder_close(builder, STR_NONE);
    open_list(builder, "gaps");
    VEC_EACH (gap, gaps) {
        builder_add_fact(builder, *gap, str_slice(template->text, gap->start, gap->end));
    }
    builder_close(builder, STR_NONE);
    builder_close(builder, STR("go-template"));
}

const Template *go_template_start(TreeBuilder *builder, Arena *scratch, Str bytes) {
    enum { VALUES_PER_WORD = 5 };
    Tree *tree = builder->tree;
    if (!builder_start(builder, bytes)) {
        return NULL;
    }
    const Template *template = template_parse(scratch, tree->text);
    tree->problem = template->problem;
    tree->problem_offset = template->problem_offset;
    const size_t words = template->keys.count + template->variables.count + template->declarations.count;
    if ((words + template->actions.count) * VALUES_PER_WORD > LIMIT_FILE_VALUES) {
        tree->problem =
            str_format(builder->arena, "holds more than the limit of %d values", LIMIT_FILE_VALUES);
        tree->past_limit = true;
    }
    return tree->problem.data ? NULL : template;
}

bool go_template_parse(Arena *arena, Str bytes, Tree *tree) {
    TreeBuilder builder = {.arena = arena, .tree = tree};
    Arena scratch = {0};
    const Template *template = go_template_start(&builder, &scratch, bytes);
    if (template) {
        go_template_describe(&builder, template, &(Gaps){&(Span){0, tree->text.length}, 1, 1});
    }
    arena_free(&scratch);
    return !tree->problem.data;
}
