/* What one workspace keeps between requests, so that each fresh model need not read and parse every file. A
 * file is looked at on each use, so the cache cannot go stale. */
#ifndef KNOCKON_LSP_CACHE_H
#define KNOCKON_LSP_CACHE_H

#include "language/rules.h"

typedef struct CacheEntry CacheEntry;

/* The zero value is empty. */
typedef struct Cache {
    Arena rules_arena;
    Str settings; /* that the rules were loaded from; absent without any */
    const RuleSet *rules;
    Arena list_arena;
    VEC(CacheEntry *) entries; /* by path */
} Cache;

/* Gives the files of the head that the packs read their bytes, as they are on disk. What was kept of
 * other versions passes to the set's arena. */
void cache_load_files(Cache *cache, ChangeSet *set, const FileRules *packs);

/* The head's rules, which are `packs` without settings. NULL for a mistake in them. Entities are kept only
 * for rules that depend on nothing but the head's settings. */
const RuleSet *cache_load_rules(Cache *cache, ChangeSet *set, const Interest *interest, const RuleSet *packs,
                                Error *error);

void cache_free(Cache *cache);

#endif
