#include "model/file.h"

#include "support/path.h"
#include "support/text.h"

const FileSyntax *syntax_parse(Arena *arena, const ModelFile *file) {
    FileSyntax *syntax = ARENA_NEW(arena, FileSyntax);
    file->reader->parse(arena, file->source->bytes, &syntax->tree);
    const SourceFile *old = file->source->in[BASE] ? NULL : file->source->counterpart;
    if (syntax->tree.lacks_anchor && file->reader == YAML_READER && old && old->bytes.data) {
        syntax->stale_aliases = tree_mend_aliases(arena, file->source->bytes, old->bytes, &syntax->tree);
    }
    syntax->nodes = tree_nodes(arena, &syntax->tree);
    return syntax;
}

static void skip(ModelFile *file, SkipKind kind, Str reason) {
    file->skip = kind;
    file->skip_reason = reason;
}

/* How often the signs of a template occur. */
static size_t count_template_marks(const Extractor *extractor, Str path, Str text, bool unparsed) {
    size_t count = 0;
    VEC_EACH (spec, &extractor->rules->templates) {
        if ((spec->only_unparsed && !unparsed) || (spec->files.count && !globs_match(&spec->files, path))) {
            continue;
        }
        const Str valid = encoding_repair(extractor->scratch, text);
        for (size_t from = 0; from < valid.length &&
                              regex_search(extractor->matcher, spec->pattern, valid, from) == REGEX_MATCH;
             count++) {
            from = (size_t)(matcher_match(extractor->matcher).data - valid.data) + 1;
        }
    }
    return count;
}

static void parse_and_extract(const Extractor *extractor, ModelFile *file) {
    const SourceFile *source = file->source;
    Tree own;
    const Tree *tree = &own;
    if (source_is_shared(source)) {
        file->reader->parse(extractor->scratch, source->bytes, &own);
    } else {
        file->syntax = file->syntax ? file->syntax : syntax_parse(extractor->arena, file);
        tree = &file->syntax->tree;
        file->template_marks = count_template_marks(extractor, source->path, tree->text, true);
    }
    const bool is_template = file->reader == YAML_READER
                                 ? count_template_marks(extractor, source->path, tree->text,
                                                        tree->problem.data || tree->has_mapping_as_key) > 0
                                 : reader_is_of_templates(file->reader) && tree->problem.data;
    if (tree->problem.data) {
        const TextPosition position = text_position(tree->text, tree->problem_offset);
        file->skip_line = position.line;
        file->skip_column = position.column;
        skip(file, tree->past_limit ? SKIP_PAST_LIMIT : SKIP_MALFORMED,
             str_format(extractor->arena, "line %u, column %u: %.*s", position.line, position.column,
                        STR_ARG(tree->problem)));
    }
    if (is_template && !tree->past_limit) {
        file->skip = SKIP_TEMPLATE;
    }
    if (!file->skip) {
        extract_entities(extractor, tree, file);
    }
}

void file_extract(const Extractor *extractor, ModelFile *file) {
    const SourceFile *source = file->source;
    if (file->reader != YAML_READER) {
        file->reader = files_reader_of(&extractor->rules->files, extractor->matcher, source->path,
                                       encoding_repair(extractor->scratch, source->bytes));
    }
    if (file->reader && source->problem.data) {
        skip(file, source->past_limit ? SKIP_PAST_LIMIT : SKIP_OTHER, source->problem);
    } else if (file->reader) {
        parse_and_extract(extractor, file);
    }
}

static bool has_written_value(const Entity *entity) {
    VEC_EACH (attribute, &entity->type->attributes) {
        if (field_reading((Field){entity, *attribute})->origin == ORIGIN_WRITTEN) {
            return true;
        }
    }
    return false;
}

bool file_is_of_known_format(const ModelFile *file) {
    for (size_t i = 1; i < file->entities.count; i++) {
        if (!file->entities.items[i]->type->is_generic && has_written_value(file->entities.items[i])) {
            return true;
        }
    }
    return false;
}

static void want_with_parents(const EntityType *type, bool *is_wanted) {
    if (is_wanted[type->id]) {
        return;
    }
    is_wanted[type->id] = true;
    VEC_EACH (place, &type->places) {
        want_with_parents((*place)->parent, is_wanted);
    }
}

static const bool *types_for_mark(Arena *arena, const RuleSet *rules, Mark mark) {
    bool *is_wanted = ARENA_ARRAY(arena, bool, rules->types.count);
    VEC_EACH (type, &rules->types) {
        if ((*type)->mark == mark) {
            want_with_parents(*type, is_wanted);
        }
    }
    return is_wanted;
}

Entities file_marks(Arena *arena, const RuleSet *rules, const ModelFile *file, Mark mark) {
    Arena scratch = {0};
    ModelFile *copy = file_new(arena, rules, file->source, file->id);
    copy->syntax = file->syntax;
    const Extractor extractor = {.rules = rules,
                                 .arena = arena,
                                 .scratch = &scratch,
                                 .matcher = matcher_new(&scratch),
                                 .mark_types = types_for_mark(&scratch, rules, mark)};
    extract_entities(&extractor, &file->syntax->tree, copy);
    arena_free(&scratch);
    Entities marks = {0};
    VEC_EACH (entity, &copy->entities) {
        if ((*entity)->type->mark == mark || (copy->skip && mark == MARK_SENSITIVE)) {
            VEC_PUSH(arena, &marks, *entity);
        }
    }
    return marks;
}
