#include "cli/rules_from.h"

#include "language/interest.h"
#include "language/load.h"
#include "source/source.h"
#include "support/text.h"

static const RuleSet *rules_of_revision(Run *run) {
    const char *revision = run->options->rules_from;
    const ChangeSpec no_change = {.kind = CHANGE_REVISIONS, .base = revision, .head = revision, .jobs = 1};
    ChangeSet trusted;
    Error error = {0};
    const RuleSet *rules = source_open(&trusted, run->arena, &no_change, &error)
                               ? rules_load(run->arena, &trusted, run->options->config, &error)
                               : NULL;
    source_close(&trusted);
    if (!rules) {
        // The file that the error names may look different in the work tree.
        error_set(run->error, "in the rules of %s: %s", text_printable(run->arena, str_from(revision)).data,
                  error.message);
    }
    return rules;
}

bool open_with_rules_from(Run *run, const RuleSet **rules) {
    Interest *interest = arena_copy(run->arena, rules_interest(run->arena, NULL), sizeof(Interest));
    interest->has_other_settings = true;
    ChangeSpec spec = run->options->change;
    spec.interest = interest;
    *rules = source_open(&run->set, run->arena, &spec, run->error) ? rules_of_revision(run) : NULL;
    return *rules != NULL;
}
