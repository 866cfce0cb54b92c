/* The outcome of a run: plain data that every reporter reads and none changes. The run's arena owns it.
 *
 * All text is the users' own: it may hold newlines, control characters, NULs and malformed UTF-8, so each
 * reporter escapes it. Sensitive values are already masked everywhere except in patch lines and
 * replacements, which are flagged instead. Paths are relative to the repository's root. */
#ifndef KNOCKON_RESULT_RESULT_H
#define KNOCKON_RESULT_RESULT_H

#include "support/str.h"

#define NO_INDEX SIZE_MAX

typedef enum Verdict { VERDICT_CONSISTENT, VERDICT_ADJUSTABLE, VERDICT_REJECTED, VERDICT_UNDECIDED } Verdict;

/* Lines and columns start at 1, columns count code points, and the end is exclusive. */
typedef struct Location {
    Str file;
    uint32_t line, column, end_line, end_column;
    bool in_base; /* it was deleted, so the position is in the base */
    Str excerpt;  /* the whole of `line` without its break; absent when the location is a file or a folder */
} Location;

/* A value before and after. Either is absent (NULL data) for something added or removed. */
typedef struct ValueChange {
    Location location;
    Str label; /* what people call the value: "containerPort", "name", "file" */
    Str old_value, new_value;
} ValueChange;

typedef struct RuleInfo {
    Str id;
    Str reason; /* one or two sentences on why the rule exists; may be empty */
} RuleInfo;

/* An explanation: a "did you mean", what a leader allows, or one of the things that conflict. */
typedef struct Note {
    Str text;
    Location location; /* `file` is absent when the note points nowhere */
} Note;

/* One edit of the tree that repairs a finding, in depth-first order. */
typedef struct ChainStep {
    size_t edit;    /* index into Result.edits */
    unsigned depth; /* 0 follows from the cause, n + 1 from the last step of depth n */
} ChainStep;

typedef struct Finding {
    const RuleInfo *rule; /* one of Result.rules */
    bool is_error;        /* otherwise a warning, whose status is rejected because it gets no edit */
    Verdict status;       /* never consistent */
    Str message;
    Location location;
    VEC(ValueChange) causes; /* the author's changes that broke it; none under --all */
    VEC(Note) notes;
    VEC(ChainStep) chain;
    size_t group;         /* index into Result.groups, or NO_INDEX */
    uint64_t fingerprint; /* unique in the result, and the same when lines shift */
} Finding;

typedef struct Edit {
    ValueChange change; /* `old_value` is absent for an insertion, `new_value` for a removal */
    const RuleInfo *rule;
    size_t group;
    /* The source range to delete, which may be empty or span lines, and the source text to put there.
     * `range.file` is absent when another edit's replacement covers this one too, as with an anchor. */
    Location range;
    Str replacement;
    bool sensitive; /* `replacement` shows a secret */
} Edit;

/* An edit that rests on thin evidence. It is in no patch and changes no verdict; --guess accepts it. */
typedef struct Guess {
    ValueChange change;
    const RuleInfo *rule;
    Str reason; /* a condition, to be followed by the edit: if "pgdata" was renamed to "cache" */
} Guess;

/* A place that still spells a name which the change took away. It is no finding, and changes no verdict. */
typedef struct Mention {
    ValueChange change; /* `new_value` is absent when the name is gone */
    Str replacement;    /* the source text for exactly that location; absent when it cannot be edited */
    bool is_edited;     /* it is in the patch */
} Mention;

typedef enum Method { METHOD_FORCED, METHOD_INCREMENTAL, METHOD_BONDED, METHOD_WHOLE } Method;

/* A group's id is its index. */
typedef struct GroupInfo {
    Verdict status; /* never consistent */
    Method method;
    bool minimal; /* proved */
} GroupInfo;

typedef struct SkippedFile {
    Str file, reason;
    bool touched;         /* the change added or altered it */
    bool may_follow;      /* it spells a value that changed, or might */
    bool is_newly_broken; /* a template whose syntax the change broke */
} SkippedFile;

static inline bool skipped_needs_look(const SkippedFile *skipped) {
    return skipped->may_follow || skipped->is_newly_broken;
}

/* The others are only in the JSON report. */
static inline bool skipped_is_shown(const SkippedFile *skipped) {
    return skipped->touched || skipped_needs_look(skipped);
}

typedef struct Stats {
    size_t files, entities, instances_checked, preexisting;
} Stats;

