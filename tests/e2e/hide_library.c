/* Preloaded into knockon to make it seem that the system lacks the libraries whose names hold HIDE_LIBRARY.
 * Those of Python packages stay. */
#include <dlfcn.h>
#include <glob.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

static bool is_hidden(const char *path) {
    const char *word = getenv("HIDE_LIBRARY");
    return word && path && strstr(path, word) && !strstr(path, ".dist-info/");
}

void *dlopen(const char *file, int mode) {
    __typeof__(dlopen) *real = (__typeof__(dlopen) *)dlsym(RTLD_NEXT, "dlopen");
    return real(is_hidden(file) ? "/absent" : file, mode);
}

int glob(const char *pattern, int flags, int (*errfunc)(const char *, int), glob_t *pglob) {
    __typeof__(glob) *real = (__typeof__(glob) *)dlsym(RTLD_NEXT, "glob");
    return real(is_hidden(pattern) ? "/absent/*" : pattern, flags, errfunc, pglob);
}
