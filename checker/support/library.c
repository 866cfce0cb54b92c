#include "support/library.h"

#include <dlfcn.h>

bool library_load(const char *soname, const LibrarySymbol *symbols, size_t count, void *table, Error *error) {
    void *library = dlopen(soname, RTLD_LAZY | RTLD_GLOBAL);
    if (!library) {
        return FAIL(error, "cannot load %s: %s", soname, dlerror());
    }
    for (size_t i = 0; i < count; i++) {
        void *function = dlsym(library, symbols[i].name);
        if (!function) {
            return FAIL(error, "%s has no function %s", soname, symbols[i].name);
        }
        memcpy((char *)table + symbols[i].offset, (const void *)&function, sizeof function);
    }
    return true;
}
