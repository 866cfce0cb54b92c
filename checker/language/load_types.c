#include "language/load_types.h"

#include <ctype.h>

static EntityType *add_type(Loader *loader, Str name) {
    EntityType *type = ARENA_NEW(loader->arena, EntityType);
    *type = (EntityType){.class = {.name = name, .noun = name}, .id = loader->rules->types.count};
    VEC_PUSH(loader->arena, &loader->rules->types, type);
    return type;
}

static Attribute *add_attribute(Loader *loader, EntityType *type, Str name, Sort sort) {
    Attribute *attribute = ARENA_NEW(loader->arena, Attribute);
    *attribute = (Attribute){.member = {.kind = MEMBER_ATTRIBUTE,
                                        .name = name,
                                        .type = {.sort = sort},
                                        .owner = &type->class,
                                        .definition = attribute},
                             .owner = type,
                             .index = type->attributes.count,
                             .id = loader->rules->attribute_count++};
    VEC_PUSH(loader->arena, &type->attributes, attribute);
    VEC_PUSH(loader->arena, &type->class.members, &attribute->member);
    return attribute;
}

void load_file_type(Loader *loader) {
    static const char *const NAMES[] = {[FILE_PATH] = "path", [FILE_NAME] = "name", [FILE_FOLDER] = "folder"};
    loader->rules->file_type = add_type(loader, STR("File"));
    for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
        add_attribute(loader, loader->rules->file_type, str_from(NAMES[i]), SORT_STRING)->is_fixed = true;
    }
    add_attribute(loader, loader->rules->file_type, STR("archived"), SORT_BOOLEAN)->is_fixed = true;
}

/* MatrixObject gives "matrix object". */
static Str name_in_words(Arena *arena, Str name) {
    Buf words = {.arena = arena};
    for (size_t i = 0; i < name.length; i++) {
        const unsigned char letter = (unsigned char)name.data[i];
        buf_repeat(&words, ' ', i > 0 && isupper(letter));
        buf_repeat(&words, (char)tolower(letter), 1);
    }
    return buf_str(&words);
}

/* Users know their own types by the names that they gave them. */
static Str read_noun(Loader *loader, const Spot *entry) {
    const Str noun = loader_text(loader, loader_get(loader, entry, "noun"));
    const Str name = spot_key_text(entry);
    return noun.length ? noun : loader->file->pack.length ? name_in_words(loader->arena, name) : name;
}

void load_type_names(Loader *loader) {
    const SpotList entries = loader_entries(loader, loader_get(loader, &loader->file->root, "types"));
    VEC_EACH (entry, &entries) {
        const Str name = spot_key_text(entry);
        VEC_EACH (other, &loader->rules->types) {
            if (str_equal((*other)->class.name, name) && (*other)->pack.data &&
                str_equal((*other)->pack, loader->file->pack)) {
                loader_fail(loader, entry->key, "there is already a type '%.*s'", STR_ARG(name));
            }
        }
        loader_check_keys(loader, entry, "key attributes places mark renames noun " PLACE_KEYS);
        EntityType *type = add_type(loader, name);
        type->class.noun = read_noun(loader, entry);
        type->pack = loader->file->pack;
        type->is_generic = str_is(type->pack, COMMON_PACK);
        type->placeholders = &loader->file->placeholders;
        type->mark = (Mark)loader_choice(
            loader, loader_get(loader, entry, "mark"),
            "none sensitive anchors context elsewhere unrelated identified sealed label", MARK_NONE);
        type->confirms_renames =
            loader_choice(loader, loader_get(loader, entry, "renames"), "seen confirmed", 0) == 1;
    }
    const SpotList extensions = loader_entries(loader, loader_get(loader, &loader->file->root, "extend"));
    VEC_EACH (entry, &extensions) {
        loader_check_keys(loader, entry, "attributes places " PLACE_KEYS);
    }
}

