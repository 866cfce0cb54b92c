#include "model/extract.h"

#include "model/tags.h"
#include "support/limits.h"
#include "support/path.h"
#include "support/text.h"

/* One place being looked for under one parent. */
typedef struct Search {
    Extraction *extraction;
    const Place *place;
    const Entity *parent;
    const Spot *parent_spot;
    Str parent_match; /* when a pattern found the parent */
} Search;

static void extract_inside(Extraction *extraction, const Entity *parent, const Spot *spot, Str match);

static Entity *new_entity(Arena *arena, const EntityType *type) {
    Entity *entity = arena_alloc(arena, 1, sizeof(Entity) + type->attributes.count * sizeof(Reading));
    entity->type = type;
    return entity;
}

ModelFile *file_new(Arena *arena, const RuleSet *rules, SourceFile *source, size_t id) {
    ModelFile *file = ARENA_NEW(arena, ModelFile);
    Entity *entity = new_entity(arena, rules->file_type);
    const Str folder = path_folder(source->path);
    entity->file = file;
    entity->end = 1;
    entity->readings[FILE_PATH] = reading_given(source->path);
    entity->readings[FILE_NAME] = reading_given(path_name(source->path));
    entity->readings[FILE_FOLDER] = reading_given(folder.length ? folder : STR("."));
    *file = (ModelFile){
        .source = source, .id = id, .is_archived = files_is_archived(&rules->files, source->path)};
    entity->readings[FILE_ARCHIVED] = reading_given(file->is_archived ? STR("true") : STR("false"));
    file->entities.items = (Entity **)arena_copy(arena, (const void *)&entity, sizeof(Entity *));
    file->entities.count = 1;
    file->counterparts = source_is_shared(source) ? NULL : ARENA_NEW(arena, const Entity *);
    return file;
}

bool file_is_quiet(const RuleSet *rules, ModelFile *file) {
    if (!file->knows_quietness) {
        file->knows_quietness = true;
        file->is_quiet = files_is_quiet(&rules->files, file->source->path);
    }
    return file->is_quiet;
}

static Value read_local(void *context, Arena *scratch, const Entity *entity, const Member *member) {
    (void)context;
    (void)scratch;
    return member->kind == MEMBER_ATTRIBUTE
               ? field_value((Field){entity, member->definition})
               : value_entity(entity_enclosing(entity, type_of_class(member->type.class)));
}

typedef struct Identity {
    uint32_t type, parent, node, via, inner_node, first_node, offset, kind;
} Identity;

static Identity identity_of(const Entity *entity) {
    const Reading first = entity->type->attributes.count ? entity->readings[0] : (Reading){0};
    Identity identity = {(uint32_t)entity->type->id,
                         entity->parent->index,
                         entity->node,
                         entity->via,
                         entity->inner_node,
                         first.node,
                         first.site ? first.offset : entity->offset,
                         0};
    VEC_EACH (attribute, &entity->type->attributes) {
        if ((*attribute)->is_key && (*attribute)->is_fixed) {
            identity.kind += (uint32_t)str_hash(field_text((Field){entity, *attribute}));
        }
    }
    return identity;
}

/* When two places of a type find the same thing under one parent, the first wins. Most nodes are found only
 * once, and need no entry in the map. */
static bool is_repeat(Extraction *extraction, const Entity *entity) {
    const Entity **first = &extraction->first_at_node[entity->node];
    if (entity->type->places.count < 2 || !*first) {
        *first = entity->type->places.count < 2 ? *first : entity;
        return false;
    }
    const Identity identity = identity_of(entity);
    const Identity earliest = identity_of(*first);
    return str_equal(KEY_OF(identity), KEY_OF(earliest)) ||
           !map_add(extraction->extractor->scratch, &extraction->seen, KEY_OF(identity));
}

static uint32_t shape_of(const Search *search, const Spot *spot) {
    uint64_t shape = 0;
    for (; spot && spot->written != search->parent_spot->written; spot = spot->parent) {
        shape = spot->key ? hash_mix(shape, str_hash(spot_key_text(spot))) : shape;
    }
    return (uint32_t)shape;
}

