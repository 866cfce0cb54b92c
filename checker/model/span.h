/* Where entities and cells stand in their file's text. The file is parsed again if need be. */
#ifndef KNOCKON_MODEL_SPAN_H
#define KNOCKON_MODEL_SPAN_H

#include "model/model.h"
#include "yaml/scalar.h"

/* With a NULL attribute, or one that is not written, it is that of the entity's name or first line. The
 * entity must not be a file. */
Span field_span(Model *model, Field field);
/* The whole of the entity's node, or its part of a string. */
Span entity_extent(Model *model, const Entity *entity);
/* What follows the value in its string, when it is a part of one. Otherwise no text. */
Str field_text_after(Model *model, Field field);
/* The key under which people see the value. */
Str field_label(Model *model, Field field);

static inline bool field_is_written(Field field) {
    const Reading *reading = field.attribute ? field_reading(field) : NULL;
    return reading && reading->site != SITE_NONE && reading->site != SITE_INSERTION &&
           reading->origin != ORIGIN_INHERITED;
}

#endif
