/* Where a unit's layers alter a document, a copy holds the entities that it deploys, and takes the place of
 * the written ones in that unit. layers/ makes the copies; this is where links find them. The model's arena
 * owns the copies, and the linker's the lists that join them with what is written. */
#ifndef KNOCKON_LINKS_COPIES_H
#define KNOCKON_LINKS_COPIES_H

#include "links/regions.h"

/* A part of a copy's value that is written out beside a variable, as "-login" is in "${APP}-login". */
typedef struct Literal {
    Field whole;       /* of the copy */
    Field part;        /* of a stand-in, where it is written */
    Str before, after; /* the rest of the value */
} Literal;

typedef VEC(Literal) Literals;

/* All copies must be added before the first is looked up. */
void copies_add_file(Linker *linker, ModelFile *copy);
/* The field of a copy is also found under another text, which a layer has put in its place. */
void copies_add_alias(Linker *linker, Field field, Str text);
void copies_add_literal(Linker *linker, Literal literal);
/* The unit does not deploy this written entity, or anything in it, as it stands. */
void copies_supersede(const View *view, const Entity *entity);
/* Something that cannot be read may alter this entity, or anything in it, in the unit. */
void copies_obscure(const View *view, const Entity *entity);

/* The patch is applied to the head's version of this copy of the base. */
void copies_note_patch(Linker *linker, const ModelFile *old, const Entity *patch);

ModelFiles copies_files(const Linker *linker);
/* As model_lacks_type, and no copy has one either. */
bool linker_lacks_type(Linker *linker, const EntityType *type);
/* What the model has, and what the copies have. */
EntityLists lists_of_type(Linker *linker, const EntityType *type);
EntityLists lists_with_value(Linker *linker, const Attribute *attribute, Value value);
/* The first of these as one list, in the order of the files. It may lie in `arena`, and must not be changed.
 */
Entities entities_with_copies(Linker *linker, Arena *arena, const EntityType *type);
/* At least those that leave the attribute out. */
EntityLists lists_without(Linker *linker, const Attribute *attribute);

/* In the view's unit where that holds the entity, and otherwise in each unit that does. */
bool view_supersedes(const View *view, const Entity *entity);
/* In the view's unit where that holds the entity, and otherwise in any unit that does. */
bool view_obscures(const View *view, const Entity *entity);
/* False for what a copy repeats of a layer, such as the patches of a patched Flux Kustomization. */
bool copy_deploys(const Linker *linker, const Entity *entity);

/* For an entity of the base's copy that is still written but no longer deployed, the patch most likely to
 * have taken it out. Otherwise NULL. */
const Entity *copy_removing_patch(const Linker *linker, const Entity *old);

/* Whether the link is about the files as they are written, whatever the unit. */
bool link_is_about_files(const Link *link);
/* That, or this end of it is superseded, so that the other end is looked for among written entities too. */
bool link_reads_written(const View *view, const Link *link, const Entity *end);

/* The fields of the head's copies that take their value from this one. */
Fields field_copies(Linker *linker, Field origin);
/* None unless it is a field of a copy, and a variable went into its value. */
Literals field_literals(const Linker *linker, Field whole);
/* Those origins in the file that none of its own entities reads. */
Fields file_stand_ins(Linker *linker, const ModelFile *file);

#endif
