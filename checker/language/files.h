/* What the rules say about a file by its path alone: how it is read, and whether anybody deploys it. */
#ifndef KNOCKON_LANGUAGE_FILES_H
#define KNOCKON_LANGUAGE_FILES_H

#include "readers/reader.h"
#include "support/regex.h"

typedef struct ReaderSpec {
    StrList files;
    const Reader *reader;
    const Regex *pattern; /* unless NULL, a file in which it does not occur is left to the earlier ones */
} ReaderSpec;

typedef struct FileRules {
    VEC(ReaderSpec) readers;          /* the last that matches wins */
    StrList archived, quiet, samples; /* names of folders; "/a" only at the top, "*.a" and "a*" by a part */
    StrList parking;                  /* names of folders that may be an archive or an application */
    StrList expectations;             /* globs of files that are quiet in a folder of samples */
    StrList programs;                 /* globs of files that no reader knows, and that may define targets */
    StrList include;                  /* globs that are none of these, wherever they lie */
    const struct Map *cached; /* by path, what these rules found earlier (model/cached_file.h); may be NULL */
} FileRules;

/* NULL for a file that no rule reads. */
const Reader *files_reader(const FileRules *files, Str path);
/* The same once its bytes are known. The matcher may allocate. */
const Reader *files_reader_of(const FileRules *files, Matcher *matcher, Str path, Str valid_text);

/* The packs see nothing in an archive. */
bool files_is_archived(const FileRules *files, Str path);
bool files_may_be_archived(const FileRules *files, Str path);
/* Test data and vendored code can be named from elsewhere, but give no finding. */
bool files_is_quiet(const FileRules *files, Str path);
/* Examples and tests are checked, but leave things to their reader and keep nothing running. This gives the
 * part of the path that is such a folder, or no text. */
Str files_sample_folder(const FileRules *files, Str path);

#endif