static void set_position(const Host *host, Entity *entity, const Spot *spot, Str match) {
    const size_t start = match.data ? (size_t)(match.data - spot->node->data) : 0;
    Span span = {start, start + match.length};
    if (host) {
        const Span part = span;
        span = (Span){spot->written->start, spot->written->end};
        if (match.data) {
            scalar_locate(host->tree, spot->node, part, &span);
        }
        entity->inner_node = spot->written->index + 1;
        spot = host->spot;
    }
    entity->node = spot->written->index;
    entity->via = spot->via;
    entity->offset = (uint32_t)span.start;
    entity->length = (uint32_t)(span.end - span.start);
}

static void add_entity(const Search *search, const Spot *spot, Str match) {
    Extraction *extraction = search->extraction;
    const bool is_shared = source_is_shared(extraction->file->source);
    if (extraction->entities.count > LIMIT_FILE_ENTITIES || extraction->depth > LIMIT_NESTING) {
        const bool is_deep = extraction->depth > LIMIT_NESTING;
        const Str cause = str_format(extraction->extractor->scratch, "the file passes the limit of %d %s",
                                     is_deep ? LIMIT_NESTING : LIMIT_FILE_ENTITIES,
                                     is_deep ? "levels of entities" : "entities");
        extraction_stop(extraction, search->place->type, cause.data);
        return;
    }
    Entity *entity = new_entity(extraction->extractor->arena, search->place->type);
    entity->place = search->place;
    entity->file = extraction->file;
    entity->parent = search->parent;
    entity->index = (uint32_t)extraction->entities.count;
    set_position(extraction->host, entity, spot, match);
    entity->shape = is_shared ? 0 : shape_of(search, spot);
    extraction_fill_readings(extraction, entity, spot);
    if (is_repeat(extraction, entity)) {
        return;
    }
    VEC_PUSH(extraction->extractor->scratch, &extraction->entities, entity);
    extraction->depth++;
    extract_inside(extraction, entity, spot, match);
    extraction->depth--;
    entity->end = (uint32_t)extraction->entities.count;
}

static void add_matches(const Search *search, const Spot *spot) {
    Extraction *extraction = search->extraction;
    const bool is_in_match = search->parent_match.data && spot->written == search->parent_spot->written;
    const Str subject = is_in_match ? search->parent_match : node_text(spot->node);
    for (size_t from = 0;
         subject.data && from < subject.length && !extraction->file->skip &&
         extraction_search(extraction, search->place->type, search->place->pattern, subject, from);) {
        const Str match = matcher_match(extraction->extractor->matcher);
        const size_t end = (size_t)(match.data - subject.data) + match.length;
        from = end > from ? end : from + 1;
        if (match.length) {
            add_entity(search, spot, match);
        }
    }
}

static bool is_excepted(const Search *search, const Spot *spot) {
    Buf pointer = {.arena = search->extraction->extractor->scratch};
    pointer_of_spot(&pointer, spot);
    return pointer.length && extraction_search(search->extraction, search->place->type, search->place->except,
                                               buf_str(&pointer), 0);
}

static void visit_spot(void *context, const Spot *spot) {
    const Search *search = context;
    const Place *place = search->place;
    if (!path_filter_admits_text(search->extraction->extractor->path_filter, place->type,
                                 search->extraction->file, node_text(spot->node))) {
        return;
    }
    const Host *host = search->extraction->host;
    const Tree *tree = host ? host->tree : search->extraction->tree;
    if (place->tag.data && !spot_has_tag(tree->text, spot, place->tag)) {
        return;
    }
    if (search->extraction->file->skip ||
        (place->where && !value_is(extraction_evaluate(search->extraction, place->type, place->where,
                                                       (Value){.kind = VALUE_RAW, .raw = spot->node}),
                                   true))) {
        return;
    }
    if (place->except && is_excepted(search, spot)) {
        return;
    }
    if (place->pattern) {
        add_matches(search, spot);
    } else {
        add_entity(search, spot, STR_NONE);
    }
}

