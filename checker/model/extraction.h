/* The state of extracting one file, and how an entity's attributes are read. What passes a limit marks the
 * file as skipped. */
#ifndef KNOCKON_MODEL_EXTRACTION_H
#define KNOCKON_MODEL_EXTRACTION_H

#include "model/path_filter.h"
#include "ocl/evaluate.h"

typedef struct Extractor {
    const RuleSet *rules;
    Arena *arena; /* owns the entities */
    Arena *scratch;
    Matcher *matcher;
    const bool
        *mark_types; /* by id: one mark's types and those around them. NULL for all that are no marks. */
    const PathFilter *path_filter; /* may be NULL */
    const Place *only;             /* unless NULL, the one place to start from, whatever its `files` say */
    bool is_audit;                 /* there is no base to compare with */
} Extractor;

/* A string that is being read as a document. */
typedef struct Host {
    const Spot *spot;
    const Tree *tree;
} Host;

typedef struct Extraction {
    const Extractor *extractor;
    const Tree *tree;
    const Document *document;
    const Host *host; /* NULL outside such a string */
    ModelFile *file;
    bool is_quiet;
    VEC(Entity *) entities;
    Evaluator evaluator;
    const Node *duplicate;
    const Entity **first_at_node;
    Map seen;
    size_t depth;
    /* Places that follow each other often share their condition. */
    const Formula *last_condition;
    const Entity *last_parent;
    bool last_held;
} Extraction;

void extraction_stop(Extraction *extraction, const EntityType *type, const char *cause);
Value extraction_evaluate(Extraction *extraction, const EntityType *type, const Formula *formula, Value self);
bool extraction_search(Extraction *extraction, const EntityType *type, const Regex *pattern, Str subject,
                       size_t from);

/* Where a pattern found the entity, the matcher must still hold that match. */
void extraction_fill_readings(Extraction *extraction, Entity *entity, const Spot *spot);

/* Of a value that the rules supply. */
Reading reading_given(Str text);
/* The text of a value; absent when it is undefined. */
Str value_text(Arena *arena, Value value, Sort sort);

/* Whether something else fills in the text, as in "${NAME}", so that its value is unknown. */
bool text_has_placeholder(const EntityType *type, Str text);

#endif
