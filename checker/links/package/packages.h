/* Folders of templates with their defaults, as Helm's charts are, and which of them are parts of which. A
 * package's files are read when it is first asked about them. The linker's arena owns everything. */
#ifndef KNOCKON_LINKS_PACKAGE_PACKAGES_H
#define KNOCKON_LINKS_PACKAGE_PACKAGES_H

#include "links/view.h"

typedef struct Package Package;
typedef VEC(Package *) Packages;

typedef struct Part {
    Str name;          /* of its section in the values */
    Str own_name;      /* as its manifest has it */
    const Entity *key; /* where the section's name is written; NULL for a folder that nothing lists */
    Package *package;  /* NULL when it is not in the repository */
} Part;

typedef VEC(Part) Parts;

/* One package in one revision. */
struct Package {
    Linker *linker;
    const PackageLayout *layout;
    Revision revision;
    Str folder;
    const Entity *root;

    /* These are filled on demand. */
    const ModelFiles *files;
    const Parts *parts;
    const Packages *users;
    struct Slot *slots;
    struct PackageReads *reads;
    struct PackageTemplates *templates;
    const Entities *overrides;
};

/* The nearest one that holds the entity's file, or NULL. */
Package *package_around(Linker *linker, const PackageLayout *layout, const Entity *entity, Revision revision);
/* The same package in the other revision, or NULL. */
Package *package_counterpart(const Package *package);

bool package_is_library(const Package *package);
Str package_path(const Package *package, Str relative);
/* The path from the package's folder. The file must lie in it. */
Str package_relative(const Package *package, const ModelFile *file);

/* Those that do not belong to a package inside it. */
const ModelFiles *package_files(Package *package);
/* Those in its folder of templates, read. */
ModelFiles package_template_files(Package *package);
/* Adds the entities of a type that those hold. */
void package_add_entities(Package *package, const EntityType *type, Entities *found);

const Parts *package_parts(Package *package);
/* The package itself, then its parts and theirs. */
Packages package_with_parts(Package *package);
/* Those, and for each part that is fetched, the packages here that have its name, with their parts. */
Packages package_with_likely_parts(Package *package);
/* The package itself, then those that it is a part of, and so on. */
Packages package_with_users(Package *package);

/* The documents of its file of defaults. */
Entities package_defaults(const Package *package);
/* The other values in its folder. */
Entities package_own_overrides(Package *package);
/* Those, and the values that are given to it from elsewhere, which takes a glance at the whole repository. */
const Entities *package_overrides(Package *package);
/* The packages that these values are the defaults of, or are given to. */
Packages packages_given(Linker *linker, const PackageLayout *layout, const Entity *values, Revision revision);
/* The packages that render a word: the one that it lies in, or those that are given the values which hold it.
 */
Packages packages_of_word(Linker *linker, const PackageLayout *layout, const Entity *word, Revision revision);
bool package_has_as_defaults(const Package *package, const Entity *values);

void packages_add(Arena *arena, Packages *packages, Package *package);

#endif
