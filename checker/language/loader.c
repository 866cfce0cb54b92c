#include "language/loader.h"

#include "support/text.h"
#include "yaml/scalar.h"

bool loader_fail(Loader *loader, const Node *node, const char *format, ...) {
    Buf message = {.arena = loader->arena};
    va_list arguments;
    va_start(arguments, format);
    buf_vformat(&message, format, arguments);
    va_end(arguments);
    error_set_at(loader->error, loader->file->name, loader->file->tree.text, node->start, buf_str(&message));
    return false;
}

bool loader_fail_inside(Loader *loader, const Node *scalar, size_t offset, Str message) {
    const bool is_past_end = offset >= scalar->length;
    const size_t start = is_past_end && scalar->length ? scalar->length - 1 : offset;
    Span source = {scalar->start, scalar->start};
    if (scalar->length) {
        scalar_locate(&loader->file->tree, scalar, (Span){start, start + 1}, &source);
    }
    error_set_at(loader->error, loader->file->name, loader->file->tree.text,
                 is_past_end ? source.end : source.start, message);
    return false;
}

const Spot *loader_get(Loader *loader, const Spot *mapping, const char *key) {
    Spot found;
    return mapping && spot_find(mapping, str_from(key), &found, NULL)
               ? arena_copy(loader->arena, &found, sizeof found)
               : NULL;
}

const Spot *loader_require(Loader *loader, const Spot *mapping, const char *key) {
    const Spot *found = loader_get(loader, mapping, key);
    if (!found) {
        loader_fail(loader, mapping->key ? mapping->key : mapping->node, "'%s' is missing here", key);
    }
    return found;
}

SpotList loader_entries(Loader *loader, const Spot *mapping) {
    if (!mapping || node_is_null(mapping->node)) {
        return (SpotList){0};
    }
    if (mapping->node->kind != NODE_MAPPING) {
        loader_fail(loader, mapping->written, "expected a mapping");
        return (SpotList){0};
    }
    const Node *duplicate = node_duplicate_key(loader->arena, mapping->node);
    if (duplicate) {
        loader_fail(loader, duplicate, "the key '%.*s' appears twice", STR_ARG(node_text(duplicate)));
    }
    const SpotList entries = spot_children(loader->arena, mapping);
    VEC_EACH (entry, &entries) {
        if (!spot_key_text(entry).length) {
            loader_fail(loader, entry->key, "expected a name");
            return (SpotList){0};
        }
    }
    return entries;
}

/* -1 when it is none of the words. Every key of every pack comes here, so it reads each byte only once. */
static int position_among(const char *words, Str wanted) {
    for (int position = 0; *words; position++) {
        const char *end = words;
        while (*end && *end != ' ') {
            end++;
        }
        if (str_equal((Str){words, (size_t)(end - words)}, wanted)) {
            return position;
        }
        words = end + (*end == ' ');
    }
    return -1;
}

/* The word's position in the list, or -1 after a failure that names the nearest. */
static int find_word(Loader *loader, const Node *node, const char *words, const char *what) {
    const Str wanted = node_text(node_resolve(node));
    const int position = position_among(words, wanted);
    if (position >= 0) {
        return position;
    }
    Str word;
    Suggestion suggestion = {.wanted = wanted};
    for (Str rest = str_from(words); str_next(&rest, ' ', &word);) {
        suggestion_offer(&suggestion, word);
    }
    const Str hint = suggestion_is_close(&suggestion)
                         ? suggestion_hint(loader->arena, &suggestion)
                         : str_format(loader->arena, "; expected one of: %s", words);
    loader_fail(loader, node, "unknown %s '%.*s'%.*s", what, STR_ARG(wanted), STR_ARG(hint));
    return -1;
}

bool loader_check_keys(Loader *loader, const Spot *mapping, const char *keys) {
    const SpotList entries = loader_entries(loader, mapping);
    VEC_EACH (entry, &entries) {
        find_word(loader, entry->key, keys, "key");
    }
    return loader_ok(loader);
}

SpotList loader_items(Loader *loader, const Spot *list) {
    SpotList items = {0};
    if (list && list->node->kind == NODE_SEQUENCE) {
        return spot_children(loader->arena, list);
    }
    if (list && !node_is_null(list->node)) {
        VEC_PUSH(loader->arena, &items, *list);
    }
    return items;
}

Str loader_text(Loader *loader, const Spot *scalar) {
    if (scalar && (scalar->node->kind != NODE_SCALAR || node_is_null(scalar->node))) {
        loader_fail(loader, scalar->written, "expected a single value");
        return STR_NONE;
    }
    return scalar ? node_text(scalar->node) : STR_NONE;
}

StrList loader_texts(Loader *loader, const Spot *list) {
    StrList texts = {0};
    const SpotList items = loader_items(loader, list);
    VEC_EACH (item, &items) {
        VEC_PUSH(loader->arena, &texts, loader_text(loader, item));
    }
    return texts;
}

