#include "language/load_pointers.h"

/* A type that rules cannot name. Its first attribute is its key. */
static const Place *hidden_place(Loader *loader, Str name, const StrList *attributes, bool is_step) {
    Arena *arena = loader->arena;
    EntityType *type = ARENA_NEW(arena, EntityType);
    *type =
        (EntityType){.class = {.name = name}, .id = loader->rules->file_type->id, .is_pointer_step = is_step};
    VEC_EACH (attribute_name, attributes) {
        Attribute *attribute = ARENA_NEW(arena, Attribute);
        *attribute = (Attribute){.member = {.kind = MEMBER_ATTRIBUTE,
                                            .name = *attribute_name,
                                            .type = {.sort = SORT_STRING},
                                            .owner = &type->class,
                                            .definition = attribute},
                                 .owner = type,
                                 .index = type->attributes.count,
                                 .id = loader->rules->attribute_count++,
                                 .is_key = !type->attributes.count};
        VEC_PUSH(arena, &type->attributes, attribute);
    }
    Place *place = ARENA_NEW(arena, Place);
    *place = (Place){.type = type, .sources = ARENA_ARRAY(arena, AttributeSource, attributes->count)};
    return place;
}

static const Formula *read_action(Loader *loader, const Link *link, const Spot *action) {
    const Formula *formula = loader_formula(loader, action, link->from, FORMULA_LOCAL);
    if (formula && (formula->root->type.sort != SORT_STRING || formula->root->type.shape != SHAPE_ONE)) {
        loader_fail(loader, action->written, "expected string, but this is %.*s",
                    STR_ARG(type_describe(loader->arena, formula->root->type)));
    }
    return formula;
}

static const Link *read_file_link(Loader *loader, const Link *link, const PointerSpec *spec,
                                  const Spot *name) {
    if (!loader_text(loader, name).data) {
        return NULL;
    }
    const Member *member = class_member(&link->from->class, loader_text(loader, name));
    const Link *path = member && member->kind == MEMBER_LINK ? member->definition : NULL;
    if (!path || !path->path.attribute) {
        loader_fail(loader, name->written, "expected the 'as' of an earlier link of %.*s that has a path",
                    STR_ARG(link->from->class.name));
    } else if (spec->syntax != POINTER_FRAGMENT || link->to != loader->rules->file_type) {
        loader_fail(loader, name->key, "only a fragment that points into a File can follow to another");
    }
    return path;
}

static void check_other_keys(Loader *loader, const Link *link, const Spot *pointer) {
    const bool has_other_reference =
        link->match.count || link->agree.count || link->select.term_key || link->path.attribute;
    if (has_other_reference || link->merges || link->on_deleted == POLICY_REMOVE) {
        loader_fail(loader, pointer->key, "a pointer takes no match, agree, select, path, merges or remove");
    } else if (!link->within || link->within->root->type.class != &link->to->class) {
        loader_fail(loader, pointer->key,
                    "a pointer needs a 'within' that gives the %.*s that it starts from",
                    STR_ARG(link->to->class.name));
    }
}

void load_pointer(Loader *loader, Link *link, const Spot *pointer) {
    const Spot *options = pointer && pointer->node->kind != NODE_SCALAR ? pointer : NULL;
    if (!pointer || !loader_ok(loader)) {
        return;
    }
    loader_check_keys(loader, options, "attribute syntax action others names open file");
    const Spot *name = options ? loader_require(loader, options, "attribute") : pointer;
    PointerSpec *spec = ARENA_NEW(loader->arena, PointerSpec);
    spec->attribute =
        name ? loader_string_attribute(loader, link->from, name, loader_text(loader, name)) : NULL;
    if (!spec->attribute) {
        return;
    }
    spec->syntax = (PointerSyntax)loader_choice(loader, loader_get(loader, options, "syntax"),
                                                "json fragment fields key", POINTER_JSON);
    spec->action = read_action(loader, link, loader_get(loader, options, "action"));
    spec->others = loader_navigation(loader, loader_get(loader, options, "others"), link->from, NULL);
    spec->names = loader_texts(loader, loader_get(loader, options, "names"));
    if (!spec->names.count) {
        VEC_PUSH(loader->arena, &spec->names, STR("name"));
    }
    spec->open = loader_texts(loader, loader_get(loader, options, "open"));
    spec->file = read_file_link(loader, link, spec, loader_get(loader, options, "file"));

    Str step[] = {spec->attribute->member.name};
    Str key[] = {[KEY_NAME] = STR("key"), [KEY_POSITION] = STR("position")};
    spec->step_place = hidden_place(loader, STR("step"), &(StrList){step, COUNT_OF(step), 0}, true);
    spec->key_place = hidden_place(loader, STR("entry"), &(StrList){key, COUNT_OF(key), 0}, false);
    check_other_keys(loader, link, pointer);
    link->pointer = spec;
}
