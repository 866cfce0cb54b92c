/* Both revisions as entities, matched with each other. A model fills its indexes on demand, so it belongs to
 * one thread. Its arena owns everything. */
#ifndef KNOCKON_MODEL_MODEL_H
#define KNOCKON_MODEL_MODEL_H

#include "model/entity.h"

typedef VEC(ModelFile *) ModelFiles;

typedef struct FileSyntax {
    Tree tree;
    const Node **nodes;
} FileSyntax;

typedef struct Model {
    Arena *arena;
    const RuleSet *rules;
    ChangeSet *set;
    Error *error;                /* a limit that lazy work ran into; results mean nothing once it is set */
    ModelFiles files[REVISIONS]; /* parallel to the set's */
    size_t file_count;           /* ids are below it; folders get theirs beyond */
    ModelFiles changed_files[REVISIONS]; /* those that only one revision has in this form */
    Entities changed[REVISIONS];         /* added, removed or altered: the change bundle */
    size_t entity_count;                 /* in the head */
    Matcher *matcher;
    bool accepts_guesses; /* thin evidence counts as sure */
    struct Renames *renames;

    Entities *by_type; /* of both revisions */
    Map **by_value;    /* by attribute */
} Model;

/* Loads, extracts and matches. NULL when a changed file passes a limit, or held entities and no longer
 * parses. `earlier`, unless NULL, is a model of the same paths, whose unchanged files are used again. */
Model *model_build(Arena *arena, const RuleSet *rules, ChangeSet *set, const Model *earlier, Error *error);

ModelFile *model_find_file(const Model *model, Revision revision, Str path);
/* The file must not be skipped. */
const FileSyntax *model_syntax(Model *model, ModelFile *file);
const FileSyntax *syntax_parse(Arena *arena, const ModelFile *file);
/* The entities of a marked type in a file that has its syntax. Threads may call it for different files. When
 * a limit stops the search, the whole file counts as sensitive. */
Entities file_marks(Arena *arena, const RuleSet *rules, const ModelFile *file, Mark mark);

/* These two hold the entities of both revisions; entity_is_in tells them apart. */
const Entities *model_entities(Model *model, const EntityType *type);
const Entities *model_lookup(Model *model, const Attribute *attribute, Value value);

#endif
