#include "source/relevance.h"

#include <sys/stat.h>

#include "source/search.h"
#include "support/disk.h"
#include "support/limits.h"

/* A path may name any file, so one that goes away or comes to lead elsewhere always counts. */
static bool alters_paths(const GitRecord *record) {
    if (!record->new.exists) {
        return true;
    }
    return record->old.exists && (record->old.kind != record->new.kind || record->new.kind == FILE_SYMLINK);
}

static bool may_have_key(Str yaml, Str key) {
    for (size_t at = str_find(yaml, key, 0); at != STR_NOT_FOUND; at = str_find(yaml, key, at + 1)) {
        const Str after = str_trim(str_skip(yaml, at + key.length));
        if (after.length && strchr(":\"'", after.data[0])) {
            return true;
        }
    }
    return false;
}

bool interest_is_widened(const Interest *interest, Str settings) {
    VEC_EACH (key, &interest->widening_keys) {
        if (may_have_key(settings, *key)) {
            return true;
        }
    }
    return false;
}

/* Named settings that are no plain file are left to their loader: a pipe can be read only once, and a
 * mistyped name must not wait for the first change to YAML to be noticed. */
static bool settings_may_read_more(ChangeSet *set, const Interest *interest) {
    Str bytes = STR_NONE;
    struct stat status;
    if (!interest->settings) {
        disk_read_beneath(set->arena, set->folders[HEAD], interest->usual_settings, LIMIT_FILE_BYTES, &bytes);
    } else if (stat(interest->settings, &status) != 0 || !S_ISREG(status.st_mode) ||
               !disk_read_named(set->arena, interest->settings, LIMIT_FILE_BYTES, &bytes, &(Error){0})) {
        return true;
    }
    return interest_is_widened(interest, bytes);
}

static bool one_holds_marker(ChangeSet *set, const GitRecords *changes, Str marker) {
    SourceFiles altered = {0};
    VEC_EACH (record, changes) {
        if (record->old.exists) {
            SourceFile *file = source_new_file(set->arena, record->path, record->new.kind);
            file->in[HEAD] = true;
            file->object = record->new.object;
            file->on_disk = !file->object.data;
            VEC_PUSH(set->arena, &altered, file);
        }
    }
    return source_search(set, &altered, marker).count > 0;
}

bool changes_are_relevant(ChangeSet *set, const Interest *interest, const GitRecords *changes) {
    if (!interest || interest->has_other_settings || set->reads_everything) {
        return true;
    }
    VEC_EACH (record, changes) {
        if (alters_paths(record) || source_is_read(set, record->path)) {
            return true;
        }
    }
    return settings_may_read_more(set, interest) || one_holds_marker(set, changes, interest->marker);
}
