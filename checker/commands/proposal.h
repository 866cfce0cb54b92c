/* The changes that are to be made to a snapshot. The snapshot's arena owns a proposal. */
#ifndef KNOCKON_COMMANDS_PROPOSAL_H
#define KNOCKON_COMMANDS_PROPOSAL_H

#include "commands/splices.h"
#include "engine/engine.h"
#include "query/query.h"
#include "result/locate.h"
#include "source/replace.h"

/* A file that the proposal edits, moves or deletes. */
typedef struct ProposalFile {
    ModelFile *file; /* the snapshot's */
    Str path;        /* in the snapshot */
    Str new_path;    /* the same unless it moves; absent when it is deleted */
    Splices splices; /* of snapshot_text */
} ProposalFile;

/* An edit that the command only guesses at. */
typedef struct OwnGuess {
    Thing thing;
    Str text, reason;
} OwnGuess;

/* Start with proposal_new. */
typedef struct Proposal {
    Snapshot *snapshot;
    Arena *arena;
    Locator locator;
    VEC(ProposalFile *) files;
    Map by_path, by_new_path, as_lines;
    VEC(DiskMove) moves;
    VEC(Edit) edits;      /* the command's own, at their places in the snapshot */
    const RuleInfo *rule; /* of those edits */
    VEC(OwnGuess) offers;
    VEC(SkippedFile) skipped;
    Intents intents;
    SoughtNames names; /* to seek beside those that the change shows */
    Str refusal;
} Proposal;

Proposal proposal_new(Snapshot *snapshot);

/* Keeps the first reason, whose arguments must be printable. Always false. */
bool proposal_refuse(Proposal *proposal, const char *format, ...) __attribute__((format(printf, 2, 3)));
const char *proposal_printable(const Proposal *proposal, Str text);
/* FILE:LINE:COLUMN, printable. */
const char *proposal_place(Proposal *proposal, ModelFile *file, Span span);

/* The snapshot must have the path. */
ProposalFile *proposal_file(Proposal *proposal, Str path);
/* The file that will have this path. NULL when there is none. */
ProposalFile *proposal_file_at_new_path(Proposal *proposal, Str new_path);
/* The file with a syntax, which is that of plain lines when no rule reads it. NULL when it is not text. */
ModelFile *proposal_parsed(Proposal *proposal, ModelFile *file);

/* The file's text with its splices made, and the same in the file's own encoding. */
Str proposal_text(Proposal *proposal, const ProposalFile *file);
Str proposal_bytes(Proposal *proposal, const ProposalFile *file);

/* False, with a refusal, when it overlaps an earlier one. */
bool proposal_splice(Proposal *proposal, ModelFile *file, Splice splice);
/* Has the file's reader make the rewrites. False, with a refusal, when it cannot. */
bool proposal_rewrite(Proposal *proposal, ModelFile *file, const Tree *tree, const Rewrites *rewrites);
/* Lists one of the command's own edits. It is masked if the place is sensitive. */
void proposal_describe(Proposal *proposal, ModelFile *file, Span span, ValueChange change);
/* Whether an edit there would keep the file from being decrypted. */
bool proposal_is_sealed(Proposal *proposal, ModelFile *file, Span span);

/* Moves a file, or a folder with its files. What lies in a folder must be moved before the folder is. */
void proposal_move(Proposal *proposal, DiskMove move);
/* Where the moves take a path of the snapshot. */
Str proposal_new_path(const Proposal *proposal, Str path);
void proposal_delete(Proposal *proposal, Str path);

/* The snapshot's files at a path or below it. */
SourceFiles proposal_files_at(const Proposal *proposal, Str path);

#endif
