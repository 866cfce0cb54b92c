/* Pieces of the head's documents, on which the parts of a rule are tried one at a time. The model's arena
 * owns every result. */
#ifndef KNOCKON_CENSUS_SAMPLE_H
#define KNOCKON_CENSUS_SAMPLE_H

#include "model/model.h"

typedef struct Sample {
    ModelFile *file;
    const Node *node;
} Sample;

typedef VEC(Sample) Samples;

/* Every document in that syntax, which is absent for YAML, but for those of skipped files. */
Samples sample_documents(Model *model, Str syntax);
/* It leaves out entities that lie inside a string. */
Samples sample_entities(Model *model, const Entities *entities);

/* What the first `step_count` steps of the query find. */
Samples sample_follow(Model *model, const Samples *starts, const Query *query, size_t step_count);
/* Whether `condition`, which is the formula or a part of it, is true of the raw node. */
bool sample_satisfies(Model *model, const Formula *formula, const Expr *condition, const Node *node);

/* "file:line". Explanations point at values and do not quote them, since they may be secret. */
const char *sample_place(Model *model, Sample sample);
const char *sample_place_of_entity(Model *model, const Entity *entity);

#endif
