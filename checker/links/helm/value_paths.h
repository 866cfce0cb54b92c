/* The keys that a chart's values can have, as a tree. A path exists for any name that is asked for, whether
 * or not a default declares it. The linker's arena owns them. */
#ifndef KNOCKON_LINKS_HELM_VALUE_PATHS_H
#define KNOCKON_LINKS_HELM_VALUE_PATHS_H

#include "links/helm/overrides.h"
#include "template/access.h"

typedef struct ValuePath ValuePath;
typedef VEC(ValuePath *) ValuePaths;

/* One use of a name: by a template's word or by a key of other values. */
typedef struct ValueUse {
    ValuePath *path;       /* NULL for what lies outside the values */
    const Entity *renamed; /* the default that it means, when it still has that one's old name */
    const Access *access;
} ValueUse;

typedef VEC(ValueUse) ValueUses;

struct ValuePath {
    Chart *chart;
    ValuePath *parent;
    Str name;
    Map by_name;
    ValuePaths children;
    const Entity *key;         /* in the chart's own defaults */
    const Subchart *subchart;  /* when it is the section of one */
    ValuePaths imports;        /* the sections of subcharts whose keys are copied into it */
    bool has_imports;          /* of the root: whether any path has */
    const ValuePaths *globals; /* on demand */

    /* reads.h fills these. */
    ValueUses reads;
    bool is_read, is_whole, escapes, is_set;
    bool is_read_unseen; /* by a word that is no entity, and so cannot follow */
};

/* The path of the values themselves. */
ValuePath *value_path_root(Chart *chart);
ValuePath *value_path_child(ValuePath *parent, Str name);
/* In the head, a default's old name still leads to it. */
ValueUse value_path_follow(ValuePath *parent, Str name);

/* For a key under `global`, that key in each chart which is installed with its own. Otherwise empty. */
const ValuePaths *value_path_globals(ValuePath *path);
/* The same key as a subchart sees it, in the section of one that is here or in what is imported from it.
 * Otherwise NULL. */
ValuePath *value_path_inner(ValuePath *path);
/* The innermost path that has a default, or the path itself. Of global ones, a renamed default comes first.
 */
ValuePath *value_path_declaring(ValuePath *path);
/* The default, or the name of the subchart. NULL when there is none. */
const Entity *value_path_declaration(ValuePath *path);
/* What a path of the head was in the base. NULL when its chart is new. */
ValuePath *value_path_before(ValuePath *path);

/* The path at the top, below the root. */
ValuePath *value_path_top(ValuePath *path);
/* As `image.tag`, from below `outer`, which is NULL for the root. */
Str value_path_dotted(const ValuePath *path, const ValuePath *outer);
bool value_path_holds(const ValuePath *outer, const ValuePath *inner);

/* Where a key of values that are given to the chart leads: to several paths, when it lies in a definition
 * that a schema uses more than once. Empty when that is not known. */
ValueUses value_paths_of_key(Chart *chart, const Entity *key);
/* The first of those. */
ValueUse value_path_of_key(Chart *chart, const Entity *key);

#endif
