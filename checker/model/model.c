#include "model/model.h"

#include "model/extract.h"
#include "model/match.h"
#include "model/spelling.h"
#include "support/limits.h"
#include "support/path.h"
#include "support/pool.h"
#include "support/text.h"

typedef struct Loading {
    const Model *model;
    SourceFiles sources;
    VEC(ModelFile **) slots;
    VEC(size_t) ids;
} Loading;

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
        file->syntax = syntax_parse(extractor->arena, file);
        tree = &file->syntax->tree;
        file->template_marks = count_template_marks(extractor, source->path, tree->text, true);
    }
    const bool is_template = file->reader == YAML_READER &&
                             count_template_marks(extractor, source->path, tree->text,
                                                  tree->problem.data || tree->has_mapping_as_key) > 0;
    if (tree->problem.data) {
        const TextPosition position = text_position(tree->text, tree->problem_offset);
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

static bool is_wanted(const Model *model, const SourceFile *source) {
    return files_reader(&model->rules->files, source->path) &&
           !globs_match(&model->rules->exclude, source->path);
}

static bool load_file(void *context, size_t item, Worker *worker) {
    const Loading *loading = context;
    const Model *model = loading->model;
    SourceFile *source = loading->sources.items[item];
    ModelFile *file = *loading->slots.items[item] =
        file_new(&worker->arena, model->rules, source, loading->ids.items[item]);
    worker->state = worker->state ? worker->state : matcher_new(&worker->arena);
    matcher_renew(worker->state);
    source_read(model->set, &worker->arena, source);
    if (source->problem.data) {
        skip(file, source->past_limit ? SKIP_PAST_LIMIT : SKIP_OTHER, source->problem);
    } else {
        parse_and_extract(&(Extractor){model->rules, &worker->arena, &worker->scratch, worker->state, false},
                          file);
    }
    return true;
}

static void plan_file(Model *model, Loading *loading, SourceFile *source, ModelFile **slot) {
    const size_t id = model->file_count++;
    if (is_wanted(model, source)) {
        VEC_PUSH(model->arena, &loading->sources, source);
        VEC_PUSH(model->arena, &loading->slots, slot);
        VEC_PUSH(model->arena, &loading->ids, id);
        return;
    }
    *slot = file_new(model->arena, model->rules, source, id);
    if ((*slot)->reader) {
        skip(*slot, SKIP_OTHER, STR("excluded by the settings"));
    }
}

/* The base lists a shared file at another position than the head, but in the same order. */
static void fill_shared_in_base(Model *model) {
    const SourceFiles *sources = &model->set->files[BASE];
    for (size_t i = 0, j = 0; i < sources->count; i++) {
        while (source_is_shared(sources->items[i]) &&
               model->files[HEAD].items[j]->source != sources->items[i]) {
            j++;
        }
        if (source_is_shared(sources->items[i])) {
            model->files[BASE].items[i] = model->files[HEAD].items[j];
        }
    }
}

static bool load_files(Model *model, const Model *earlier) {
    enum { FILES_WORTH_A_THREAD = 16 };
    Loading loading = {.model = model};
    for (int revision = HEAD; revision >= BASE; revision--) {
        const SourceFiles *sources = &model->set->files[revision];
        ModelFiles *files = &model->files[revision];
        *files = (ModelFiles){ARENA_ARRAY(model->arena, ModelFile *, sources->count + 1), sources->count,
                              sources->count};
        for (size_t i = 0; i < sources->count; i++) {
            SourceFile *source = sources->items[i];
            if (revision == HEAD && earlier && source_is_shared(source)) {
                files->items[i] = earlier->files[HEAD].items[i];
                model->file_count++;
            } else if (revision == HEAD || !source_is_shared(source)) {
                plan_file(model, &loading, source, &files->items[i]);
            }
        }
    }
    const size_t jobs = loading.sources.count < FILES_WORTH_A_THREAD ? 1 : model->set->jobs;
    if (!source_load(model->set, &loading.sources, true, model->error) ||
        !pool_run(model->arena, jobs, loading.sources.count, load_file, &loading, model->error)) {
        return false;
    }
    fill_shared_in_base(model);
    return true;
}

ModelFile *model_find_file(const Model *model, Revision revision, Str path) {
    const ModelFiles *files = &model->files[revision];
    for (size_t low = 0, high = files->count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        const int order = str_compare(files->items[middle]->source->path, path);
        if (order == 0) {
            return files->items[middle];
        }
        low = order < 0 ? middle + 1 : low;
        high = order < 0 ? high : middle;
    }
    return NULL;
}

static bool refuse_if_uncheckable(Model *model, const ModelFile *file) {
    const SourceFile *counterpart = file->source->counterpart;
    const ModelFile *old = counterpart ? model_find_file(model, BASE, counterpart->path) : NULL;
    const bool held_entities = old && old->entities.count > 1;
    // A file that already had its braces, say in an alert's text, has not become a template.
    const bool is_malformed =
        file->skip == SKIP_MALFORMED || (file->skip == SKIP_TEMPLATE && file->skip_reason.data && old &&
                                         file->template_marks <= old->template_marks);
    if (files_is_quiet(&model->rules->files, file->source->path)) {
        return true;
    }
    const bool is_unreadable = file->source->problem.data && file->source->kind == FILE_REGULAR;
    if (file->skip == SKIP_PAST_LIMIT ? !model->set->is_audit
                                      : held_entities && (is_malformed || is_unreadable)) {
        return FAIL(model->error, "%s: %s", text_printable(model->arena, file->source->path).data,
                    text_printable(model->arena, file->skip_reason).data);
    }
    return true;
}

Model *model_build(Arena *arena, const RuleSet *rules, ChangeSet *set, const Model *earlier, Error *error) {
    Model *model = ARENA_NEW(arena, Model);
    *model = (Model){.arena = arena,
                     .rules = rules,
                     .set = set,
                     .error = error,
                     .matcher = matcher_new(arena),
                     .by_value = ARENA_ARRAY(arena, Map *, rules->attribute_count)};
    if (!load_files(model, earlier)) {
        return NULL;
    }
    VEC_EACH (file, &model->files[HEAD]) {
        model->entity_count += (*file)->entities.count - 1;
        if (!source_is_shared((*file)->source) && !refuse_if_uncheckable(model, *file)) {
            return NULL;
        }
    }
    match_revisions(model);
    return model;
}

const FileSyntax *syntax_parse(Arena *arena, const ModelFile *file) {
    FileSyntax *syntax = ARENA_NEW(arena, FileSyntax);
    file->reader->parse(arena, file->source->bytes, &syntax->tree);
    syntax->nodes = tree_nodes(arena, &syntax->tree);
    return syntax;
}

const FileSyntax *model_syntax(Model *model, ModelFile *file) {
    file->syntax = file->syntax ? file->syntax : syntax_parse(model->arena, file);
    return file->syntax;
}

Entities file_marks(Arena *arena, const RuleSet *rules, const ModelFile *file, Mark mark) {
    Arena scratch = {0};
    ModelFile *copy = file_new(arena, rules, file->source, file->id);
    copy->syntax = file->syntax;
    extract_entities(&(Extractor){rules, arena, &scratch, matcher_new(&scratch), true}, &file->syntax->tree,
                     copy);
    arena_free(&scratch);
    Entities marks = {0};
    VEC_EACH (entity, &copy->entities) {
        if ((*entity)->type->mark == mark || (copy->skip && mark == MARK_SENSITIVE)) {
            VEC_PUSH(arena, &marks, *entity);
        }
    }
    return marks;
}

static void list_by_type(Model *model, const ModelFiles *files) {
    VEC_EACH (item, files) {
        const ModelFile *file = *item;
        for (size_t i = 0; i < file->entities.count; i++) {
            Entities *list = &model->by_type[file->types ? file->types[i] : model->rules->file_type->id];
            VEC_PUSH(model->arena, list, file->entities.items[i]);
        }
    }
}

const Entities *model_entities(Model *model, const EntityType *type) {
    if (!model->by_type) {
        model->by_type = ARENA_ARRAY(model->arena, Entities, model->rules->types.count);
        list_by_type(model, &model->files[HEAD]);
        list_by_type(model, &model->changed_files[BASE]);
    }
    return &model->by_type[type->id];
}

const Entities *model_lookup(Model *model, const Attribute *attribute, Value value) {
    static const Entities NONE = {0};
    Map **index = &model->by_value[attribute->id];
    if (!*index) {
        *index = ARENA_NEW(model->arena, Map);
        VEC_EACH (entity, model_entities(model, attribute->owner)) {
            const Value own = field_value((Field){*entity, attribute});
            if (own.kind != VALUE_UNDEFINED) {
                Entities *same =
                    MAP_ENSURE(model->arena, *index, spelling_key(model->arena, attribute, &own), Entities);
                VEC_PUSH(model->arena, same, *entity);
            }
        }
    }
    if (value.kind == VALUE_NUMBER && number_overflowed(value.number)) {
        error_set(model->error, "while looking for a %.*s by its %.*s, " PAST_NUMBER_BITS,
                  STR_ARG(attribute->owner->class.name), STR_ARG(attribute->member.name));
    }
    const Entities *found =
        value.kind == VALUE_UNDEFINED ? NULL : map_get(*index, spelling_key(model->arena, attribute, &value));
    return found ? found : &NONE;
}
