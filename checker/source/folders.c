#include "source/folders.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "support/path.h"

bool folders_open(ChangeSet *set, Revision revision, const char *name, Error *error) {
    set->folders[revision] = open(name, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    return set->folders[revision] >= 0 || FAIL(error, "cannot open the folder %s: %s", name, strerror(errno));
}

static unsigned type_of(DIR *folder, const struct dirent *entry) {
    struct stat status;
    if (entry->d_type != DT_UNKNOWN ||
        fstatat(dirfd(folder), entry->d_name, &status, AT_SYMLINK_NOFOLLOW) != 0) {
        return entry->d_type;
    }
    return IFTODT(status.st_mode);
}

static bool list_folder(ChangeSet *set, Revision revision, int parent, const char *name, Str path,
                        Error *error) {
    const int descriptor = openat(parent, name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    DIR *folder = descriptor < 0 ? NULL : fdopendir(descriptor);
    if (!folder) {
        error_set(error, "cannot read the folder %s: %s", path.length ? path.data : ".", strerror(errno));
        if (descriptor >= 0) {
            close(descriptor);
        }
        return false;
    }
    for (const struct dirent *entry; !error->failed && (entry = readdir(folder));) {
        if (!path_is_safe(str_from(entry->d_name))) {
            continue;
        }
        const Str inner = path_join(set->arena, path, str_from(entry->d_name));
        const unsigned type = type_of(folder, entry);
        if (type == DT_DIR) {
            list_folder(set, revision, descriptor, entry->d_name, inner, error);
        } else {
            SourceFile *file =
                source_new_file(set->arena, inner, type == DT_LNK ? FILE_SYMLINK : FILE_REGULAR);
            file->on_disk = true;
            VEC_PUSH(set->arena, &set->files[revision], file);
        }
    }
    closedir(folder);
    return !error->failed;
}

static bool list_revision(ChangeSet *set, Revision revision, const char *name, Error *error) {
    return folders_open(set, revision, name, error) &&
           list_folder(set, revision, set->folders[revision], ".", STR(""), error);
}

bool folders_list(ChangeSet *set, const ChangeSpec *spec, Error *error) {
    return (!spec->base || list_revision(set, BASE, spec->base, error)) &&
           list_revision(set, HEAD, spec->head, error);
}
