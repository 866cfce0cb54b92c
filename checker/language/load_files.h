/* The sections that are about whole files: `readers`, `templates` and `folders`. */
#ifndef KNOCKON_LANGUAGE_LOAD_FILES_H
#define KNOCKON_LANGUAGE_LOAD_FILES_H

#include "language/loader.h"

void load_file_rules(Loader *loader);

#endif