/* A string that does not parse holds no entities, and one string is not looked for in another. */
static void visit_string(void *context, const Spot *spot) {
    const Search *search = context;
    Extraction *extraction = search->extraction;
    Tree tree;
    if (extraction->host || !node_text(spot->node).length || spot->node->is_opaque ||
        !search->place->parse->parse(extraction->extractor->scratch, node_text(spot->node), &tree) ||
        tree.encoding != ENCODING_UTF8) {
        return;
    }
    // A repeated key in a string is no reason to give up on its file.
    const Extraction outer = *extraction;
    extraction->host = &(Host){spot, &tree};
    VEC_EACH (document, &tree.documents) {
        const Spot root = spot_root(document->root);
        extraction->document = document;
        if (!node_is_null(root.node) && str_equal(document->syntax, search->place->syntax)) {
            visit_spot(context, &root);
        }
    }
    extraction->host = NULL;
    extraction->document = outer.document;
    extraction->duplicate = outer.duplicate;
    extraction->evaluator.duplicate = outer.evaluator.duplicate;
}

static bool parent_qualifies(Extraction *extraction, const Place *place, const Entity *parent) {
    if (place->when != extraction->last_condition || parent != extraction->last_parent) {
        extraction->last_condition = place->when;
        extraction->last_parent = parent;
        extraction->last_held =
            value_is(extraction_evaluate(extraction, place->type, place->when, value_entity(parent)), true);
    }
    return extraction->last_held;
}

static bool starts_from_document(const Extraction *extraction, const Place *place) {
    const bool is_of_pack = place->type->pack.length && !place->type->mark;
    return str_equal(extraction->document->syntax, place->parse ? STR_NONE : place->syntax) &&
           !(is_of_pack && extraction->file->is_archived);
}

static bool wants_type(const Extraction *extraction, const EntityType *type) {
    const Extractor *extractor = extraction->extractor;
    if (extractor->mark_types || type->mark) {
        return extractor->mark_types && extractor->mark_types[type->id];
    }
    const bool could_only_give_findings = type->is_inferred && type->is_generic;
    return !(could_only_give_findings && extraction->is_quiet) &&
           path_filter_admits_type(extractor->path_filter, type, extraction->file);
}

static bool place_applies(Extraction *extraction, const Place *place, const Entity *parent) {
    if (!wants_type(extraction, place->type) ||
        !key_filter_covers(&extraction->document->keys, &place->at.keys)) {
        return false;
    }
    if (!parent->parent && !starts_from_document(extraction, place)) {
        return false;
    }
    if (place->files.count && place != extraction->extractor->only &&
        !globs_match(&place->files, extraction->file->source->path)) {
        return false;
    }
    return !place->when || parent_qualifies(extraction, place, parent);
}

static void try_place(Search search) {
    Extraction *extraction = search.extraction;
    const Place *place = search.place;
    if (!place_applies(extraction, place, search.parent)) {
        return;
    }
    QueryRun run = {.scratch = extraction->extractor->scratch,
                    .visit = place->parse ? visit_string : visit_spot,
                    .context = &search};
    const Node *const known[] = {extraction->duplicate, extraction->evaluator.duplicate};
    query_each(&run, &place->at, search.parent_spot);
    if (place->allows_duplicates) {
        extraction->duplicate = known[0];
        extraction->evaluator.duplicate = known[1];
    } else if (!extraction->duplicate) {
        extraction->duplicate = run.duplicate;
    }
}

static const Places *dispatched_places(const Dispatch *dispatch, const Entity *parent, const Spot *spot) {
    Spot found;
    const Str value = dispatch->attribute ? field_text((Field){parent, dispatch->attribute})
                      : spot_find(spot, dispatch->key, &found, NULL) ? node_text(found.node)
                                                                     : STR_NONE;
    return value.data ? map_get(&dispatch->places, value) : NULL;
}

