#include "result/locate.h"

#include <assert.h>

#include "links/linker.h"
#include "model/span.h"
#include "result/secrets.h"
#include "support/text.h"

typedef struct FileView {
    Str text;
    VEC(size_t) line_starts;
    Secrets secrets;
    VEC(Span) carriers;   /* harmless as they stand, but an edit there would write a secret */
    size_t masked_number; /* of the line in `masked`, from 1, so that a long one is copied once */
    Str masked;
    size_t last_offset; /* with its column, so that many places on one long line take linear time */
    uint32_t last_column;
} FileView;

static bool holds_secret(const FileView *view, Span span) {
    return spans_overlap(&view->secrets.all, span);
}

/* An edit may replace an alias with the text that it stands for. */
static void find_aliases_of_secrets(Arena *arena, const FileSyntax *syntax, FileView *view) {
    for (size_t i = 0; syntax->tree.has_alias && syntax->tree.documents.count && i < syntax->tree.node_count;
         i++) {
        const Node *node = syntax->nodes[i];
        if (node->kind == NODE_ALIAS && node->target->kind == NODE_SCALAR &&
            holds_secret(view, (Span){node->target->start, node->target->end})) {
            VEC_PUSH(arena, &view->carriers, (Span){node->start, node->end});
        }
    }
}

static FileView *view_of(Locator *locator, ModelFile *file) {
    Model *model = locator->model;
    FileView *view = MAP_ENSURE(model->arena, &locator->files, KEY_OF(file), FileView);
    if (view->line_starts.count) {
        return view;
    }
    view->text = model_syntax(model, file)->tree.text;
    size_t start = str_starts(view->text, STR("\xEF\xBB\xBF")) ? 3 : 0;
    for (bool goes_on = true; goes_on;) {
        VEC_PUSH(model->arena, &view->line_starts, start);
        goes_on = text_line_end(view->text, start) < view->text.length;
        start = text_next_line(view->text, start);
    }
    locator->linker = locator->linker ? locator->linker : linker_new(model);
    view->secrets = secrets_of(locator->linker, file);
    find_aliases_of_secrets(model->arena, file->syntax, view);
    return view;
}

static size_t line_index(const FileView *view, size_t offset) {
    size_t low = 0;
    for (size_t high = view->line_starts.count; high - low > 1;) {
        const size_t middle = low + (high - low) / 2;
        *(view->line_starts.items[middle] <= offset ? &low : &high) = middle;
    }
    return low;
}

static TextPosition position_in(FileView *view, size_t offset) {
    const size_t line = line_index(view, offset);
    const size_t start = view->line_starts.items[line];
    const bool resumes = view->last_column && start <= view->last_offset && view->last_offset <= offset;
    view->last_column =
        (resumes ? view->last_column : 1) +
        (uint32_t)utf8_length(str_slice(view->text, resumes ? view->last_offset : start, offset));
    view->last_offset = offset;
    return (TextPosition){(uint32_t)line + 1, view->last_column};
}

/* A star for each character keeps the columns right. */
static Str masked_line(Arena *arena, const FileView *view, size_t line) {
    size_t done = view->line_starts.items[line];
    size_t end = line + 1 < view->line_starts.count ? view->line_starts.items[line + 1] : view->text.length;
    while (end > done && (view->text.data[end - 1] == '\n' || view->text.data[end - 1] == '\r')) {
        end--;
    }
    Buf masked = {.arena = arena};
    for (size_t i = spans_first_after(&view->secrets.all, done);
         i < view->secrets.all.count && view->secrets.all.items[i].start < end; i++) {
        const Span secret = view->secrets.all.items[i];
        const size_t start = secret.start > done ? secret.start : done;
        buf_add(&masked, str_slice(view->text, done, start));
        done = secret.end < end ? secret.end : end;
        buf_repeat(&masked, '*', utf8_length(str_slice(view->text, start, done)));
    }
    const Str rest = str_slice(view->text, done, end);
    return masked.length ? str_concat(arena, buf_str(&masked), rest) : rest;
}

Location locate_span(Locator *locator, ModelFile *file, Span span) {
    FileView *view = view_of(locator, file);
    const TextPosition start = position_in(view, span.start);
    const TextPosition end = position_in(view, span.end);
    if (view->masked_number != start.line) {
        view->masked_number = start.line;
        view->masked = masked_line(locator->model->arena, view, start.line - 1);
    }
    return (Location){file->source->path,      start.line,  start.column, end.line, end.column,
                      !file->source->in[HEAD], view->masked};
}