int loader_choice(Loader *loader, const Spot *scalar, const char *words, int otherwise) {
    const int position =
        loader_text(loader, scalar).data ? find_word(loader, scalar->written, words, "value") : -1;
    return position < 0 ? otherwise : position;
}

bool loader_flag(Loader *loader, const Spot *scalar, bool otherwise) {
    return loader_choice(loader, scalar, "false true", otherwise) == 1;
}

const Regex *loader_pattern(Loader *loader, const Spot *scalar) {
    const Str text = loader_text(loader, scalar);
    const Regex *regex = text.data ? map_get(&loader->patterns, text) : NULL;
    if (regex || !text.data) {
        return regex;
    }
    Str problem = STR_NONE;
    size_t offset = 0;
    regex = regex_compile(loader->arena, text, false, &problem, &offset);
    if (!regex) {
        loader_fail_inside(loader, scalar->node, offset, problem);
    }
    map_put(loader->arena, &loader->patterns, text, regex);
    return regex;
}

const Query *loader_query(Loader *loader, const Spot *scalar) {
    const Str text = loader_text(loader, scalar);
    Query *query = ARENA_NEW(loader->arena, Query);
    Str problem = STR_NONE;
    size_t offset = 0;
    if (text.data && !query_parse(loader->arena, text, query, &problem, &offset)) {
        loader_fail_inside(loader, scalar->node, offset, problem);
    }
    return query;
}

const Reader *loader_reader(Loader *loader, const Spot *scalar) {
    Buf names = {.arena = loader->arena};
    for (const Reader *reader = READERS; scalar && reader->name; reader++) {
        buf_format(&names, "%s ", reader->name);
    }
    const int position = names.data ? loader_choice(loader, scalar, names.data, -1) : -1;
    return position < 0 ? NULL : &READERS[position];
}

void loader_note(Loader *loader, const Node *node, OwnPart part) {
    if (!loader->file->pack.length && !loader->file->is_expansion) {
        part.file = loader->file->name;
        part.text = loader->file->tree.text;
        part.offset = node->start;
        VEC_PUSH(loader->arena, &loader->rules->own, part);
    }
}

Str lookup_place(const Lookup *lookup) {
    return str_format(lookup->loader->arena, "%.*s:%u", STR_ARG(lookup->file->name),
                      text_position(lookup->file->tree.text, lookup->scalar->start).line);
}

static NameScope lookup_scope(const Lookup *lookup) {
    return (NameScope){lookup->file->pack, &lookup->file->required};
}

static const Class *find_class(void *context, Str written, Str *hint) {
    const Lookup *lookup = context;
    Loader *loader = lookup->loader;
    RuleFile *being_read = loader->file;
    loader->file = lookup->file;
    const uint64_t key[] = {(uintptr_t)loader->file, loader->rules->types.count, str_hash(written)};
    const EntityType *type = map_get(&loader->found_types, KEY_OF(key));
    if (!type) {
        type = names_find_type(loader->arena, loader->rules, loader_scope(loader), written, hint);
        map_put(loader->arena, &loader->found_types, KEY_OF(key), type);
    }
    if (type && type->pack.length && str_equal(written, type->class.name) &&
        !str_list_contains(&loader->file->required, type->pack)) {
        loader_note(loader, lookup->scalar, (OwnPart){OWN_BARE_TYPE_NAME, .type = type});
    }
    loader->file = being_read;
    return type ? &type->class : NULL;
}

static int rank_member(void *context, const Member *member) {
    return names_rank_member(lookup_scope(context), member);
}

FileDefinitions *loader_definitions_for(Loader *loader, const EntityType *type) {
    return MAP_ENSURE(loader->arena, &loader->definitions_by_type, KEY_OF(type), FileDefinitions);
}

/* A pack's definitions serve it and the packs that require it. Users do not see them, so they can change. */
static const Definition *find_definition(void *context, const Class *class, Str name, Suggestion *others) {
    const Lookup *lookup = context;
    const RuleFile *file = lookup->file;
    FileDefinition *found = NULL;
    const FileDefinitions *candidates = loader_definitions_for(lookup->loader, type_of_class(class));
    VEC_EACH (item, candidates) {
        const Str pack = (*item)->written.file->pack;
        const bool is_own = str_equal(pack, file->pack);
        if (str_equal((*item)->definition.name, name) &&
            (is_own || (!found && file->pack.length && str_list_contains(&file->required, pack)))) {
            found = *item;
        } else if (is_own && !file->pack.length) {
            suggestion_offer(others, (*item)->definition.name);
        }
    }
    if (found) {
        found->is_used = true;
    }
    return found ? &found->definition : NULL;
}

