/* Both revisions as entities, matched with each other. The changed files are read at once, and the others
 * when a question needs them, so a model belongs to one thread. Its arena owns everything. */
#ifndef KNOCKON_MODEL_MODEL_H
#define KNOCKON_MODEL_MODEL_H

#include <stdatomic.h>

#include "model/file.h"
#include "model/unread_files.h"

typedef struct ModelIndex ModelIndex;

typedef struct Model {
    Arena *arena;
    const RuleSet *rules;
    ChangeSet *set;
    Error *error;                /* a limit that lazy work ran into; results mean nothing once it is set */
    ModelFiles files[REVISIONS]; /* parallel to the set's; one that is `unread` shows only its path */
    size_t file_count;           /* ids are below it; folders get theirs beyond */
    ModelFiles changed_files[REVISIONS]; /* those that only one revision has in this form */
    Entities changed[REVISIONS];         /* added, removed or altered: the change bundle */
    Matcher *matcher;
    Intents intents;
    Map intent_by_entity, intent_by_folder; /* of model/renames.h */
    Map renamed_in_place;                   /* of model/distances.h, by file and by pair of folders */
    bool is_stated;                         /* they were not inferred */
    bool accepts_guesses;
    size_t memory_limit;             /* in MiB */
    const atomic_bool *is_cancelled; /* or NULL */

    UnreadFiles *unread_files;
    ModelIndex *index;
    const struct NameIndex *names; /* NULL until many have been sought */
    size_t names_sought;
} Model;

/* Reads the changed files, and pairs nothing in them yet. NULL when one passes a limit, or held entities and
 * no longer parses. `earlier`, unless NULL, is a model of the same request, whose unchanged files are used
 * again. */
Model *model_read(Arena *arena, const RuleSet *rules, ChangeSet *set, const Model *earlier, Error *error);
/* The model borrows the intents. */
void model_match(Model *model, const Intents *intents);
/* Both, with the intents of `earlier` or with none. */
Model *model_build(Arena *arena, const RuleSet *rules, ChangeSet *set, const Model *earlier, Error *error);

/* Whether the request has failed or was cancelled, which sets the error too. */
bool model_should_stop(const Model *model);
/* The opposite, for work on one file. It fails, naming the file, once the arena is past the limit of memory.
 */
bool model_may_go_on(const Model *model, const ModelFile *file);

/* NULL when there is none. The first reads the file, and the second may give it unread. */
ModelFile *model_find_file(const Model *model, Revision revision, Str path);
ModelFile *model_listed_file(const Model *model, Revision revision, Str path);

/* Reads those that are unread, on all cores. */
void model_read_files(Model *model, const ModelFiles *files);
/* Those that a rule reads and whose bytes hold the text, or are not UTF-8. Only they get read. Some may be
 * skipped. */
ModelFiles model_files_mentioning(Model *model, const ModelFiles *among, Str text);

typedef bool FileFilter(const void *context, const ModelFile *file);

/* The same among the files of the head that pass the filter, unless that is NULL. It may leave out a file
 * that has the name only beside a letter or a digit. */
ModelFiles model_files_naming(Model *model, Str name, FileFilter *filter, const void *context);

/* The file must have a reader and must not be skipped. */
const FileSyntax *model_syntax(Model *model, ModelFile *file);
/* Where the entity stands, with an alias resolved. */
const Node *model_node(Model *model, const Entity *entity);

/* As entity_add_nested, but a file whose words show that it has none stays unread. */
void model_add_nested(Model *model, Arena *arena, const Entity *entity, const EntityType *type,
                      Entities *found);

/* These hold the entities of both revisions in the order of the files; entity_is_in tells them apart. Each
 * reads the files that may hold an answer, so ask as narrowly as you can. */
const Entities *model_entities(Model *model, const EntityType *type);
const Entities *model_lookup(Model *model, const Attribute *attribute, Value value);
/* True when neither revision has one, as far as that is known without reading any more. */
bool model_lacks_type(Model *model, const EntityType *type);
/* Those of one revision that have the entity's key in another file. The model's arena owns the list. */
Entities model_doubles(Model *model, const Entity *entity, Revision revision);
/* Those that leave the attribute out. A null where the entity itself is the value does not count. */
Entities model_entities_without(Model *model, const Attribute *attribute);

#endif