void loader_each_type(Loader *loader, TypeVisit *visit) {
    static const char *const SECTIONS[] = {"types", "extend"};
    for (size_t i = 0; i < COUNT_OF(SECTIONS); i++) {
        const SpotList entries = loader_entries(loader, loader_get(loader, &loader->file->root, SECTIONS[i]));
        VEC_EACH (entry, &entries) {
            const Spot name = spot_of_key(entry);
            EntityType *type = loader_ok(loader) ? loader_type(loader, &name) : NULL;
            if (type == loader->rules->file_type) {
                loader_fail(loader, entry->key, "the type File cannot be extended");
            } else if (type) {
                visit(loader, type, entry);
            }
        }
    }
}

static Str typed_text(Loader *loader, const Spot *scalar, Sort sort) {
    const Str text = loader_text(loader, scalar);
    const Value value = value_parse(text, sort);
    if (scalar && text.data &&
        (value.kind == VALUE_UNDEFINED || (value.kind == VALUE_NUMBER && number_overflowed(value.number)))) {
        loader_fail(loader, scalar->written, "'%.*s' is not of type %s", STR_ARG(text), sort_name(sort));
    }
    return text;
}

static void read_domain(Loader *loader, Attribute *attribute, const Spot *entry) {
    const Sort sort = attribute->member.type.sort;
    const Spot *min = loader_get(loader, entry, "min");
    const Spot *max = loader_get(loader, entry, "max");
    if ((min || max) && !sort_is_number(sort)) {
        loader_fail(loader, (min ? min : max)->key, "only a number can have bounds");
    }
    attribute->min = typed_text(loader, min, sort);
    attribute->max = typed_text(loader, max, sort);
    if (min && max && loader_ok(loader) &&
        value_compare(value_parse(attribute->min, sort), value_parse(attribute->max, sort)) > 0) {
        loader_fail(loader, min->written, "min is greater than max");
    }
    const SpotList values = loader_items(loader, loader_get(loader, entry, "values"));
    VEC_EACH (value, &values) {
        VEC_PUSH(loader->arena, &attribute->values, typed_text(loader, value, sort));
    }
    attribute->default_text = typed_text(loader, loader_get(loader, entry, "default"), sort);
}

static const Query *read_path(Loader *loader, const Attribute *attribute, const Spot *entry) {
    const Spot *path = loader_get(loader, entry, "path");
    if (loader_get(loader, entry, "compute") || (path && node_is_null(path->node))) {
        return NULL;
    }
    if (!path) {
        Query *query = ARENA_NEW(loader->arena, Query);
        VEC_PUSH(loader->arena, &query->steps,
                 (QueryStep){.kind = QUERY_KEY, .text = attribute->member.name});
        return query;
    }
    const Query *query = loader_query(loader, path);
    if (!query->is_single) {
        loader_fail(loader, path->written, "an attribute is one value; use a nested type for many");
    }
    return query;
}

static void read_attribute(Loader *loader, EntityType *type, const Spot *entry) {
    if (names_member_is_taken(loader_scope(loader), type, spot_key_text(entry))) {
        loader_fail(loader, entry->key, "%.*s already has this attribute", STR_ARG(type->class.name));
    }
    loader_check_keys(loader, entry,
                      "type path pattern default fallback compute fixed min max values mentions referenced "
                      "comments case deployed");
    const int sort =
        loader_choice(loader, loader_get(loader, entry, "type"),
                      "boolean integer real quantity duration bytes string", SORT_STRING - SORT_BOOLEAN);
    Attribute *attribute = add_attribute(loader, type, str_copy(loader->arena, spot_key_text(entry)),
                                         (Sort)(SORT_BOOLEAN + sort));
    attribute->member.is_users = !loader->file->pack.length;
    loader_note(loader, entry->key, (OwnPart){OWN_ATTRIBUTE, .attribute = attribute});
    attribute->path = read_path(loader, attribute, entry);
    attribute->pattern = loader_pattern(loader, loader_get(loader, entry, "pattern"));
    attribute->is_fixed = loader_flag(loader, loader_get(loader, entry, "fixed"), false);
    attribute->is_deployed = loader_flag(loader, loader_get(loader, entry, "deployed"), false);
    attribute->ignores_case =
        loader_choice(loader, loader_get(loader, entry, "case"), "exact ignore", 0) == 1;
    attribute->comments = loader_pattern(loader, loader_get(loader, entry, "comments"));
    read_domain(loader, attribute, entry);
}