/* Tries the places in the order of their declaration, merging the dispatched lists with the plain one. */
static void extract_inside(Extraction *extraction, const Entity *parent, const Spot *spot, Str match) {
    const EntityType *type = parent->type;
    Places only = type->inner_places;
    Places *lists = type->dispatches.count
                        ? ARENA_ARRAY(extraction->extractor->scratch, Places, type->dispatches.count + 1)
                        : &only;
    size_t count = 0;
    lists[count++] = only;
    VEC_EACH (dispatch, &type->dispatches) {
        const Places *places = dispatched_places(dispatch, parent, spot);
        if (places) {
            lists[count++] = *places;
        }
    }
    for (;;) {
        Places *next = NULL;
        for (Places *list = lists; list < lists + count; list++) {
            next = list->count && (!next || list->items[0]->order < next->items[0]->order) ? list : next;
        }
        if (!next) {
            return;
        }
        next->count--;
        try_place((Search){extraction, *next->items++, parent, spot, match});
    }
}

/* The file itself may have been paired already. */
static void widen_pairing(Arena *arena, ModelFile *file) {
    if (file->counterparts) {
        const Entity *of_file = file->counterparts[0];
        file->counterparts = ARENA_ARRAY(arena, const Entity *, file->entities.count);
        file->counterparts[0] = of_file;
    }
}

static const uint32_t *order_by_type(const Extractor *extractor, const ModelFile *file) {
    uint32_t *starts = ARENA_ARRAY(extractor->scratch, uint32_t, extractor->rules->types.count + 1);
    for (size_t i = 0; i < file->entities.count; i++) {
        starts[file->types[i] + 1]++;
    }
    for (size_t type = 0; type < extractor->rules->types.count; type++) {
        starts[type + 1] += starts[type];
    }
    uint32_t *order = ARENA_ARRAY(extractor->arena, uint32_t, file->entities.count);
    for (uint32_t i = 0; i < file->entities.count; i++) {
        order[starts[file->types[i]]++] = i;
    }
    return order;
}

void extract_entities(const Extractor *extractor, const Tree *tree, ModelFile *file) {
    Extraction extraction = {
        .extractor = extractor,
        .tree = tree,
        .file = file,
        .is_quiet = file_is_quiet(extractor->rules, file),
        .evaluator = {.scratch = extractor->scratch, .read = read_local, .matcher = extractor->matcher}};
    extraction.first_at_node = ARENA_ARRAY(extractor->scratch, const Entity *, tree->node_count + 1);
    Entity *root = file->entities.items[0];
    VEC_PUSH(extractor->scratch, &extraction.entities, root);
    VEC_EACH (document, &tree->documents) {
        const Spot spot = spot_root(document->root);
        extraction.document = document;
        if (!node_is_null(spot.node) && extractor->only) {
            try_place((Search){&extraction, extractor->only, root, &spot, STR_NONE});
        } else if (!node_is_null(spot.node)) {
            extract_inside(&extraction, root, &spot, STR_NONE);
        }
    }
    const Node *duplicate = extraction.duplicate ? extraction.duplicate : extraction.evaluator.duplicate;
    if (duplicate && !file->skip && !extractor->mark_types) {
        file->skip = SKIP_MALFORMED;
        file->skip_reason = str_format(
            extractor->arena, "line %u: the key '%.*s' appears twice, and a rule reads it",
            text_position(tree->text, duplicate->start).line, STR_ARG(node_text(node_resolve(duplicate))));
    }
    if (!file->skip) {
        file->entities.items =
            (Entity **)arena_copy(extractor->arena, (const void *)extraction.entities.items,
                                  extraction.entities.count * sizeof(Entity *));
        file->entities.count = root->end = (uint32_t)extraction.entities.count;
        uint32_t *types = ARENA_ARRAY(extractor->arena, uint32_t, file->entities.count);
        for (size_t i = 0; i < file->entities.count; i++) {
            types[i] = (uint32_t)file->entities.items[i]->type->id;
        }
        file->types = types;
        file->by_type =
            file->entities.count > ENTITIES_WORTH_A_SEARCH ? order_by_type(extractor, file) : NULL;
        widen_pairing(extractor->arena, file);
    }
}