Location locate_field(Locator *locator, Field field) {
    field = field_origin(field);
    const SourceFile *source = field.entity->file->source;
    return field.entity->parent ? locate_span(locator, field.entity->file, field_span(locator->model, field))
                                : (Location){source->path, 1, 1, 1, 1, !source->in[HEAD], STR_NONE};
}

bool span_is_sensitive(Locator *locator, ModelFile *file, Span span) {
    const FileView *view = view_of(locator, file);
    VEC_EACH (carrier, &view->carriers) {
        if (carrier->start <= span.end && span.start <= carrier->end) {
            return true;
        }
    }
    return holds_secret(view, span);
}

bool span_is_password(Locator *locator, ModelFile *file, Span span) {
    return spans_overlap(&view_of(locator, file)->secrets.passwords, span);
}

bool field_is_sensitive(Locator *locator, Field field) {
    field = field.attribute ? field_origin(field) : field;
    if (!field.entity->parent || !field.attribute) {
        return false;
    }
    if (!field_is_written(field)) {
        // What is computed may be made of anything that the entity holds.
        const Attribute *fallback = field.attribute->fallback;
        return fallback && fallback->owner == field.entity->type
                   ? field_is_sensitive(locator, (Field){field.entity, fallback})
                   : field.attribute->compute && field.attribute->member.type.sort == SORT_STRING &&
                         !field.attribute->is_key &&
                         holds_secret(view_of(locator, field.entity->file),
                                      entity_extent(locator->model, field.entity));
    }
    const Node *node = model_syntax(locator->model, field.entity->file)->nodes[field_reading(field)->node];
    const Span span = node->kind == NODE_ALIAS ? (Span){node->target->start, node->target->end}
                                               : field_span(locator->model, field);
    return holds_secret(view_of(locator, field.entity->file), span);
}

/* Unless `only` is absent, it leaves out the other texts. */
static Map *index_changed_fields(const Model *model, Str only) {
    Map *by_text = ARENA_NEW(model->arena, Map);
    VEC_EACH (entity, &model->changed[HEAD]) {
        VEC_EACH (attribute, &(*entity)->type->attributes) {
            const Field field = {*entity, *attribute};
            const bool is_wanted =
                only.data ? str_equal(field_text(field), only) : field_text(field).length > 0;
            if (is_wanted && field_is_written(field) && field_is_changed(field)) {
                Fields *same = MAP_ENSURE(model->arena, by_text, field_text(field), Fields);
                VEC_PUSH(model->arena, same, field);
            }
        }
    }
    return by_text;
}

/* Whether the author wrote this text only where it is secret, or else whether the report has masked it. */
static bool is_known_secret(Locator *locator, Str text) {
    enum { TEXTS_WORTH_AN_INDEX = 8 };
    if (++locator->texts_sought == TEXTS_WORTH_AN_INDEX) {
        locator->changed_by_text = index_changed_fields(locator->model, STR_NONE);
    }
    const Fields *fields = map_get(locator->changed_by_text ? locator->changed_by_text
                                                            : index_changed_fields(locator->model, text),
                                   text);
    for (size_t i = 0; fields && i < fields->count; i++) {
        if (!field_is_sensitive(locator, fields->items[i])) {
            return false;
        }
    }
    return fields || map_get(&locator->hidden, text);
}

static void note_public_names(Locator *locator, const Entity *entity) {
    VEC_EACH (attribute, &entity->type->attributes) {
        const Field field = {entity, *attribute};
        const bool is_port = (*attribute)->member.type.sort == SORT_INTEGER && entity->type->pack.length;
        if (((*attribute)->is_key || is_port) && field_is_written(field) && field_is_changed(field) &&
            !field_is_sensitive(locator, field)) {
            map_add(locator->model->arena, locator->public_names, field_text(field));
        }
    }
}

/* The host in DB_URL=postgres://cart/shop may be shown when the change shows that name anyway. */
static bool is_public_part(Locator *locator, Field field, Str text) {
    if (!field_is_written(field) || field_reading(field)->site != SITE_PART) {
        return false;
    }
    const Field origin = field_origin(field);
    if (span_is_password(locator, origin.entity->file, field_span(locator->model, origin))) {
        return false;
    }
    if (!locator->public_names) {
        locator->public_names = ARENA_NEW(locator->model->arena, Map);
        for (Revision revision = BASE; revision < REVISIONS; revision++) {
            VEC_EACH (entity, &locator->model->changed[revision]) {
                note_public_names(locator, *entity);
            }
        }
    }
    return map_get(locator->public_names, text);
}

