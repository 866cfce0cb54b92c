/* A package's templates, parsed, with the entity of each word in them. The linker's arena owns everything. */
#ifndef KNOCKON_LINKS_PACKAGE_TEMPLATES_H
#define KNOCKON_LINKS_PACKAGE_TEMPLATES_H

#include "links/package/packages.h"
#include "template/flow.h"

typedef struct PackageTemplates {
    Templates rendered, partials; /* in its folder of templates; the name of a partial starts with "_" */
    Actions defines;
    Map by_name;        /* Actions */
    bool is_incomplete; /* one of them could not be read */
} PackageTemplates;

const PackageTemplates *package_templates(Package *package);

/* The template that an entity of the layout's `template` type stands for. */
const Template *package_template_of(const Package *package, const Entity *entity);
/* Any file as a template. NULL when it is none. Its words have no entities unless a rule reads it as one. */
const Template *package_template_in(const Package *package, ModelFile *file);

/* NULL when no rule reads the word. */
const Entity *word_entity(const Linker *linker, const Word *word);
/* For an entity in a template that one of the functions above has given. */
const Word *entity_word(const Linker *linker, const Entity *entity);

/* The defines of this name in the first of the packages that has any. */
Actions packages_find_defines(const Packages *packages, Str name);

#endif
