#include "support/library.h"

#include <dlfcn.h>
#include <glob.h>

#include "support/system.h"

#ifdef __APPLE__
#define FILE_NAME(name, version) "lib" name version ".dylib"
#else
#define FILE_NAME(name, version) "lib" name ".so" version
#endif

/* Where the build found them. */
#ifndef Z3_FOLDER
#define Z3_FOLDER ""
#endif
#ifndef GRAPHVIZ_FOLDER
#define GRAPHVIZ_FOLDER ""
#endif

enum { MOST_NAMES = 3 };

typedef struct LibrarySpec {
    const char *title, *advice;
    const char *in_wheel; /* below the folder of Python's packages; NULL when no wheel has it */
    const char *build_folder;
    const char *pattern;           /* of its file in a folder */
    const char *names[MOST_NAMES]; /* for the system's loader, the newest first */
} LibrarySpec;

/* Graphviz's gvc depends on its cgraph, so one handle gives the functions of both, from the same release. */
static const LibrarySpec SPECS[] = {
    [LIBRARY_Z3] = {"Z3",
                    "This change needs the solver Z3. Install the Python package z3-solver beside knockon's "
                    "wheel, or the system's package: libz3-4 with apt, z3-libs with dnf, z3 elsewhere.",
                    "z3/lib/" FILE_NAME("z3", ""),
                    Z3_FOLDER,
                    FILE_NAME("z3", "*"),
                    {FILE_NAME("z3", ".4"), FILE_NAME("z3", "")}},
    [LIBRARY_GRAPHVIZ] =
        {"Graphviz",
         "The formats dot, svg and png need it. Install the package graphviz with apt, brew, "
         "dnf, apk or pacman.",
         NULL,
         GRAPHVIZ_FOLDER,
         FILE_NAME("gvc", "*"),
         {FILE_NAME("gvc", ".7"), FILE_NAME("gvc", ".6"), FILE_NAME("gvc", "")}},
};

/* From the folder of a wheel's programs to that of its packages: in a virtual environment, under a prefix or
 * with --user, with --user on macOS, and with --target. */
static const char *const PACKAGE_FOLDERS[] = {"../lib*/python*/*-packages", "../lib/python/site-packages",
                                              ".."};

/* The loader of macOS does not search where Homebrew and MacPorts install. */
#ifdef __APPLE__
static const char *const UNSEARCHED_FOLDERS[] = {"/opt/homebrew/lib", "/usr/local/lib", "/opt/local/lib",
                                                 NULL};
#else
static const char *const UNSEARCHED_FOLDERS[] = {NULL};
#endif

typedef struct Search {
    Arena arena;
    void *handle;
    const char *problem; /* of the first file that exists and does not load */
} Search;

static void try_file(Search *search, const char *path) {
    search->handle = dlopen(path, RTLD_LAZY | RTLD_GLOBAL);
    if (!search->handle && !search->problem) {
        search->problem = str_copy(&search->arena, str_from(dlerror())).data;
    }
}

static void try_pattern(Search *search, Str folder, const char *pattern) {
    if (search->handle || folder.length == 0) {
        return;
    }
    Buf whole = {.arena = &search->arena};
    for (size_t i = 0; i < folder.length; i++) {
        buf_text(&whole, strchr("\\*?[", folder.data[i]) ? "\\" : "");
        buf_char(&whole, folder.data[i]);
    }
    buf_format(&whole, "/%s", pattern);
    glob_t found = {0};
    if (glob(whole.data, 0, NULL, &found) == 0) {
        for (size_t i = 0; i < found.gl_pathc && !search->handle; i++) {
            try_file(search, found.gl_pathv[i]);
        }
    }
    globfree(&found);
}

/* Only packages that stand beside knockon's own record were installed for it. */
static void try_wheel(Search *search, const char *file) {
    const Str folder = system_program_folder(&search->arena);
    for (size_t i = 0; i < COUNT_OF(PACKAGE_FOLDERS); i++) {
        try_pattern(
            search, folder,
            str_format(&search->arena, "%s/knockon-*.dist-info/../%s", PACKAGE_FOLDERS[i], file).data);
    }
}

static void find(Search *search, const LibrarySpec *spec) {
    if (spec->in_wheel) {
        try_wheel(search, spec->in_wheel);
    }
    try_pattern(search, str_from(spec->build_folder), spec->pattern);
    for (size_t i = 0; i < MOST_NAMES && spec->names[i] && !search->handle; i++) {
        search->handle = dlopen(spec->names[i], RTLD_LAZY | RTLD_GLOBAL);
    }
    for (const char *const *folder = UNSEARCHED_FOLDERS; *folder; folder++) {
        try_pattern(search, str_from(*folder), spec->pattern);
    }
}

static void *open_library(const LibrarySpec *spec, Error *error) {
    Search search = {0};
    find(&search, spec);
    if (!search.handle && search.problem) {
        error_set(error, "cannot load %s: %s. %s", spec->title, search.problem, spec->advice);
    } else if (!search.handle) {
        error_set(error, "cannot find %s. %s", spec->title, spec->advice);
    }
    arena_free(&search.arena);
    return search.handle;
}

bool library_load(Library library, const LibrarySymbol *symbols, size_t count, void *table, Error *error) {
    const LibrarySpec *spec = &SPECS[library];
    void *handle = open_library(spec, error);
    for (size_t i = 0; handle && i < count; i++) {
        void *function = dlsym(handle, symbols[i].name);
        if (!function) {
            return FAIL(error, "this release of %s has no function %s. %s", spec->title, symbols[i].name,
                        spec->advice);
        }
        memcpy((char *)table + symbols[i].offset, (const void *)&function, sizeof function);
    }
    return handle != NULL;
}