typedef struct PatchLine {
    char marker; /* ' ', '-' or '+' */
    Str bytes;   /* exactly as in the file, with the closing LF unless the file ends without one */
} PatchLine;

typedef struct Hunk {
    uint32_t old_start, old_count, new_start, new_count; /* as in the header of a unified diff */
    VEC(PatchLine) lines;
    bool sensitive; /* some line shows a secret */
} Hunk;

typedef struct FilePatch {
    Str file;
    Str new_file;             /* absent unless it moves */
    Str old_bytes, new_bytes; /* the new ones are absent when it only moves, or is deleted */
    bool is_deletion, is_symlink;
    VEC(Hunk) hunks;
    bool is_utf8; /* false for UTF-16 and legacy bytes, whose lines cannot be quoted in a text format */
} FilePatch;

typedef struct FileMove {
    Str from, to;
} FileMove;

typedef enum ValueState {
    VALUE_UNTOUCHED,
    VALUE_CHANGED, /* by the author; in an impact graph, the value asked about */
    VALUE_EDITED,  /* by a suggestion; in an impact graph, a value that may have to follow */
} ValueState;

typedef struct GraphValue {
    ValueChange change; /* both values are the same when nothing changes it */
    ValueState state;
    size_t scope;      /* the first scope that holds it, or NO_INDEX for a value that is only read */
    bool in_intersect; /* several scopes of its group hold it */
    bool on_path;      /* on the path, or the bonded paths, that the solution uses */
    bool in_conflict;  /* one of the few values that cannot all stand */
} GraphValue;

/* One rule applied to one entity. */
typedef struct GraphConstraint {
    const RuleInfo *rule;
    size_t scope;
    bool violated; /* by the author's change itself */
    bool on_path;
    bool in_conflict;
} GraphConstraint;

typedef enum EdgeRole { EDGE_LEADER, EDGE_FOLLOWER, EDGE_PEER } EdgeRole;

typedef struct GraphEdge {
    size_t value, constraint; /* indexes into the graph */
    EdgeRole role;
} GraphEdge;

/* Each error has one scope, so a rename with 200 followers has 200 scopes, each in a group of its own, that
 * hang on one changed value. A changed value is in no scope. */
typedef struct GraphScope {
    size_t group;
} GraphScope;

typedef struct Graph {
    VEC(GraphValue) values;
    VEC(GraphConstraint) constraints;
    VEC(GraphEdge) edges;
    VEC(GraphScope) scopes;
} Graph;

/* A row of the tree of `knockon impact`, in depth-first order. The first row is the value asked about. */
typedef struct ImpactRow {
    unsigned depth;       /* 0 for a value asked about */
    size_t value;         /* index into Graph.values */
    const RuleInfo *rule; /* what ties it to its parent; NULL at depth 0 */
    EdgeRole role;
    bool certain; /* links alone lead here, so any new value forces it; otherwise it depends on the value */
} ImpactRow;

/* What `fix --guess` would do. */
typedef enum GuessOutcome { GUESSES_APPLY, GUESSES_APPLY_PARTIALLY, GUESSES_DO_NOT_APPLY } GuessOutcome;

typedef struct Result {
    Verdict verdict;
    VEC(const RuleInfo *) rules; /* those that the findings, edits and graph name */
    VEC(Finding) findings;       /* errors first, then by file and position */
    VEC(Edit) edits;             /* of every solved group, by file and position */
    VEC(Guess) guesses;          /* by file and position */
    GuessOutcome guess_outcome;
    VEC(Mention) mentions;   /* configuration before scripts before prose, and the nearest first */
    bool lists_all_mentions; /* they were asked for, so no report folds them */
    VEC(GroupInfo) groups;
    VEC(FilePatch) patch; /* empty while an error has no repair, unless --partial was given */
    VEC(FileMove) moves;  /* of each file */
    StrList deletions;
    Str request; /* printable: what `rename`, `set`, `mv` or `rm` was asked to do; otherwise absent */
    Str refusal; /* printable: why that is not done; absent when it is */
    VEC(SkippedFile) skipped;
    Stats stats;
    Graph graph;           /* filled only when a reporter needs it */
    VEC(ImpactRow) impact; /* empty except for `knockon impact`, which fills only this, `rules` and `graph` */
    Str fix_command; /* applies the patch: "knockon fix --staged". Absent when no `fix` can, as with --head.
                      */
    bool applied;    /* `fix` has written the patch */
} Result;

#endif
