/* Pieces of a unified diff, as git writes them. */
#ifndef KNOCKON_REPORTERS_PARTS_DIFF_H
#define KNOCKON_REPORTERS_PARTS_DIFF_H

#include "result/result.h"

/* The lines before a file's first hunk. They are printable ASCII, but for a tab after a name with spaces. */
void diff_write_header(Buf *out, const FilePatch *patch);
/* The "@@" line, then the file's bytes as they are. */
void diff_write_hunk(Buf *out, const Hunk *hunk);

#endif
