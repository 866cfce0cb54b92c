/* The edits of each file, from which the patch is made. The builder's arena owns them. */
#ifndef KNOCKON_RESULT_PATCH_H
#define KNOCKON_RESULT_PATCH_H

#include "adjust/plan.h"
#include "result/builder.h"

typedef struct FileEdit {
    ModelFile *file;
    Rewrites rewrites;
    Str bytes; /* with all of them made */
} FileEdit;

typedef VEC(FileEdit) FileEdits;

FileEdits file_edits_of_plan(Arena *arena, const Plan *plan);
/* NULL when the file has none. */
FileEdit *file_edits_find(const FileEdits *files, const ModelFile *file);
void add_patch(Builder *builder, FileEdits *files);

#endif
