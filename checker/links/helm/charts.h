/* Helm's charts, and which of them are subcharts of which. A
 * chart's files are read when it is first asked about them. The linker's arena owns everything. */
#ifndef KNOCKON_LINKS_HELM_CHARTS_H
#define KNOCKON_LINKS_HELM_CHARTS_H

#include "links/view.h"

typedef struct Chart Chart;
typedef VEC(Chart *) Charts;

typedef struct Subchart {
    Str name;          /* of its section in the values */
    Str own_name;      /* as its manifest has it */
    const Entity *key; /* where the section's name is written; NULL for a folder that nothing lists */
    Chart *chart;      /* NULL when it is not in the repository */
} Subchart;

typedef VEC(Subchart) Subcharts;

/* One chart in one revision. */
struct Chart {
    Linker *linker;
    const ChartLayout *layout;
    Revision revision;
    Str folder;
    const Entity *root;

    /* These are filled on demand. */
    const Str *ignore_rules;
    const ModelFiles *files, *template_files;
    const Subcharts *subcharts;
    const Charts *parents;
    struct ValuePath *values;
    struct ChartReads *reads;
    struct ChartTemplates *templates;
    const Entities *overrides;
    const Map *given_keys; /* Entities, by name */
};

/* The nearest one that holds the entity's file, or NULL. */
Chart *chart_around(Linker *linker, const ChartLayout *layout, const Entity *entity, Revision revision);
Charts charts_around(Linker *linker, const ChartLayout *layout, Entities entities, Revision revision);
/* The same chart in the other revision, or NULL. */
Chart *chart_counterpart(const Chart *chart);

bool chart_is_library(const Chart *chart);
Str chart_path(const Chart *chart, Str relative);
/* The path from the chart's folder. The file must lie in it. */
Str chart_relative(const Chart *chart, const ModelFile *file);

/* The text of any file, as UTF-8. Absent when it has none. */
Str chart_file_text(const Chart *chart, ModelFile *file);
/* Whether .helmignore keeps a file out of it. The file must lie in its folder. */
bool chart_ignores(Chart *chart, const ModelFile *file);

/* Those that do not belong to a chart inside it. */
const ModelFiles *chart_files(Chart *chart);
/* Those in its folder of templates that it does not ignore, read. */
ModelFiles chart_template_files(Chart *chart);
/* Adds the entities of a type that those hold. */
void chart_add_entities(Chart *chart, const EntityType *type, Entities *found);

const Subcharts *chart_subcharts(Chart *chart);
/* The chart itself, then its subcharts and theirs. */
Charts chart_with_subcharts(Chart *chart);
/* Those, and for each subchart that is fetched, the charts here that have its name, with their subcharts. */
Charts chart_with_likely_subcharts(Chart *chart);
/* The chart itself, then those that it is a subchart of, and so on. */
Charts chart_with_parents(Chart *chart);
/* Those, with all their subcharts. They share their named templates and their global values. */
Charts charts_installed_with(Chart *chart);

/* The documents of its file of defaults. */
Entities chart_defaults(const Chart *chart);
bool chart_has_as_defaults(const Chart *chart, const Entity *values);
/* `values` may be NULL. */
bool values_have_use(const ChartLayout *layout, const Entity *values, const char *use);

void charts_add(Arena *arena, Charts *charts, Chart *chart);
bool charts_contain(const Charts *charts, const Chart *chart);

/* The entities from which the formula may lead to `end`, whatever it selects on the way. */
Entities formula_origins(Linker *linker, const Formula *formula, const Entity *end, Revision revision);

#endif
