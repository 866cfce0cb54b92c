/* How much a removed entity and an added one look like the same thing. */
#ifndef KNOCKON_MODEL_LIKENESS_H
#define KNOCKON_MODEL_LIKENESS_H

#include "model/content.h"

/* Above a half, which entities of one shape reach without sharing any value. */
#define ALIKE 0.62

typedef struct Candidate {
    const Entity *entity;
    Str name;
    Content content, nameless_content;
    const Entity *before,
        *after;  /* the nearest siblings of its type that kept their key, as the head has them */
    size_t rank; /* among those between the two */
} Candidate;

typedef VEC(Candidate) Candidates;

/* The entities stand in the order of their files, which have their syntax. The arena owns the result. */
Candidates candidates_describe(Arena *arena, const Entities *entities);

/* Fills their neighbours and ranks, in one pass over all of their siblings. */
void candidates_find_places(Candidates *candidates);

/* From 0 to 1. Two that hold nothing are alike. */
double content_likeness(const Candidate *old, const Candidate *new);
bool stand_in_same_place(const Candidate *old, const Candidate *new);

/* A change of a fixed part of the key makes another thing, not a renamed one. */
uint64_t entity_kind_hash(const Entity *entity);
/* Without a key, all of an entity's values identify it. */
uint64_t entity_key_hash(const Entity *entity);
bool entity_keeps_key(const Entity *entity);

#endif
