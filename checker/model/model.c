#include "model/model.h"

#include "model/match.h"
#include "model/name_index.h"
#include "model/renames.h"
#include "model/spelling.h"
#include "source/load.h"
#include "support/limits.h"
#include "support/path.h"
#include "support/system.h"
#include "support/text.h"

/* A list that grows as files are read, and is put in order when somebody asks for it. */
typedef struct Growing {
    Entities entities;
    size_t sorted; /* how many there were when it was last in order */
} Growing;

typedef struct ValueIndex {
    Map by_value;   /* of Growing */
    size_t entered; /* of its type's arrivals */
} ValueIndex;

struct ModelIndex {
    Entities *arrivals; /* by type, in the order of reading */
    Entities *by_type;  /* the same in the order of the files, once all are there */
    ValueIndex *by_attribute;
    size_t read_files_seen;
};

/* The base lists a shared file at another position than the head, but in the same order. */
static ModelFile *next_shared(const Model *model, const SourceFile *source, size_t *position) {
    while (model->files[HEAD].items[*position]->source != source) {
        ++*position;
    }
    return model->files[HEAD].items[*position];
}

/* Verification makes new versions of files whose bytes have often been parsed already. */
static void inherit(ModelFile *file, const ModelFile *earlier) {
    file->reader = earlier->reader;
    if (earlier->source->bytes.data == file->source->bytes.data) {
        file->syntax = earlier->syntax;
    }
}

static ModelFile *list_head_shared(Model *model, const Model *earlier, size_t position) {
    if (earlier) {
        return earlier->files[HEAD].items[position];
    }
    ModelFile *file =
        file_new(model->arena, model->rules, model->set->files[HEAD].items[position], model->file_count++);
    unread_files_add(model->unread_files, file);
    return file;
}

/* `before`, unless NULL, has the same position in the earlier model. */
static ModelFile *list_changed(Model *model, SourceFile *source, ModelFile *before, ModelFiles *to_read) {
    if (before && before->source == source) {
        return before;
    }
    const bool keeps_id = before && (source->in[HEAD] || !source_is_shared(before->source));
    ModelFile *file =
        file_new(model->arena, model->rules, source, keeps_id ? before->id : model->file_count++);
    if (before) {
        inherit(file, before);
    }
    VEC_PUSH(model->arena, to_read, file);
    return file;
}

static void list_files(Model *model, const Model *earlier, Revision revision, ModelFiles *changed) {
    const SourceFiles *sources = &model->set->files[revision];
    ModelFiles *files = &model->files[revision];
    *files = (ModelFiles){ARENA_ARRAY(model->arena, ModelFile *, sources->count + 1), sources->count,
                          sources->count};
    for (size_t i = 0, in_head = 0; i < sources->count; i++) {
        SourceFile *source = sources->items[i];
        if (source_is_shared(source)) {
            files->items[i] =
                revision == HEAD ? list_head_shared(model, earlier, i) : next_shared(model, source, &in_head);
        } else {
            files->items[i] =
                list_changed(model, source, earlier ? earlier->files[revision].items[i] : NULL, changed);
            VEC_PUSH(model->arena, &model->changed_files[revision], files->items[i]);
        }
    }
}

