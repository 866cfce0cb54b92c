/* What the `package` key of a link says: how a folder of Go templates and their defaults is laid out, and
 * which part the link plays in it. docs/helm.md and the schema explain each field. */
#ifndef KNOCKON_LANGUAGE_CHART_SPEC_H
#define KNOCKON_LANGUAGE_CHART_SPEC_H

#include "ocl/expr.h"

typedef struct Attribute Attribute;
typedef struct EntityType EntityType;

typedef struct ChartLayout {
    Str manifest, defaults;                      /* names of files in the chart's folder */
    Str templates, subcharts;                    /* names of folders in it */
    Str values_object, global_key, files_object; /* Values, global, Files */
    Str subcharts_object;                        /* Subcharts; may be absent */
    StrList override_files;                      /* globs, from the chart's folder */

    const EntityType *root, *subchart, *values, *key, *template, *read, *call, *define;
    const Attribute *root_name, *is_library, *subchart_name, *use, *key_name;
    const Formula *source;    /* from a subchart to its root, where a path names it */
    const Formula *overrides; /* from a root to values that lie elsewhere; may be NULL */

    /* Values that do not start at the top, and the keys that they stand under. Both may be NULL. */
    const Attribute *is_inner;
    const Formula *under;
} ChartLayout;

typedef enum ChartRole {
    CHART_HOME,    /* from anything to the chart that it lies in */
    CHART_READ,    /* from a template's word to a default */
    CHART_KEY,     /* from a key of other values to a default */
    CHART_SECTION, /* from a key to the subchart that it configures */
    CHART_CALL,
    CHART_FILE,     /* a path from the chart's folder */
    CHART_TEMPLATE, /* a path from its folder of templates */
    CHART_OUTPUT,   /* an ordinary link between values with holes */
    CHART_VARIABLE, /* from a variable to its declaration */
    CHART_INSTALL,  /* from what holds values to the charts that they are given to */
    CHART_UNSEEN,   /* from values that cannot be read to the defaults that are renamed */
} ChartRole;

typedef struct ChartSpec {
    const ChartLayout *layout; /* one object for the links that share it */
    ChartRole role;
} ChartSpec;

#endif
