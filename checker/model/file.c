#include "model/file.h"

#include "support/path.h"
#include "support/text.h"

/* A fault that the change brought or altered leaves the whole file unknown. */
static bool other_version_has(Arena *arena, const ModelFile *file, Str document) {
    const SourceFile *other = file->source->counterpart;
    return source_is_shared(file->source) ||
           (other && str_equal(other->path, file->source->path) &&
            str_contains(encoding_decode(arena, other->bytes, encoding_detect(other->bytes)), document));
}

static void parse_file(Arena *arena, const ModelFile *file, Tree *tree) {
    Tree rest;
    if (file->reader->parse(arena, file->source->bytes, tree) || file->reader != YAML_READER ||
        tree->past_limit || !str_contains(tree->text, STR("\n---")) ||
        !tree_parse_around_faults(arena, file->source->bytes, &rest)) {
        return;
    }
    VEC_EACH (fault, &rest.faults) {
        if (!other_version_has(arena, file, fault->document)) {
            return;
        }
    }
    *tree = rest;
}

const FileSyntax *syntax_parse(Arena *arena, const ModelFile *file) {
    FileSyntax *syntax = ARENA_NEW(arena, FileSyntax);
    parse_file(arena, file, &syntax->tree);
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

static void note_problem(Arena *arena, ModelFile *file, const Tree *tree, Str problem, size_t offset) {
    const TextPosition position = text_position(tree->text, offset);
    file->skip_line = position.line;
    file->skip_column = position.column;
    file->skip_reason =
        str_format(arena, "line %u, column %u: %.*s", position.line, position.column, STR_ARG(problem));
}

static bool repeats_a_key(const Extractor *extractor, const Tree *tree, Document *document, ModelFile *file) {
    Arena scratch = {0};
    Extractor trial = *extractor;
    trial.arena = trial.scratch = &scratch;
    Tree alone = *tree;
    alone.documents.items = document;
    alone.documents.count = 1;
    ModelFile *copy = file_new(&scratch, extractor->rules, file->source, file->id);
    extract_entities(&trial, &alone, copy);
    const bool is_skipped = copy->skip;
    arena_free(&scratch);
    return is_skipped;
}

/* A document in which a rule reads a repeated key is left out, like one that does not parse. */
static void extract_around_repeated_keys(const Extractor *extractor, const Tree *tree, ModelFile *file) {
    extract_entities(extractor, tree, file);
    if (file->skip != SKIP_MALFORMED || tree->documents.count < 2) {
        return;
    }
    Tree rest = *tree;
    memset(&rest.documents, 0, sizeof rest.documents);
    VEC_EACH (document, &tree->documents) {
        const Str text = str_slice(tree->text, document->root->start, document->root->end);
        if (!repeats_a_key(extractor, tree, document, file)) {
            VEC_PUSH(extractor->scratch, &rest.documents, *document);
        } else if (!other_version_has(extractor->scratch, file, text)) {
            return;
        }
    }
    if (rest.documents.count) {
        file->skip = SKIP_NONE;
        extract_entities(extractor, &rest, file);
    }
}

static void parse_and_extract(const Extractor *extractor, ModelFile *file) {
    const SourceFile *source = file->source;
    Tree own;
    const Tree *tree = &own;
    if (source_is_shared(source) || source->is_verbatim || extractor->is_audit) {
        parse_file(extractor->scratch, file, &own);
    } else {
        file->syntax = file->syntax ? file->syntax : syntax_parse(extractor->arena, file);
        tree = &file->syntax->tree;
        file->template_marks = count_template_marks(extractor, source->path, tree->text, true);
    }
    const bool is_template =
        file->reader == YAML_READER
            ? count_template_marks(extractor, source->path, tree->text,
                                   tree->problem.data || tree->faults.count || tree->has_mapping_as_key) > 0
            : reader_is_of_templates(file->reader) && tree->problem.data;
    if (tree->problem.data) {
        file->skip = tree->past_limit ? SKIP_PAST_LIMIT : SKIP_MALFORMED;
        note_problem(extractor->arena, file, tree, tree->problem, tree->problem_offset);
    } else if (tree->faults.count) {
        const Fault *first = &tree->faults.items[0];
        note_problem(extractor->arena, file, tree, first->problem, first->offset);
    }
    if (is_template && !tree->past_limit) {
        file->skip = SKIP_TEMPLATE;
    }
    if (!file->skip) {
        extract_around_repeated_keys(extractor, tree, file);
    }
}

void file_extract(const Extractor *extractor, ModelFile *file) {
    const SourceFile *source = file->source;
    if (file->reader != YAML_READER) {
        file->reader = files_reader_of(&extractor->rules->files, extractor->matcher, source->path,
                                       encoding_repair(extractor->scratch, source->bytes));
    }
    if (file->reader && str_starts(source->bytes, STR("\0GITCRYPT\0"))) {
        skip(file, SKIP_OTHER, STR("encrypted by git-crypt"));
    } else if (file->reader && source->problem.data) {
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
        const EntityType *type = file->entities.items[i]->type;
        if (!type->is_generic && !type->is_inferred && has_written_value(file->entities.items[i])) {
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
