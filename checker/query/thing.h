/* What a question is about, and the kinds and names that the rules' `things` give to entities. */
#ifndef KNOCKON_QUERY_THING_H
#define KNOCKON_QUERY_THING_H

#include "mentions/name.h"
#include "query/snapshot.h"
#include "yaml/scalar.h"

typedef enum ThingSort {
    THING_FIELD, /* a key, a value or a part of one that a rule reads */
    THING_TEXT,  /* a key, a value or a word that no rule reads */
    THING_FILE,
    THING_FOLDER,
} ThingSort;

typedef struct Thing {
    ThingSort sort;
    Str kind; /* "Secret", "job" or "file"; absent when the rules give it none */
    Str name; /* as KIND/NAME has it, so "database.host" for a chart's value; the path of a file or folder */
    Str text; /* what is written there, decoded: "host" */
    Str path;
    ModelFile *file;       /* of a folder, the file that stands for it, such as its kustomization, or NULL */
    Span span;             /* as reports point at it, so with its quotes; empty for a file or folder */
    Field field;           /* for THING_FIELD */
    const ThingSpec *spec; /* NULL without a kind */
    const Node *node;      /* the key or value that it is or lies in; NULL in a file that is not parsed */
} Thing;

typedef VEC(Thing) Things;

/* The entry of `things` that the field is the name of, or NULL. */
const ThingSpec *field_thing_spec(Snapshot *snapshot, Field field);
Str spec_kind_of(const ThingSpec *spec, const Entity *entity);
Str spec_name_of(Arena *arena, const ThingSpec *spec, const Entity *entity);

/* The written fields that read the same bytes, the field's origin among them, and those that inherit from
 * one. An ExternalSecret's name is also that of the Secret which it makes. */
Fields fields_of_same_text(Snapshot *snapshot, Field field);

/* The thing has a kind if the field, or else another that reads the same bytes, is the name of one. */
Thing thing_of_field(Snapshot *snapshot, Field field);
Thing thing_of_file(ModelFile *file);
Thing thing_of_folder(Str path);

/* The namespace as it is written, and those that units set. Empty when none is known. */
StrList entity_namespaces(Snapshot *snapshot, const Entity *entity);
StrList thing_namespaces(Snapshot *snapshot, const Thing *thing);
/* Its span without any quotes. */
Span thing_bare_span(Snapshot *snapshot, const Thing *thing);

/* What to look for in text, to find its mentions. */
SoughtName thing_sought_name(const Thing *thing);

/* By path and position. */
int thing_compare(const Thing *left, const Thing *right);
/* Sorts, and keeps the first of those at one place. */
void things_normalize(Arena *arena, Things *things);

#endif
