/* The places that still spell a name which the change took away, and the edits that are made of them. */
#ifndef KNOCKON_RESULT_MENTIONS_H
#define KNOCKON_RESULT_MENTIONS_H

#include "result/builder.h"
#include "result/mention_options.h"
#include "result/patch.h"

/* Lists what the result's edits, guesses and findings do not point at. Unless `files` is NULL, the mentions
 * that the options choose join those edits. */
void add_mentions(Builder *builder, Linker *linker, const MentionOptions *options, FileEdits *files);

#endif
