/* A file whose role only another file tells, as that of `regions/us.yaml` when an Application lists it among
 * its values files. */
#ifndef KNOCKON_MODEL_NAMED_FILE_H
#define KNOCKON_MODEL_NAMED_FILE_H

#include "model/model.h"

/* Second forms of a YAML file, by revision, that hold what the place finds in it whatever its `files` say.
 * Their entities are paired by key, and no index lists them. NULL where the file is absent or cannot be read.
 * The model's arena owns them. */
typedef struct NamedFile {
    const ModelFile *in[REVISIONS];
} NamedFile;

NamedFile named_file_read(Model *model, ModelFile *file, const Place *place);

#endif
