/* Questions about one snapshot of a repository, answered in byte spans. Nothing here prints, and nothing is
 * kept from one Snapshot to the next. Later stages include this header, which brings the others along. */
#ifndef KNOCKON_QUERY_QUERY_H
#define KNOCKON_QUERY_QUERY_H

#include "query/application.h"
#include "query/completion.h"
#include "query/references.h"
#include "query/resolve.h"
#include "query/unused/unused.h"

#endif
