/* What a unit's `build` says: the steps by which each of its layers changes the documents beneath it.
 * docs/knockon.schema.json explains each key. */
#ifndef KNOCKON_LANGUAGE_BUILD_SPEC_H
#define KNOCKON_LANGUAGE_BUILD_SPEC_H

#include "language/rules.h"

typedef VEC(const Query *) Queries;

/* A list under `list`, within `parent` unless that is absent, whose items are told apart by `keys`. */
typedef struct MergeKey {
    Str parent, list;
    StrList keys;
} MergeKey;

typedef struct MergeRules {
    VEC(MergeKey) keyed_lists;
    const Formula *keyed; /* of a document: whether those apply to it. Other lists are replaced. */
    Queries kept;         /* what a fragment cannot change */
} MergeRules;

/* An attribute of a selecting entity that holds terms such as "a=b,c", and the mapping that they test. */
typedef struct TermCriterion {
    Str attribute;
    const Query *labels;
} TermCriterion;

typedef struct Criteria {
    VEC(const Attribute *) attributes; /* of documents; a selecting entity has ones of the same names */
    VEC(TermCriterion) terms;
} Criteria;

typedef struct GeneratedField {
    const Query *at;
    const Attribute *value;
} GeneratedField;

typedef struct GenerateStep {
    VEC(GeneratedField) fields;
    const Formula *entries, *merges, *replaces;
    const Query *into;
    const Attribute *key, *value;   /* of an entry */
    VEC(const Attribute *) carries; /* from the generator to the entity of the copy */
    const Attribute *carries_if_unknown;
} GenerateStep;

typedef struct PatchStep {
    const Formula *targets, *fragments, *operations;
    const Attribute *op, *path, *from; /* of an operation */
    const Formula *renames; /* when it holds, a fragment sets the value at `name_at`, kept or not */
    const Query *name_at;
} PatchStep;

/* One place in a document that a step writes to. */
typedef struct Write {
    const Formula *when, *to;
    Queries at;
    const Attribute *key; /* unless NULL, `at` leads to a mapping, and this is the key to write there */
    const Attribute *value;
    const Regex *pattern;    /* unless NULL, only what it matches is replaced, by `lead` and the value */
    const Attribute *equals; /* what the pattern's group of this name must say; may be NULL */
    Str lead;
    bool creates;
} Write;

typedef struct WriteStep {
    VEC(Write) writes;
    const Attribute *amended_by; /* an entity gives way to the amending layer's of equal value; may be NULL */
    bool selects;
} WriteStep;

/* The attributes that name a part of a value, as the second of "a:b" is index 1 by the delimiter ":". */
typedef struct PartSpec {
    const Attribute *delimiter, *index;
} PartSpec;

typedef struct CopyStep {
    const Formula *copies;                  /* from each entity of the step */
    const Formula *source, *destinations;   /* from a copy */
    const Formula *select, *reject, *paths; /* from a destination */
    const Attribute *value, *source_path, *default_path, *path, *creates;
    PartSpec source_part, destination_part;
} CopyStep;

/* Puts the values of variables in place of their uses, in every text of a document. */
typedef struct SubstituteStep {
    const Regex *pattern;         /* finds a use; its group `name` is the variable */
    const Attribute *key, *value; /* of a variable. Without a value, its own text counts. */
    const Formula *to;            /* NULL for every document */
    bool is_own; /* a variable serves only the document that holds it, or that its patch went into */
} SubstituteStep;

typedef enum BuildStepKind {
    BUILD_GATHER,
    BUILD_GENERATE,
    BUILD_PATCH,
    BUILD_TRANSFORM,
    BUILD_WRITE,
    BUILD_COPY,
    BUILD_SUBSTITUTE,
    BUILD_OBSCURE,
} BuildStepKind;

typedef struct BuildStep {
    BuildStepKind kind;
    const Formula *each;    /* from the layer; NULL for BUILD_TRANSFORM */
    const Formula *unknown; /* of each: it does more than can be seen. May be NULL. */
    union {
        const Formula *files; /* BUILD_GATHER */
        const Formula *to;    /* BUILD_OBSCURE; NULL for every document */
        GenerateStep generate;
        PatchStep patch;
        WriteStep write;
        CopyStep copy;
        SubstituteStep substitute;
    };
} BuildStep;

struct BuildSpec {
    const EntityType *documents;
    Criteria criteria;
    MergeRules merge;
    VEC(BuildStep) steps;
};

#endif