static bool must_hide(Locator *locator, Field field, Str text) {
    return text.data && field_is_sensitive(locator, field) && !is_public_part(locator, field, text);
}

Str shown_as(Locator *locator, Field field, Str text) {
    const bool receives_secret =
        text.length && field.attribute && field.entity->parent && is_known_secret(locator, text);
    if (receives_secret) {
        // An absent attribute is inserted somewhere in its entity, at the end of a line.
        FileView *view = view_of(locator, field.entity->file);
        Span span = field_is_written(field) ? field_span(locator->model, field)
                                            : entity_extent(locator->model, field.entity);
        span.end = text_line_end(view->text, span.end);
        VEC_PUSH(locator->model->arena, &view->carriers, span);
    }
    return receives_secret || must_hide(locator, field, text) ? STR("***") : text;
}

Str shown_value(Locator *locator, Field field) {
    const Str text = {field_reading(field)->data, field_reading(field)->length};
    if (!must_hide(locator, field, text)) {
        return text;
    }
    map_add(locator->model->arena, &locator->hidden, text);
    return STR("***");
}

Str shown_wanted(Locator *locator, const View *view, const Equation *equation) {
    return shown_as(locator, equation->leader.entity ? equation->leader : equation->follower,
                    equation_wanted(view, equation));
}

ValueChange describe_value(Locator *locator, Field field) {
    const Str value = shown_value(locator, field);
    return (ValueChange){locate_field(locator, field), field_label(locator->model, field), value, value};
}

/* A resource is better known by its kind than by the name of its type. */
static Str entity_label(const Entity *entity) {
    if (!entity->parent) {
        return entity->file->is_folder ? STR("folder") : STR("file");
    }
    const Attribute *name = type_name_attribute(entity->type);
    Str label = entity->type->class.noun;
    VEC_EACH (attribute, &entity->type->attributes) {
        const Field field = {entity, *attribute};
        label = (*attribute)->is_key && (*attribute)->is_fixed && *attribute != name &&
                        field_reading(field)->site == SITE_VALUE && field_text(field).data
                    ? field_text(field)
                    : label;
    }
    return label;
}

static Str entity_name(Locator *locator, const Entity *entity) {
    if (!entity || !entity->parent) {
        return entity ? entity->file->source->path : STR_NONE;
    }
    const Attribute *name = type_name_attribute(entity->type);
    name = name || !entity->type->attributes.count ? name : entity->type->attributes.items[0];
    const Str text = name ? shown_value(locator, (Field){entity, name}) : STR_NONE;
    return text.data ? text : entity->type->class.noun;
}

static Str written_value(Locator *locator, const Entity *entity, const Attribute *attribute) {
    return entity && field_reading((Field){entity, attribute})->origin != ORIGIN_DEFAULT
               ? shown_value(locator, (Field){entity, attribute})
               : STR_NONE;
}

ValueChange describe_cause(Locator *locator, const Cause *cause) {
    const Entity *entity = cause->new ? cause->new : cause->old;
    assert(entity);
    if (!cause->attribute) {
        return (ValueChange){locate_field(locator, (Field){entity, NULL}), entity_label(entity),
                             entity_name(locator, cause->old), entity_name(locator, cause->new)};
    }
    const bool is_deleted = cause->new &&field_was_deleted((Field){cause->new, cause->attribute});
    ValueChange change = {.old_value = written_value(locator, cause->old, cause->attribute),
                          .new_value =
                              is_deleted ? STR_NONE : written_value(locator, cause->new, cause->attribute)};
    const Field field = {change.new_value.data || !change.old_value.data ? entity : cause->old,
                         cause->attribute};
    change.location = locate_field(locator, field);
    change.label = field_label(locator->model, field);
    return change;
}

int location_compare(const Location *left, const Location *right) {
    const int by_file = str_compare(left->file, right->file);
    return by_file                     ? by_file
           : left->line != right->line ? ORDER_OF(left->line, right->line)
                                       : ORDER_OF(left->column, right->column);
}
