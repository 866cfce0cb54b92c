/* The head of a change, by itself. Its files are read when a question needs them, so a snapshot belongs to
 * one thread. Its arena owns every answer. A limit that is passed sets the model's error, after which answers
 * mean nothing. */
#ifndef KNOCKON_QUERY_SNAPSHOT_H
#define KNOCKON_QUERY_SNAPSHOT_H

#include "links/view.h"

typedef struct Snapshot {
    Arena *arena;
    Model *model; /* of a change that changes nothing, so its files and entities are in both revisions */
    Linker *linker;
    bool is_deployed;
    Map texts, fields, related_charts;
} Snapshot;

/* It borrows the set's open folder and the bytes that are loaded, and does not alter the set. NULL when git
 * fails. */
Snapshot *snapshot_new(Arena *arena, const RuleSet *rules, const ChangeSet *set, Error *error);

/* The base, where links are resolved without being compared with an earlier revision. */
static inline View snapshot_view(const Snapshot *snapshot) {
    return (View){.linker = snapshot->linker, .revision = BASE};
}

/* NULL when the rules know no charts. */
const ChartLayout *snapshot_chart_layout(const Snapshot *snapshot);

/* The file, read. NULL when there is none. */
ModelFile *snapshot_file(Snapshot *snapshot, Str path);
/* NULL unless a reader has parsed the file. */
const FileSyntax *snapshot_syntax(Snapshot *snapshot, ModelFile *file);
/* The UTF-8 that spans count bytes of, for a file of any format. Absent when it is not text. */
Str snapshot_text(Snapshot *snapshot, ModelFile *file);

/* The path from the root, for one that is absolute or starts at the current folder. Absent when it leads out
 * of the repository. What it names need not exist. */
Str snapshot_path(const Snapshot *snapshot, Str typed);

#endif
