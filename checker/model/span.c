#include "model/span.h"

#include "support/text.h"

static Span part_span(const Tree *tree, const Node *node, Span part) {
    Span span = {node->start, node->end};
    if (node->kind == NODE_SCALAR) {
        scalar_locate(tree, node, part, &span);
    }
    return span;
}

Span entity_extent(Model *model, const Entity *entity) {
    const FileSyntax *syntax = model_syntax(model, entity->file);
    const Node *node = node_resolve(syntax->nodes[entity->node]);
    return entity->length
               ? part_span(&syntax->tree, node, (Span){entity->offset, entity->offset + entity->length})
               : (Span){node->start, node->end};
}

static Span entity_span(Model *model, const Entity *entity) {
    const Field name = {entity, type_name_attribute(entity->type)};
    if (field_is_written(name)) {
        return field_span(model, name);
    }
    const FileSyntax *syntax = model_syntax(model, entity->file);
    const Node *node = syntax->nodes[entity->node];
    const Node *key = node->kind == NODE_SCALAR ? NULL : node_key(node);
    Span span = key                        ? (Span){key->start, key->end}
                : node->kind == NODE_ALIAS ? (Span){node->start, node->end}
                                           : entity_extent(model, entity);
    const size_t line_end = text_line_end(syntax->tree.text, span.start);
    span.end = span.end < line_end ? span.end : line_end;
    return span;
}

Str field_text_after(Model *model, Field field) {
    field = field_origin(field);
    const Reading *reading = field_reading(field);
    if (!field_is_written(field) || reading->site != SITE_PART) {
        return STR_NONE;
    }
    const Node *node = node_resolve(model_syntax(model, field.entity->file)->nodes[reading->node]);
    return str_skip(node_text(node), reading->offset + reading->length);
}

Span field_span(Model *model, Field field) {
    field = field_origin(field);
    if (!field_is_written(field)) {
        const Attribute *fallback = field.attribute ? field.attribute->fallback : NULL;
        return fallback && fallback->owner == field.entity->type
                   ? field_span(model, (Field){field.entity, fallback})
                   : entity_span(model, field.entity);
    }
    const FileSyntax *syntax = model_syntax(model, field.entity->file);
    const Reading *reading = field_reading(field);
    if (reading->site == SITE_BYTES) {
        return (Span){reading->offset, reading->offset + reading->length};
    }
    const Node *node = syntax->nodes[reading->node];
    return reading->site == SITE_PART
               ? part_span(&syntax->tree, node, (Span){reading->offset, reading->offset + reading->length})
               : (Span){node->start, node->end};
}

/* Whether another attribute has the same key under another parent, as a request and a limit do. */
static bool has_namesake(Field field, const QueryStep *last) {
    for (size_t i = 0; last[-1].kind == QUERY_KEY && i < field.entity->type->attributes.count; i++) {
        const Query *path = field.entity->place->sources[i].path;
        const QueryStep *other =
            path && path->steps.count > 1 ? &path->steps.items[path->steps.count - 1] : NULL;
        if (other && str_equal(other->text, last->text) && !str_equal(other[-1].text, last[-1].text)) {
            return true;
        }
    }
    return false;
}

/* The nearest key above a value, an item or another key. Absent when a reader made the key up. */
static Str key_above(const Node *node) {
    while (node && !node_key(node)) {
        node = node->parent;
    }
    return node && !node_key(node)->is_derived ? node_text(node_key(node)) : STR_NONE;
}

/* For a value in a string that holds YAML, the key above it in there. */
static Str key_above_reading(Model *model, ModelFile *file, const Reading *reading) {
    const Node *outer = model_syntax(model, file)->nodes[reading->node];
    if (!reading->inner_quoting) {
        return key_above(outer);
    }
    Tree *tree = ARENA_NEW(model->arena, Tree);
    YAML_READER->parse(model->arena, node_text(node_resolve(outer)), tree);
    const Node *const *nodes = tree_nodes(model->arena, tree);
    const Node *inner = outer;
    for (uint32_t i = 0; i < tree->node_count && nodes[i]->start <= reading->offset; i++) {
        inner = nodes[i];
    }
    return key_above(inner);
}

/* Whether the keys of its path are a reader's own and not the file's, as for a word of a template. */
static bool has_made_up_keys(Model *model, Field field) {
    const Reading *reading = field_reading(field);
    if (reading->site != SITE_VALUE && reading->site != SITE_PART) {
        return false;
    }
    if (field.entity->inner_node) {
        return !reading->inner_quoting;
    }
    const Node *key = node_key(model_syntax(model, field.entity->file)->nodes[reading->node]);
    return key && key->is_derived;
}

Str field_label(Model *model, Field field) {
    const Reading *reading = field_reading(field);
    if (has_made_up_keys(model, field)) {
        const Str outer_key = key_above_reading(model, field.entity->file, reading);
        return outer_key.length ? outer_key : STR("template");
    }
    const Query *path =
        field.entity->place ? field.entity->place->sources[field.attribute->index].path : NULL;
    const QueryStep *last = path && path->steps.count ? &path->steps.items[path->steps.count - 1] : NULL;
    if (last && last->kind == QUERY_KEY) {
        return path->steps.count > 1 && has_namesake(field, last)
                   ? str_format(model->arena, "%.*s.%.*s", STR_ARG(last[-1].text), STR_ARG(last->text))
                   : last->text;
    }
    const bool is_in_scalar = reading->site == SITE_VALUE || reading->site == SITE_PART;
    const Str key = is_in_scalar ? key_above_reading(model, field.entity->file, reading) : STR_NONE;
    return key.length ? key : field.attribute->member.name;
}
