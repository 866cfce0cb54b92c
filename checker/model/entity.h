/* Entities and their readings. One that stands in a file which the change leaves alone is one object in both
 * revisions. */
#ifndef KNOCKON_MODEL_ENTITY_H
#define KNOCKON_MODEL_ENTITY_H

#include "language/rules.h"

/* Where a value comes from. */
typedef enum Origin {
    ORIGIN_ABSENT,
    ORIGIN_WRITTEN,
    ORIGIN_UNKNOWN,   /* written, but as a placeholder or under a custom tag */
    ORIGIN_DEFAULT,   /* the attribute's default, or another attribute of the entity */
    ORIGIN_INHERITED, /* an attribute of an enclosing entity */
    ORIGIN_GIVEN,     /* set or computed by the rules */
} Origin;

/* What an edit of the value would do. Bytes are replaced where no YAML scalar holds them, as in a comment. */
typedef enum Site { SITE_NONE, SITE_VALUE, SITE_PART, SITE_INSERTION, SITE_BYTES } Site;

/* How a value is written inside a string that holds YAML. */
typedef enum Quoting {
    QUOTING_NONE,
    QUOTING_PLAIN,
    QUOTING_PLAIN_PART,
    QUOTING_SINGLE,
    QUOTING_DOUBLE
} Quoting;

/* What an entity found for one attribute. Readings of the same bytes make one cell (validate/cells.h). */
typedef struct Reading {
    const char *data; /* NULL without a value */
    uint32_t length;
    uint32_t node, via; /* as written; for an insertion, the mapping */
    uint32_t offset;    /* of a part in its string; for an insertion, the steps of the path that exist */
    uint8_t origin, site, inner_quoting;
} Reading;

typedef struct ModelFile ModelFile;

struct Entity {
    const EntityType *type;
    const Place *place; /* NULL for a file */
    ModelFile *file;
    const Entity *parent;
    const Entity **own_pairing; /* only of one that was not extracted, as a mention; see entity_pair_alone */
    uint32_t index, end;        /* it and what it holds, in the file's entities */
    uint32_t node, via;
    uint32_t offset, length; /* of a pattern's match, or of its node inside a string */
    uint32_t inner_node;     /* inside a string, one more than its index in that string's tree */
    uint32_t shape;          /* a hash of the keys that lead to it */
    Reading readings[];
};

typedef VEC(const Entity *) Entities;

typedef enum SkipKind { SKIP_NONE, SKIP_OTHER, SKIP_TEMPLATE, SKIP_MALFORMED, SKIP_PAST_LIMIT } SkipKind;

/* How a file gets read when something first looks inside it. Only this leads back up to model/unread_files.h.
 */
typedef struct Unread {
    void (*read)(void *context, ModelFile *file);
    void *context;
} Unread;

typedef struct Written Written;

/* Up to this many are quicker to go through than to look up by type. */
enum { ENTITIES_WORTH_A_SEARCH = 256 };

/* One version of a file, a folder, or a copy: one document of a file as a unit deploys it. */
struct ModelFile {
    SourceFile *source;
    const Unread *unread; /* until it is NULL, the file has no reader, no bytes and only its own entity */
    size_t id;
    const Reader *reader;        /* NULL when no rule reads it */
    VEC(Entity *) entities;      /* the file itself, then the others, each before those nested in it */
    const uint32_t *types;       /* their ids, to list entities without fetching each; NULL without any */
    const uint32_t *by_type;     /* their indexes, ordered by type; NULL unless there are many */
    const Entity **counterparts; /* by entity; NULL for a shared file. Matching fills it in. */
    SkipKind skip;
    Str skip_reason;
    uint32_t skip_line, skip_column; /* of a syntax error */
    size_t template_marks; /* how often the signs of a template occur; counted only in changed files */
    bool is_folder, is_archived;
    bool knows_quietness, is_quiet; /* see file_is_quiet */
    size_t copy_number;             /* from 1 for a copy, which has the id and the path of the written file */
    const Written *written;         /* of a copy, by entity */
    const struct FileSyntax
        *syntax; /* kept for files whose bytes changed, otherwise parsed again on demand */
};

typedef VEC(ModelFile *) ModelFiles;

