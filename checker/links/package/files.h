/* What became of the file that a template names by its path within the package. */
#ifndef KNOCKON_LINKS_PACKAGE_FILES_H
#define KNOCKON_LINKS_PACKAGE_FILES_H

#include "links/binding.h"

/* As link_binding, for the roles PACKAGE_FILE and PACKAGE_TEMPLATE. */
Binding file_binding(Linker *linker, const Link *link, const Entity *source, Revision revision);

/* The path by which a source of the head names the file. Absent when the file is out of its reach. */
Str file_spelling(Linker *linker, const Link *link, const Entity *source, const Entity *file);

#endif
