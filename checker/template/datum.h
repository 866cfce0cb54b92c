/* What an expression of a template may stand for, when only the shape of its data is of interest. */
#ifndef KNOCKON_TEMPLATE_DATUM_H
#define KNOCKON_TEMPLATE_DATUM_H

#include "support/map.h"
#include "template/access.h"

typedef enum DatumKind {
    DATUM_UNKNOWN,
    DATUM_ACCESS,  /* the value that an access reached */
    DATUM_DERIVED, /* something made from that value, or an item of it */
    DATUM_TEXT,
    DATUM_DICT,
    DATUM_LIST,
} DatumKind;

typedef struct Container Container;

typedef struct Datum {
    DatumKind kind;
    bool is_optional; /* a default stands in when it is missing */
    bool is_strict;   /* a key of it cannot be read when it is missing */
    Access *access;
    Str text; /* also the argument of the method that it was derived by */
    Container *container;
} Datum;

/* The alternatives. With none, it is nil or a constant. */
typedef VEC(Datum) Data;

typedef struct Entry {
    Str key; /* absent in a list, and where it is not known */
    Data data;
} Entry;

struct Container {
    VEC(Entry) entries;
};

/* What the templates of one run did with their data. */
typedef struct Trail {
    Arena *arena;
    Str anchor; /* the root's key that tells the root wherever it stands: "Values" */
    Access *root;
    Accesses accesses; /* each after its parent */
    Map strays;        /* the Word pointers that are also looked up in other data than the root's */
    Map loose_keys;    /* the keys that are looked up in something made from all under the anchor */
    size_t steps;

    /* Of the place that is being followed. */
    const Guard *guard;
    bool is_dead, is_in_condition;
} Trail;

Data data_of(Trail *trail, Datum datum);
Data data_unknown(Trail *trail);
void data_join(Trail *trail, Data *data, Data more);
Data data_optional(Trail *trail, Data data);
/* Something made from all that the data holds. It records no use. */
Data data_derived(Trail *trail, Data data);
/* The accesses that it stands for or was made from. */
Accesses data_accesses(Trail *trail, Data data);
/* Equal for data that a named template reads alike. */
uint64_t data_hash(Trail *trail, Data data);

/* The value under `key`, which `word` names. */
Data data_field(Trail *trail, Data data, const Word *word, Str key);
/* What a range over it gives. */
Data data_items(Trail *trail, Data data);

/* Records that all of it is used. */
void data_use(Trail *trail, Data data);
/* Records that it goes where the reader cannot follow. */
void data_escape(Trail *trail, Data data);

#endif
