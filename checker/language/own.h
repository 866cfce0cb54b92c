/* What the user's own rule files define, and where, so that `knockon rules` can say what each part matches.
 */
#ifndef KNOCKON_LANGUAGE_OWN_H
#define KNOCKON_LANGUAGE_OWN_H

#include "yaml/query.h"

/* One field of one kind, from an item of `references`. */
typedef struct ShortReference {
    Str kind, field, to;
    const Query *query;               /* the field's */
    const struct EntityType *to_type; /* NULL when `to` is a kind */
} ShortReference;

typedef enum OwnKind {
    OWN_PLACE,
    OWN_ATTRIBUTE,
    OWN_RULE,
    OWN_REFERENCE,
    OWN_BARE_TYPE_NAME, /* a pack's type that is named without its pack */
} OwnKind;

typedef struct OwnPart {
    OwnKind kind;
    Str file, text; /* of the rule file */
    size_t offset;
    union {
        struct {
            const struct Place *place;
            const struct EntityType *parent;
        };
        const struct Attribute *attribute;
        const struct Rule *rule;
        const ShortReference *reference;
        const struct EntityType *type;
    };
} OwnPart;

typedef VEC(OwnPart) OwnParts;

#endif