static EntityType *type_named(Loader *loader, const Node *node, Str name) {
    Str hint = STR_NONE;
    const Class *class = find_class(&(Lookup){loader, loader->file, node}, name, &hint);
    if (!class) {
        loader_fail(loader, node, "unknown type '%.*s'%.*s", STR_ARG(name), STR_ARG(hint));
    }
    return class ? loader->rules->types.items[type_of_class(class)->id] : NULL;
}

EntityType *loader_type(Loader *loader, const Spot *scalar) {
    const Str name = loader_text(loader, scalar);
    return name.data ? type_named(loader, scalar->written, name) : NULL;
}

const Attribute *loader_attribute(Loader *loader, const EntityType *type, const Node *scalar, Str name) {
    const Member *member = names_find_member(loader_scope(loader), type, name);
    if (member && member->kind == MEMBER_ATTRIBUTE) {
        return member->definition;
    }
    Suggestion suggestion = {.wanted = name};
    VEC_EACH (attribute, &type->attributes) {
        suggestion_offer(&suggestion, (*attribute)->member.name);
    }
    loader_fail(loader, scalar, "%.*s has no attribute '%.*s'%.*s", STR_ARG(type->class.name), STR_ARG(name),
                STR_ARG(suggestion_hint(loader->arena, &suggestion)));
    return NULL;
}

const Attribute *loader_qualified_attribute(Loader *loader, const Node *scalar, const EntityType *otherwise) {
    const Str text = node_text(node_resolve(scalar));
    const size_t dot = str_find_last(text, '.');
    if (dot == STR_NOT_FOUND && !otherwise) {
        loader_fail(loader, scalar, "expected Type.attribute");
        return NULL;
    }
    const EntityType *type =
        dot == STR_NOT_FOUND ? otherwise : type_named(loader, scalar, str_slice(text, 0, dot));
    return type
               ? loader_attribute(loader, type, scalar, dot == STR_NOT_FOUND ? text : str_skip(text, dot + 1))
               : NULL;
}

static void fail_in_definition(const Lookup *use, const OclProblem *problem) {
    const Lookup *definition = problem->context;
    Loader *loader = use->loader;
    loader->file = definition->file;
    loader_fail_inside(loader, definition->scalar, problem->offset,
                       str_format(loader->arena, "%.*s (used at %.*s)", STR_ARG(problem->message),
                                  STR_ARG(lookup_place(use))));
    loader->file = use->file;
}

const Formula *loader_formula_inside(Loader *loader, const Node *scalar, size_t offset, Str text,
                                     const EntityType *self, unsigned uses) {
    const OclScope scope = {.self = self ? &self->class : NULL,
                            .is_local = uses & FORMULA_LOCAL,
                            .is_condition = uses & FORMULA_CONDITION,
                            .find_class = find_class,
                            .rank_member = rank_member,
                            .find_definition = find_definition,
                            .context = &(Lookup){loader, loader->file, scalar}};
    OclProblem problem;
    const Formula *formula = ocl_compile(loader->arena, text, &scope, &problem);
    if (!formula && problem.context) {
        fail_in_definition(scope.context, &problem);
    } else if (!formula) {
        loader_fail_inside(loader, scalar, offset + problem.offset, problem.message);
    }
    return formula;
}

const Formula *loader_formula(Loader *loader, const Spot *scalar, const EntityType *self, unsigned uses) {
    const Str text = loader_text(loader, scalar);
    if (!text.data) {
        return NULL;
    }
    const uintptr_t key[] = {(uintptr_t)scalar->node, (uintptr_t)self, uses};
    const Formula *formula = map_get(&loader->formulas, KEY_OF(key));
    if (!formula) {
        formula = loader_formula_inside(loader, scalar->node, 0, text, self, uses);
        map_put(loader->arena, &loader->formulas, KEY_OF(key), formula);
    }
    return formula;
}

const Attribute *loader_string_attribute(Loader *loader, const EntityType *type, const Spot *at, Str name) {
    const Attribute *attribute = loader_attribute(loader, type, at->written, name);
    if (attribute && attribute->member.type.sort != SORT_STRING) {
        loader_fail(loader, at->written, "%.*s.%.*s must be a string", STR_ARG(type->class.name),
                    STR_ARG(name));
    }
    return attribute;
}

const Formula *loader_navigation(Loader *loader, const Spot *scalar, const EntityType *self,
                                 const Class *wanted) {
    const Formula *formula = loader_formula(loader, scalar, self, FORMULA_ANY);
    if (formula && (!formula->root->type.class || (wanted && formula->root->type.class != wanted))) {
        loader_fail(loader, scalar->written, "expected a navigation to %.*s, but this is %.*s",
                    STR_ARG(wanted ? wanted->name : STR("entities")),
                    STR_ARG(type_describe(loader->arena, formula->root->type)));
        return NULL;
    }
    return formula;
}