static inline void file_ensure_read(ModelFile *file) {
    if (file->unread) {
        file->unread->read(file->unread->context, file);
    }
}

/* One attribute of one entity. */
typedef struct Field {
    const Entity *entity;
    const Attribute *attribute;
} Field;

typedef VEC(Field) Fields;

/* Where an entity of a copy, and each of its attributes, is written. For what no entity reads there, as in
 * the value of a JSON patch, these lead to a stand-in that no file lists. */
struct Written {
    const Entity *entity;
    const Field *fields;
};

/* In the other revision: itself when shared, NULL when added or removed. */
static inline const Entity *entity_counterpart(const Entity *entity) {
    if (entity->own_pairing) {
        return *entity->own_pairing;
    }
    return entity->file->counterparts ? entity->file->counterparts[entity->index] : entity;
}

static inline const Entity *entity_written(const Entity *entity) {
    return entity->file->written ? entity->file->written[entity->index].entity : entity;
}

/* The folder that its file lies in. It points into the file's path. */
Str entity_folder(const Entity *entity);

static inline bool entity_is_stand_in(const Entity *entity) {
    return !entity->index && entity->parent;
}

static inline const Reading *field_reading(Field field) {
    return &field.entity->readings[field.attribute->index];
}

/* Absent when there is no value, or when it is unknown. */
static inline Str field_text(Field field) {
    const Reading *reading = field_reading(field);
    return reading->origin == ORIGIN_UNKNOWN ? STR_NONE : (Str){reading->data, reading->length};
}

static inline Value field_value(Field field) {
    return value_parse(field_text(field), field.attribute->member.type.sort);
}

static inline bool entity_is_in(const Entity *entity, Revision revision) {
    return entity->file->source->in[revision];
}

static inline bool entity_holds(const Entity *outer, const Entity *inner) {
    return outer->file == inner->file && outer->index <= inner->index && inner->index < outer->end;
}

static inline const Entity *file_entity(const ModelFile *file) {
    return file->entities.items[0];
}

static inline Value value_entity(const Entity *entity) {
    return entity ? (Value){.kind = VALUE_ENTITY, .entity = entity} : (Value){0};
}

/* Not for what was extracted from a shared file. It sets one direction only. */
void entity_set_counterpart(const Entity *entity, const Entity *counterpart);
/* Sets both directions. */
void entities_pair(const Entity *old, const Entity *new);
/* What is made after extraction has no row in its file's table, and gets one of its own from the arena. */
void entity_pair_alone(Arena *arena, Entity *entity, const Entity *counterpart);

/* The nearest one above, or NULL. */
const Entity *entity_enclosing(const Entity *entity, const EntityType *type);
/* The entity at the top of its document. */
const Entity *entity_top(const Entity *entity);
void entity_add_nested(Arena *arena, const Entity *entity, const EntityType *type, Entities *found);
void entity_add_children(Arena *arena, const Entity *entity, const EntityType *type, Entities *found);
/* By path and position. */
int entity_compare(const Entity *left, const Entity *right);
/* It has no room to spare. */
Entities entities_copy(Arena *arena, const Entities *entities);
/* Sorts, and drops repeats. */
void entities_normalize(Entities *entities);
bool entities_contain(const Entities *entities, const Entity *entity);
/* For a list that is normalized. */
bool sorted_entities_contain(const Entities *sorted, const Entity *entity);
/* Whether its file is skipped in the other revision, so that nothing is known of it there. */
bool entity_has_skipped_counterpart_file(const Entity *entity);

/* The field of an enclosing entity that a value is inherited from; otherwise the field itself. */
Field field_owner(Field field);
/* The field that the value is written in: its owner, or for a copy that of the layer which set it. It also
 * takes a field without an attribute. */
Field field_origin(Field field);
/* Whether two readings of one attribute mean the same. */
bool fields_agree(Field left, Field right);
/* Whether the author changed it, or added its entity. What merely follows a fallback has not changed. */
bool field_is_changed(Field field);
/* Whether the base wrote it, and the head has only a fallback or nothing. */
bool field_was_deleted(Field field);
bool entities_share_key(const Entity *left, const Entity *right);
/* The key attribute that people know it by, or NULL. */
const Attribute *type_name_attribute(const EntityType *type);

#endif