static void read_attributes(Loader *loader, EntityType *type, const Spot *definition) {
    const SpotList entries = loader_entries(loader, loader_get(loader, definition, "attributes"));
    VEC_EACH (entry, &entries) {
        read_attribute(loader, type, entry);
    }
    const SpotList keys = loader_items(loader, loader_get(loader, definition, "key"));
    VEC_EACH (key, &keys) {
        const Attribute *attribute = loader_attribute(loader, type, key->written, loader_text(loader, key));
        if (attribute) {
            type->attributes.items[attribute->index]->is_key = true;
        }
    }
}

void load_attributes(Loader *loader) {
    loader_each_type(loader, read_attributes);
}

/* Attributes are filled in order, so one may build only on those before it. */
static void require_earlier(Loader *loader, const Spot *at, const Attribute *attribute,
                            const Attribute *used) {
    if (used->owner == attribute->owner ? used->index >= attribute->index
                                        : !class_lies_in(&attribute->owner->class, &used->owner->class)) {
        loader_fail(loader, at->written, "'%.*s' must be an earlier attribute, or one of an enclosing type",
                    STR_ARG(used->member.name));
    }
}

static void read_compute(Loader *loader, Attribute *attribute, const Spot *compute) {
    attribute->compute = loader_formula(loader, compute, attribute->owner, FORMULA_LOCAL);
    if (!attribute->compute) {
        return;
    }
    const OclType type = attribute->compute->root->type;
    const Sort sort = attribute->member.type.sort;
    if (type.shape != SHAPE_ONE ||
        (type.sort != sort && !(type.sort == SORT_INTEGER && sort_is_number(sort)))) {
        loader_fail(loader, compute->written, "expected %s, but this is %.*s", sort_name(sort),
                    STR_ARG(type_describe(loader->arena, type)));
    }
    VEC_EACH (route, &attribute->compute->reads) {
        if ((*route)->step->kind == MEMBER_ATTRIBUTE && !(*route)->before) {
            require_earlier(loader, compute, attribute, (*route)->step->definition);
        }
    }
}

static void read_derived(Loader *loader, EntityType *type, const Spot *definition) {
    const bool is_top_level = type->class.ancestors.count == 1;
    const SpotList entries = loader_entries(loader, loader_get(loader, definition, "attributes"));
    VEC_EACH (entry, &entries) {
        const Attribute *found =
            names_find_member(loader_scope(loader), type, spot_key_text(entry))->definition;
        Attribute *attribute = type->attributes.items[found->index];
        const Spot *fallback = loader_get(loader, entry, "fallback");
        if (loader_text(loader, fallback).data) {
            attribute->fallback = loader_qualified_attribute(loader, fallback->written, type);
        }
        if (attribute->fallback) {
            require_earlier(loader, fallback, attribute, attribute->fallback);
        }
        read_compute(loader, attribute, loader_get(loader, entry, "compute"));
        attribute->referenced = loader_formula(loader, loader_get(loader, entry, "referenced"), type,
                                               FORMULA_CONDITION | FORMULA_LOCAL);
        const bool is_name = is_top_level && attribute->is_key && !attribute->is_fixed &&
                             attribute->member.type.sort == SORT_STRING;
        attribute->mentions =
            (Mentions)loader_choice(loader, loader_get(loader, entry, "mentions"), "none file unit",
                                    is_name ? MENTIONS_UNIT : MENTIONS_NONE);
    }
}

void load_derived_attributes(Loader *loader) {
    loader_each_type(loader, read_derived);
}
