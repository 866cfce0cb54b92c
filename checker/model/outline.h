/* The keys and list items inside an entity, one level at a time and only where a pointer leads. They are no
 * entities of the model. The outline's arena owns everything. */
#ifndef KNOCKON_MODEL_OUTLINE_H
#define KNOCKON_MODEL_OUTLINE_H

#include "model/model.h"

/* Start with the model and the arena alone. */
typedef struct Outline {
    Model *model;
    Arena *arena;
    Map roots, fields, levels, placeholder_keys;
} Outline;

typedef struct Branch Branch;
typedef VEC(Branch *) Branches;

/* The entity's own node, or the value of a key or an item somewhere below it. */
struct Branch {
    const Entity *root;
    Branch *parent; /* NULL for the entity's own node */
    Spot spot;
    size_t position; /* among its parent's children */
    bool is_open;
    Branches children;
    Map by_key;
};

/* One for an entity, and one for each document of a file. None when the file cannot be read. */
NodeList outline_nodes(Model *model, const Entity *entity);
Branches outline_roots(Outline *outline, const Entity *entity);
const Branches *branch_children(Outline *outline, Branch *branch);
/* NULL unless it is a mapping with that key. */
Branch *branch_find(Outline *outline, Branch *branch, Str key);

/* The branches that lead down to this one, which is the last. The root is not among them. */
Branches branch_way(Arena *arena, Branch *end);

static inline bool branch_is(const Branch *branch, NodeKind kind) {
    return branch->spot.node->kind == kind;
}

/* The scalar that a branch is known by: its key, a scalar item itself, or else an item's value for the first
 * of `names` that it has. Its `node` is NULL when there is none. */
Spot branch_name(Outline *outline, Branch *branch, const StrList *names);
/* An attribute of some entity that reads the whole of this scalar of the branch, preferably as its name. Its
 * `entity` is NULL when no rule reads it. */
Field branch_field(Outline *outline, const Branch *branch, const Spot *scalar);

/* An entity for a report to name a key or an item by. It has no counterpart. */
const Entity *branch_stand_in(Outline *outline, const PointerSpec *spec, Branch *branch);

/* What became of a key or an item of the base. */
typedef struct Succession {
    Branch *next;        /* NULL when it is gone */
    const Entity *old;   /* stands for it in the base, unless its file is unchanged */
    bool is_slot_reused; /* an item is gone, and one that was elsewhere has slid into its position */
} Succession;

/* `parent` is what became of its parent. Renames are judged as those of entities are. */
Succession branch_succession(Outline *outline, const PointerSpec *spec, Branch *old, Branch *parent,
                             const StrList *names);

/* Of its content, in any order of keys. */
uint64_t spot_hash(Arena *scratch, const Spot *spot);

#endif
