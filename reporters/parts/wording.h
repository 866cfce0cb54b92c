/* The phrases that the formats share, so that all of them tell one story. Each result is a single line
 * without control characters, owned by the arena. */
#ifndef KNOCKON_REPORTERS_PARTS_WORDING_H
#define KNOCKON_REPORTERS_PARTS_WORDING_H

#include "result/result.h"

typedef struct Wording {
    Arena *arena;
    /* Applies a format's own escapes to a name, path or value that is already printable. May be NULL. */
    Str (*quote)(Arena *arena, Str text);
} Wording;

/* At most `limit` bytes of well-formed `text`, ending in "..." when it was cut. `limit` is 3 or more. */
Str wording_cut(Arena *arena, Str text, size_t limit);

/* Users' text made fit for a terminal or a CI log, cut at about a kilobyte, and quoted. */
Str wording_text(const Wording *wording, Str text);
/* Likewise but shorter, and in quotes when its ends would not show. */
Str wording_value(const Wording *wording, Str value);
/* "1 edit", "2 edits". */
Str wording_count(const Wording *wording, size_t count, const char *noun);

/* "file:12", and "file:12:19". Both say when the position is in the base. */
Str wording_place(const Wording *wording, const Location *location);
Str wording_position(const Wording *wording, const Location *location);

/* A clause to follow "because": "a.yaml:21 changed containerPort from 7070 to 7171". */
Str wording_cause(const Wording *wording, const ValueChange *cause);
/* "targetPort: 7070 -> 7171", "add replicas: 2" or "remove needs: build". */
Str wording_edit(const Wording *wording, const ValueChange *edit);
/* A guess's reason, to be followed by its edit: 'if "a" was renamed to "b", then'. */
Str wording_condition(const Wording *wording, const Guess *guess);
/* The note's text, then its place in brackets if it has one. */
Str wording_note(const Wording *wording, const Note *note);
/* Why a file was skipped, and that it may have to follow, where that is so. */
Str wording_skipped(const Wording *wording, const SkippedFile *skipped);
/* Why an error has no edits. Absent for warnings and for errors that have some. */
Str wording_status(const Finding *finding);

/* The whole finding in a few sentences joined by `separator`, for formats that have only a message. */
Str wording_finding(const Wording *wording, const Result *result, const Finding *finding, char separator);

const char *wording_severity(const Finding *finding);
Str wording_fingerprint(Arena *arena, const Finding *finding);

/* False for a whole file or folder. */
bool location_has_line(const Location *location);
/* Whether the head has that line, so that a service can mark it. */
bool location_is_markable(const Location *location);

#endif
