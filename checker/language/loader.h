/* Reading the YAML of rule files, with mistakes reported at their place. Only the first mistake is kept;
 * after it these functions give harmless defaults, so a caller needs to stop only where it would use a NULL.
 */
#ifndef KNOCKON_LANGUAGE_LOADER_H
#define KNOCKON_LANGUAGE_LOADER_H

#include "language/names.h"
#include "ocl/check.h"

/* It says what is a template and what is secret, so no setting turns it off. */
#define COMMON_PACK "common"

#define PLACE_KEYS "in at when where except files syntax parse tag duplicates pattern set paths"

typedef struct RuleFile {
    Str name;
    Str pack; /* empty for the user's files, which share one namespace */
    Tree tree;
    Spot root;
    StrList required, placeholders;
    bool is_expansion; /* an item of `references` stands for it */
} RuleFile;

typedef struct Loader Loader;

/* The scalar in which names are being looked up. */
typedef struct Lookup {
    Loader *loader;
    RuleFile *file;
    const Node *scalar;
} Lookup;

typedef struct FileDefinition {
    Definition definition;
    Lookup written;
    const EntityType *type; /* NULL for a raw value */
    bool is_used;
} FileDefinition;

typedef VEC(FileDefinition *) FileDefinitions;

struct Loader {
    Arena *arena;
    Error *error;
    RuleSet *rules;
    VEC(RuleFile *) files;
    RuleFile *file; /* the one being read */
    size_t place_count;
    Map formulas, patterns; /* compiled once, however often aliases repeat them */
    Map found_types;
    FileDefinitions definitions;
    Map definitions_by_type;
};

/* Of all files. `type` is NULL for a raw value. */
FileDefinitions *loader_definitions_for(Loader *loader, const EntityType *type);

/* As "file:line". */
Str lookup_place(const Lookup *lookup);

static inline bool loader_ok(const Loader *loader) {
    return !loader->error->failed;
}

static inline NameScope loader_scope(const Loader *loader) {
    return (NameScope){loader->file->pack, &loader->file->required};
}

/* Records a part that the user wrote at `node`. It passes over those of packs. */
void loader_note(Loader *loader, const Node *node, OwnPart part);

/* Both return false. The second points at a byte of the scalar's decoded value. */
bool loader_fail(Loader *loader, const Node *node, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
bool loader_fail_inside(Loader *loader, const Node *scalar, size_t offset, Str message);

/* NULL when the mapping is, or when it lacks the key. */
const Spot *loader_get(Loader *loader, const Spot *mapping, const char *key);
const Spot *loader_require(Loader *loader, const Spot *mapping, const char *key);
/* Fails unless it is a mapping with none but the space-separated keys. */
bool loader_check_keys(Loader *loader, const Spot *mapping, const char *keys);

/* These take NULL for an absent value. A single value counts as a list of one. */
SpotList loader_entries(Loader *loader, const Spot *mapping);
SpotList loader_items(Loader *loader, const Spot *list);
Str loader_text(Loader *loader, const Spot *scalar);
StrList loader_texts(Loader *loader, const Spot *list);
bool loader_flag(Loader *loader, const Spot *scalar, bool otherwise);
/* Its position among the space-separated words. */
int loader_choice(Loader *loader, const Spot *scalar, const char *words, int otherwise);
const Regex *loader_pattern(Loader *loader, const Spot *scalar);
const Query *loader_query(Loader *loader, const Spot *scalar);
const Reader *loader_reader(Loader *loader, const Spot *scalar);
EntityType *loader_type(Loader *loader, const Spot *scalar);
/* `name` is the scalar's text or a part of it. */
const Attribute *loader_attribute(Loader *loader, const EntityType *type, const Node *scalar, Str name);
/* Reads "Type.attribute", or "attribute" of `otherwise`. */
const Attribute *loader_qualified_attribute(Loader *loader, const Node *scalar, const EntityType *otherwise);

const Attribute *loader_string_attribute(Loader *loader, const EntityType *type, const Spot *at, Str name);

typedef enum FormulaUse { FORMULA_ANY = 0, FORMULA_CONDITION = 1, FORMULA_LOCAL = 2 } FormulaUse;

/* `self` is NULL for a raw value; `uses` combines FormulaUse flags. */
const Formula *loader_formula(Loader *loader, const Spot *scalar, const EntityType *self, unsigned uses);
/* Compiles `text`, which stands for the scalar's value from `offset` on. */
const Formula *loader_formula_inside(Loader *loader, const Node *scalar, size_t offset, Str text,
                                     const EntityType *self, unsigned uses);

/* A formula that must give entities, of the class `wanted` unless that is NULL. */
const Formula *loader_navigation(Loader *loader, const Spot *scalar, const EntityType *self,
                                 const Class *wanted);

#endif
