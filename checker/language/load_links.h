/* The `links` section. */
#ifndef KNOCKON_LANGUAGE_LOAD_LINKS_H
#define KNOCKON_LANGUAGE_LOAD_LINKS_H

#include "language/loader.h"

/* Phases of loading, each run on every file before the next begins. */
void load_link_ends(Loader *loader);
void load_links(Loader *loader);

#endif