ModelFile *model_listed_file(const Model *model, Revision revision, Str path) {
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

ModelFile *model_find_file(const Model *model, Revision revision, Str path) {
    ModelFile *file = model_listed_file(model, revision, path);
    if (file) {
        file_ensure_read(file);
    }
    return file;
}

static bool refuse_if_uncheckable(Model *model, const ModelFile *file) {
    const SourceFile *counterpart = file->source->counterpart;
    const ModelFile *old = counterpart ? model_listed_file(model, BASE, counterpart->path) : NULL;
    const bool held_entities = old && file_is_of_known_format(old);
    // A file that already had its braces, say in an alert's text, has not become a template.
    const bool had_its_braces = old && old->reader == YAML_READER &&
                                str_equal(counterpart->path, file->source->path) &&
                                file->template_marks <= old->template_marks;
    const bool is_malformed =
        file->skip == SKIP_MALFORMED || (file->skip == SKIP_TEMPLATE && file->reader == YAML_READER &&
                                         file->skip_reason.data && had_its_braces);
    if (file->is_archived || files_is_quiet(&model->rules->files, file->source->path)) {
        return true;
    }
    const bool is_unreadable = file->source->problem.data && file->source->kind == FILE_REGULAR;
    if (file->skip == SKIP_PAST_LIMIT ? !model->set->is_audit
                                      : held_entities && (is_malformed || is_unreadable)) {
        error_place(model->error, file->source->path, file->skip_line, file->skip_column);
        return FAIL(model->error, "%s: %s", text_printable(model->arena, file->source->path).data,
                    text_printable(model->arena, file->skip_reason).data);
    }
    return true;
}

/* An aligned block may take twice its size in addresses, and libraries and threads need some too. */
static size_t memory_limit(void) {
    const size_t share = (system_address_space() >> 20U) * 2 / 5;
    return share < LIMIT_MEMORY_MIB ? share : LIMIT_MEMORY_MIB;
}

Model *model_read(Arena *arena, const RuleSet *rules, ChangeSet *set, const Model *earlier, Error *error) {
    Model *model = ARENA_NEW(arena, Model);
    *model =
        (Model){.arena = arena,
                .rules = rules,
                .set = set,
                .error = error,
                .memory_limit = memory_limit(),
                .matcher = matcher_new(arena),
                .unread_files = earlier ? earlier->unread_files : unread_files_new(arena, rules, set, error)};
    model->is_cancelled = earlier ? earlier->is_cancelled : NULL;
    model->file_count = earlier ? earlier->file_count : 0;
    ModelFiles changed = {0};
    list_files(model, earlier, HEAD, &changed);
    list_files(model, earlier, BASE, &changed);
    unread_files_read_others(model->unread_files, &changed);
    if (set->reads_everything) {
        model_read_files(model, &model->files[HEAD]);
    }
    VEC_EACH (file, &changed) {
        if (error->failed || ((*file)->source->in[HEAD] && !refuse_if_uncheckable(model, *file))) {
            return NULL;
        }
    }
    return model;
}

void model_match(Model *model, const Intents *intents) {
    model_take_intents(model, intents);
    match_revisions(model, (Renamer){pair_as_intended, model});
    match_finish(model);
}

Model *model_build(Arena *arena, const RuleSet *rules, ChangeSet *set, const Model *earlier, Error *error) {
    Model *model = model_read(arena, rules, set, earlier, error);
    if (model) {
        model_match(model, earlier ? &earlier->intents : &(Intents){0});
    }
    return model;
}

bool model_should_stop(const Model *model) {
    if (model->is_cancelled && atomic_load(model->is_cancelled)) {
        error_set(model->error, "cancelled");
    }
    return model->error->failed;
}

bool model_may_go_on(const Model *model, const ModelFile *file) {
    if (!model_should_stop(model) && arena_size(model->arena) >> 20U >= model->memory_limit) {
        error_place(model->error, file->source->path, 0, 0);
        error_set(model->error, "%s: checking passes the limit of %zu MiB of memory here",
                  text_printable(model->arena, file->source->path).data, model->memory_limit);
    }
    return !model->error->failed;
}

void model_read_files(Model *model, const ModelFiles *files) {
    unread_files_read_files(model->unread_files, files);
}

ModelFiles model_files_mentioning(Model *model, const ModelFiles *among, Str text) {
    unread_files_read_text(model->unread_files, among, text);
    ModelFiles found = {0};
    VEC_EACH (item, among) {
        ModelFile *file = *item;
        const Str bytes = file->source->bytes;
        if (!file->unread && file->reader && bytes.data &&
            (encoding_detect(bytes) != ENCODING_UTF8 || str_contains(bytes, text))) {
            VEC_PUSH(model->arena, &found, file);
        }
    }
    return found;
}

/* NULL when git lacks a file, which is no error unless a search needs that one. */
static const NameIndex *index_names(Model *model) {
    Arena scratch = {0};
    ModelFiles files = {0};
    SourceFiles sources = {0};
    VEC_EACH (file, &model->files[HEAD]) {
        const Str path = (*file)->source->path;
        if (((*file)->reader || files_reader(&model->rules->files, path)) &&
            !globs_match(&model->rules->exclude, path)) {
            VEC_PUSH(&scratch, &files, *file);
            VEC_PUSH(&scratch, &sources, (*file)->source);
        }
    }
    const NameIndex *index =
        source_load(model->set, &sources, false, &(Error){0}) ? name_index_new(model->arena, &files) : NULL;
    arena_free(&scratch);
    return index;
}

ModelFiles model_files_naming(Model *model, Str name, FileFilter *filter, const void *context) {
    enum { NAMES_WORTH_AN_INDEX = 32 };
    if (++model->names_sought == NAMES_WORTH_AN_INDEX) {
        model->names = index_names(model);
    }
    Arena scratch = {0};
    const ModelFiles candidates =
        model->names ? name_index_find(&scratch, model->names, name) : model->files[HEAD];
    ModelFiles among = {0};
    VEC_EACH (file, &candidates) {
        if (!filter || filter(context, *file)) {
            VEC_PUSH(&scratch, &among, *file);
        }
    }
    const ModelFiles found = model_files_mentioning(model, &among, name);
    arena_free(&scratch);
    return found;
}

const FileSyntax *model_syntax(Model *model, ModelFile *file) {
    file_ensure_read(file);
    file->syntax = file->syntax ? file->syntax : syntax_parse(model->arena, file);
    return file->syntax;
}

const Node *model_node(Model *model, const Entity *entity) {
    return node_resolve(model_syntax(model, entity->file)->nodes[entity->node]);
}

void model_add_nested(Model *model, Arena *arena, const Entity *entity, const EntityType *type,
                      Entities *found) {
    if (entity->file->unread) {
        unread_files_read_for_type(model->unread_files, entity->file, type);
    }
    if (!entity->file->unread) {
        entity_add_nested(arena, entity, type, found);
    }
}

static void add_arrivals(Model *model, const ModelFile *file) {
    for (size_t i = 1; i < file->entities.count; i++) {
        VEC_PUSH(model->arena, &model->index->arrivals[file->types[i]], file->entities.items[i]);
    }
}

/* A change may have half a million entities, and lists that grow would leave as much behind again. */
static void reserve_arrivals(Model *model) {
    Entities *arrivals = model->index->arrivals;
    for (Revision revision = BASE; revision < REVISIONS; revision++) {
        VEC_EACH (file, &model->changed_files[revision]) {
            for (size_t i = 1; i < (*file)->entities.count; i++) {
                arrivals[(*file)->types[i]].capacity++;
            }
        }
    }
    for (size_t type = 0; type < model->rules->types.count; type++) {
        if (arrivals[type].capacity) {
            arrivals[type].items = ARENA_ARRAY(model->arena, const Entity *, arrivals[type].capacity);
        }
    }
}

static void start_index(Model *model) {
    const RuleSet *rules = model->rules;
    model->index = ARENA_NEW(model->arena, ModelIndex);
    model->index->arrivals = ARENA_ARRAY(model->arena, Entities, rules->types.count);
    model->index->by_type = ARENA_ARRAY(model->arena, Entities, rules->types.count);
    model->index->by_attribute = ARENA_ARRAY(model->arena, ValueIndex, rules->attribute_count);
    reserve_arrivals(model);
    for (Revision revision = BASE; revision < REVISIONS; revision++) {
        VEC_EACH (file, &model->changed_files[revision]) {
            add_arrivals(model, *file);
        }
    }
}

static void add_file_entities(Model *model, const ModelFiles *files, Entities *found) {
    VEC_EACH (file, files) {
        VEC_PUSH(model->arena, found, file_entity(*file));
    }
}

/* The entities of the type in the files that have been read. */
static const Entities *arrivals_of(Model *model, const EntityType *type) {
    if (!model->index) {
        start_index(model);
    }
    const ModelFiles *read = unread_files_read_so_far(model->unread_files);
    for (size_t *seen = &model->index->read_files_seen; *seen < read->count; ++*seen) {
        // A model of edited files has its own versions of some that were read on demand.
        if (model->files[HEAD].items[read->items[*seen]->id] == read->items[*seen]) {
            add_arrivals(model, read->items[*seen]);
        }
    }
    Entities *arrivals = &model->index->arrivals[type->id];
    if (type == model->rules->file_type && !arrivals->count) {
        add_file_entities(model, &model->files[HEAD], arrivals);
        add_file_entities(model, &model->changed_files[BASE], arrivals);
    }
    return arrivals;
}

bool model_lacks_type(Model *model, const EntityType *type) {
    return !arrivals_of(model, type)->count && !unread_files_may_hold(model->unread_files, type);
}

static Entities sorted_copy(Arena *arena, const Entities *entities) {
    Entities copy = {
        (const Entity **)arena_copy(arena, (const void *)entities->items, entities->count * sizeof(Entity *)),
        entities->count, entities->count};
    entities_normalize(&copy);
    return copy;
}

const Entities *model_entities(Model *model, const EntityType *type) {
    unread_files_read_type(model->unread_files, type);
    const Entities *arrivals = arrivals_of(model, type);
    Entities *all = &model->index->by_type[type->id];
    if (all->count < arrivals->count) {
        *all = sorted_copy(model->arena, arrivals);
    }
    return all;
}

/* The path "." leads to what the place found, so that is there. */
static bool place_may_lack(const Place *place, const Attribute *attribute) {
    const AttributeSource *source = &place->sources[attribute->index];
    return !source->constant.data && (!source->path || source->path->steps.count || attribute->pattern);
}

Entities model_entities_without(Model *model, const Attribute *attribute) {
    Places places = {0};
    VEC_EACH (place, &attribute->owner->places) {
        if (place_may_lack(*place, attribute)) {
            VEC_PUSH(model->arena, &places, *place);
        }
    }
    unread_files_read_places(model->unread_files, &places);
    Entities found = {0};
    VEC_EACH (entity, arrivals_of(model, attribute->owner)) {
        if (place_may_lack((*entity)->place, attribute) && !field_text((Field){*entity, attribute}).data) {
            VEC_PUSH(model->arena, &found, *entity);
        }
    }
    entities_normalize(&found);
    return found;
}

static const Map *index_of_values(Model *model, const Attribute *attribute) {
    const Entities *arrivals = arrivals_of(model, attribute->owner);
    ValueIndex *index = &model->index->by_attribute[attribute->id];
    for (; index->entered < arrivals->count; index->entered++) {
        const Entity *entity = arrivals->items[index->entered];
        const Value own = field_value((Field){entity, attribute});
        if (own.kind != VALUE_UNDEFINED) {
            Growing *same = MAP_ENSURE(model->arena, &index->by_value,
                                       spelling_key(model->arena, attribute, &own), Growing);
            VEC_PUSH(model->arena, &same->entities, entity);
        }
    }
    return &index->by_value;
}

const Entities *model_lookup(Model *model, const Attribute *attribute, Value value) {
    static const Entities NONE = {0};
    if (value.kind == VALUE_UNDEFINED) {
        return &NONE;
    }
    if (value.kind == VALUE_NUMBER && number_overflowed(value.number)) {
        error_set(model->error, "while looking for a %.*s by its %.*s, " PAST_NUMBER_BITS,
                  STR_ARG(attribute->owner->class.name), STR_ARG(attribute->member.name));
    }
    unread_files_read_value(model->unread_files, attribute, value);
    Growing *found =
        map_get(index_of_values(model, attribute), spelling_key(model->arena, attribute, &value));
    if (found && found->sorted < found->entities.count) {
        entities_normalize(&found->entities);
        found->sorted = found->entities.count;
    }
    return found ? &found->entities : &NONE;
}

Entities model_doubles(Model *model, const Entity *entity, Revision revision) {
    const Attribute *name = type_name_attribute(entity->type);
    const Entities namesakes =
        name ? *model_lookup(model, name, field_value((Field){entity, name})) : (Entities){0};
    Entities doubles = {0};
    VEC_EACH (other, &namesakes) {
        if ((*other)->file->id != entity->file->id && entity_is_in(*other, revision) &&
            entities_share_key(*other, entity)) {
            VEC_PUSH(model->arena, &doubles, *other);
        }
    }
    return doubles;
}
