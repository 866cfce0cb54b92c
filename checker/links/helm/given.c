#include "links/helm/given.h"

#include "model/span.h"
#include "support/text.h"

bool value_path_is_global(ValuePath *path) {
    ValuePath *inner = value_path_inner(path);
    return str_equal(value_path_top(path)->name, path->chart->layout->global_key) ||
           (inner && value_path_is_global(inner));
}

bool key_sets_value(const ChartLayout *layout, const Entity *key) {
    return values_have_use(layout, entity_enclosing(key, layout->values), "sets");
}

static bool leads_to(ValuePath *path, const ValuePath *wanted) {
    while (path && path != wanted) {
        path = value_path_inner(path);
    }
    return path != NULL;
}

static bool gives_key(Chart *ancestor, const Entity *values, const ValuePath *parent, Str name) {
    const ChartLayout *layout = ancestor->layout;
    Entities keys = {0};
    entity_add_nested(ancestor->linker->arena, values, layout->key, &keys);
    VEC_EACH (key, &keys) {
        if (str_equal(field_text((Field){*key, layout->key_name}), name)) {
            const ValuePath *path = value_path_of_key(ancestor, *key).path;
            if (path && leads_to(path->parent, parent)) {
                return true;
            }
        }
    }
    return false;
}

static bool defaults_give_key(Chart *ancestor, const ValuePath *parent, Str name) {
    const Entities documents = chart_defaults(ancestor);
    VEC_EACH (values, &documents) {
        if (gives_key(ancestor, *values, parent, name)) {
            return true;
        }
    }
    return false;
}

static Given given_by_overrides(Chart *ancestor, const ValuePath *parent, Str name) {
    size_t all = 0;
    size_t giving = 0;
    bool imports = false; // What a chart takes from a subchart may be any key.
    VEC_EACH (values, chart_overrides(ancestor)) {
        imports |= values_have_use(ancestor->layout, *values, "imports");
        if (values_have_use(ancestor->layout, *values, "sets")) {
            all++;
            giving += gives_key(ancestor, *values, parent, name);
        }
    }
    if (!giving) {
        return imports ? GIVEN_BY_SOME : GIVEN_BY_NONE;
    }
    return giving == all ? GIVEN_BY_ALL : GIVEN_BY_SOME;
}

Given value_path_given(ValuePath *parent, Str name) {
    const ValuePath *top = value_path_top(parent);
    if (top->subchart && !top->subchart->chart) {
        return GIVEN_BY_ALL;
    }
    const Charts parents = chart_with_parents(parent->chart);
    Given best = GIVEN_BY_NONE;
    VEC_EACH (ancestor, &parents) {
        const Given given = defaults_give_key(*ancestor, parent, name)
                                ? GIVEN_BY_ALL
                                : given_by_overrides(*ancestor, parent, name);
        best = given > best ? given : best;
    }
    return best;
}

static size_t indentation(Str line) {
    size_t count = 0;
    while (count < line.length && line.data[count] == ' ') {
        count++;
    }
    return count;
}

static bool comments_out(Str line, Str name) {
    while (str_starts(line, STR("#"))) {
        line = str_trim(str_skip(line, 1));
    }
    return str_starts(line, name) && str_starts(str_skip(line, name.length), STR(":"));
}

/* Looks from `start` to the first key that is indented less than `depth`. */
static bool section_has_comment(Str text, size_t start, size_t depth, Str name) {
    for (; start < text.length; start = text_next_line(text, start)) {
        const Str line = text_line_at(text, start);
        const Str content = str_trim(line);
        if (str_starts(content, STR("#"))) {
            if (comments_out(content, name)) {
                return true;
            }
        } else if (content.length && indentation(line) < depth) {
            break;
        }
    }
    return false;
}

bool value_path_is_left_open(ValuePath *parent, Str name) {
    Model *model = parent->chart->linker->model;
    if (!parent->key) {
        const Entities documents = chart_defaults(parent->chart);
        return documents.count && section_has_comment(documents.items[0]->file->source->bytes, 0, 0, name);
    }
    const Str text = model_syntax(model, parent->key->file)->tree.text;
    const size_t start = field_span(model, (Field){parent->key, parent->chart->layout->key_name}).start;
    const bool is_empty = parent->key->end == parent->key->index + 1;
    return is_empty || section_has_comment(text, text_next_line(text, start),
                                           indentation(text_line_at(text, start)) + 1, name);
}
