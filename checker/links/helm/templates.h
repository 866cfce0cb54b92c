/* A chart's templates, parsed, with the entity of each word in them. The linker's arena owns everything. */
#ifndef KNOCKON_LINKS_HELM_TEMPLATES_H
#define KNOCKON_LINKS_HELM_TEMPLATES_H

#include "links/helm/charts.h"
#include "template/flow.h"

typedef struct ChartTemplates {
    Templates rendered, partials; /* in its folder of templates; the name of a partial starts with "_" */
    Actions defines;
    Map by_name;        /* Actions */
    bool is_incomplete; /* one of them could not be read */
} ChartTemplates;

const ChartTemplates *chart_templates(Chart *chart);

/* The template that an entity of the layout's `template` type stands for. */
const Template *chart_template_of(const Chart *chart, const Entity *entity);
/* Any file as a template. NULL when it is none. Its words have no entities unless a rule reads it as one. */
const Template *chart_template_in(const Chart *chart, ModelFile *file);

/* NULL when no rule reads the word. */
const Entity *word_entity(const Linker *linker, const Word *word);
/* For an entity in a template that one of the functions above has given. */
const Word *entity_word(const Linker *linker, const Entity *entity);

/* The defines of this name in the first of the charts that has any. */
Actions charts_find_defines(const Charts *charts, Str name);

/* Ties the template's entities of one type to its words, for word_entity and entity_word. Those of keys,
 * calls and defines are tied already. Rules that leave some out lose the tie to all. */
void tie_words(Linker *linker, const Entity *template, const EntityType *type, const Words *words);

/* The body of the innermost define around the offset, or else that of the template. */
const Actions *template_body_at(const Template *template, size_t offset);

#endif
