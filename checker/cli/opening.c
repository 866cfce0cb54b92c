#include "cli/opening.h"

#include <errno.h>

#include "language/interest.h"
#include "language/load.h"
#include "source/relevance.h"
#include "support/disk.h"
#include "support/limits.h"

/* Rules loaded while git still lists the change, on the guess that the head has the settings of the work
 * tree. */
typedef struct Preload {
    Run *run;
    const Interest *interest;
    Str settings; /* absent without any */
    const RuleSet *rules;
} Preload;

static void load_ahead(void *context) {
    Preload *preload = context;
    Run *run = preload->run;
    SourceFile *settings = source_new_file(run->arena, preload->interest->usual_settings, FILE_REGULAR);
    const int failure = disk_read_beneath(run->arena, run->set.folders[HEAD], settings->path,
                                          LIMIT_FILE_BYTES, &settings->bytes);
    if ((failure && failure != ENOENT) || interest_is_widened(preload->interest, settings->bytes)) {
        return;
    }
    ChangeSet only_settings = {.arena = run->arena, .jobs = 1, .folders = {-1, -1}};
    if (!failure) {
        settings->loaded = true;
        VEC_PUSH(run->arena, &only_settings.files[HEAD], settings);
    }
    preload->settings = settings->bytes;
    preload->rules = rules_load(run->arena, &only_settings, NULL, &(Error){0});
}

static bool preloaded_rules_match(const Preload *preload) {
    ChangeSet *set = &preload->run->set;
    SourceFile *settings = source_find(&set->files[HEAD], preload->interest->usual_settings);
    if (!settings) {
        return !preload->settings.data;
    }
    return source_load(set, &(SourceFiles){&settings, 1, 1}, false, &(Error){0}) && settings->bytes.data &&
           str_equal(settings->bytes, preload->settings);
}

bool open_change(Run *run, const RuleSet **rules) {
    const Options *options = run->options;
    Preload preload = {.run = run, .interest = rules_interest(run->arena, options->config)};
    ChangeSpec spec = options->change;
    spec.interest = preload.interest;
    spec.meanwhile = options->config ? NULL : load_ahead;
    spec.context = &preload;
    *rules = NULL;
    if (!source_open(&run->set, run->arena, &spec, run->error)) {
        return false;
    }
    if (run->set.is_irrelevant) {
        return true;
    }
    *rules = preload.rules && preloaded_rules_match(&preload)
                 ? preload.rules
                 : rules_load(run->arena, &run->set, options->config, run->error);
    return *rules != NULL;
}
