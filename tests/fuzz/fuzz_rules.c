/* Rule files and OCL: loaded, and when they load, used to validate a change. An input that starts with "="
 * is an invariant for the types below; any other is a whole rule file. */
#include "language/load.h"
#include "tests/fuzz/fuzz.h"
#include "validate/validation.h"
#include "yaml/scalar.h"

static const char TYPES[] =
    "types:\n"
    "  Pool:\n"
    "    where: self.kind = 'Pool'\n"
    "    key: name\n"
    "    attributes: {name: {}, size: {type: integer}, memory: {type: quantity}, open: {type: boolean}}\n"
    "  Client:\n"
    "    where: self.kind = 'Client'\n"
    "    attributes: {name: {}, to: {}, share: {type: real}, wait: {type: duration}}\n"
    "links:\n"
    "  pool: {from: Client, to: Pool, match: {to: name}, as: pool, inverse: clients}\n"
    "constraints:\n"
    "  holds:\n"
    "    context: Pool\n"
    "    inv: ";

static const char *const POOLS[REVISIONS] = {
    "{kind: Pool, name: main, size: 9, memory: 1Gi, open: true, labels: {app: a}, file: clients.yaml}\n",
    "{kind: Pool, name: main, size: 2, memory: 7Ei, open: no, labels: {app: b}, file: gone.yaml}\n"
    "---\n{kind: Pool, name: spare}\n"};

static const char CLIENTS[] =
    "{kind: Client, name: a, to: main, share: 0.5, wait: 1m30s, url: 'http://main:9'}\n"
    "---\n{kind: Client, name: b, to: main, select: &s {app: a}, again: [*s, 1]}\n";

static SourceFile *add_file(ChangeSet *set, const char *path, Str bytes, Revision revision) {
    SourceFile *file = source_new_file(set->arena, str_from(path), FILE_REGULAR);
    file->bytes = bytes;
    file->loaded = file->in[revision] = true;
    VEC_PUSH(set->arena, &set->files[revision], file);
    return file;
}

static void add_shared_file(ChangeSet *set, const char *path, Str bytes) {
    SourceFile *file = add_file(set, path, bytes, HEAD);
    file->in[BASE] = true;
    file->counterpart = file;
    VEC_PUSH(set->arena, &set->files[BASE], file);
}

static void fuzz(Arena *arena, Str input) {
    if (str_starts(input, STR("="))) {
        input = str_concat(arena, str_from(TYPES), scalar_double_quote(arena, str_skip(input, 1)));
    }
    ChangeSet set = {.arena = arena, .jobs = 1, .folders = {-1, -1}};
    add_shared_file(&set, ".knockon.yaml", str_concat(arena, STR("packs: []\n"), input));
    add_shared_file(&set, "clients.yaml", str_from(CLIENTS));
    SourceFile *old = add_file(&set, "pools.yaml", str_from(POOLS[BASE]), BASE);
    old->counterpart = add_file(&set, "pools.yaml", str_from(POOLS[HEAD]), HEAD);
    old->counterpart->counterpart = old;
    Error error = {0};
    const RuleSet *rules = rules_load(arena, &set, NULL, &error);
    REQUIRE(rules || (error.failed && strstr(error.message, ".yaml:")));
    Model *model = rules ? model_build(arena, rules, &set, NULL, &error) : NULL;
    const Validation *validation = model ? validate(model, COVER_BUNDLE) : NULL;
    REQUIRE(validation || error.failed);
}
