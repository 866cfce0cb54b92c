/* What a removed entity and an added one are compared by: their content, and their place among their
 * siblings. */
#ifndef KNOCKON_MODEL_CANDIDATES_H
#define KNOCKON_MODEL_CANDIDATES_H

#include "model/content.h"

typedef struct Candidate {
    const Entity *entity;
    Str name;
    Content content, nameless_content;
    /* The nearest siblings of its type that kept their key, as the head has them. */
    const Entity *before, *after;
    size_t rank, gap_size; /* among the candidates between those two, and their number */
} Candidate;

typedef VEC(Candidate) Candidates;

/* The entities stand in the order of their files, which have their syntax. The arena owns the result. */
Candidates candidates_describe(Arena *arena, const Entities *entities);

/* Fills their neighbours and ranks, in one pass over all of their siblings. */
void candidates_find_places(Candidates *candidates);

/* The share of their content that both have, from 0 to 1. It is 1 for two that hold nothing. */
double shared_content(const Candidate *old, const Candidate *new);
bool have_same_neighbours(const Candidate *old, const Candidate *new);

/* A change of a fixed part of the key makes another thing, not a renamed one. */
uint64_t entity_kind_hash(const Entity *entity);
/* Without a key, all of an entity's values identify it. */
uint64_t entity_key_hash(const Entity *entity);
bool entity_keeps_key(const Entity *entity);

#endif
