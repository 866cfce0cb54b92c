#include "template/datum.h"

/* `set` can put a dict into itself, so walks of containers stop at this depth. */
enum { MOST_ALTERNATIVES = 64, DEEPEST_CONTAINER = 4, MOST_VISITS = 4096 };

Data data_of(Trail *trail, Datum datum) {
    return (Data){arena_copy(trail->arena, &datum, sizeof datum), 1, 1};
}

Data data_unknown(Trail *trail) {
    return data_of(trail, (Datum){.kind = DATUM_UNKNOWN});
}

static bool is_same(const Datum *left, const Datum *right) {
    return left->kind == right->kind && left->access == right->access &&
           left->container == right->container && left->is_optional == right->is_optional &&
           str_equal(left->text, right->text);
}

/* An alternative that finds no room is given up as unknown. */
static void add(Trail *trail, Data *data, Datum datum) {
    trail->steps++;
    if (data->count >= MOST_ALTERNATIVES) {
        if (datum.kind == DATUM_ACCESS) {
            datum.access->escapes = true;
        }
        datum = (Datum){.kind = DATUM_UNKNOWN};
    }
    VEC_EACH (known, data) {
        if (is_same(known, &datum)) {
            return;
        }
    }
    VEC_PUSH(trail->arena, data, datum);
}

void data_join(Trail *trail, Data *data, Data more) {
    // Its items may be shared, so they are copied before they grow.
    data->capacity = data->count;
    VEC_EACH (datum, &more) {
        add(trail, data, *datum);
    }
}

Data data_optional(Trail *trail, Data data) {
    Data optional = {0};
    VEC_EACH (item, &data) {
        Datum datum = *item;
        datum.is_optional = true;
        add(trail, &optional, datum);
    }
    return optional;
}

typedef struct Walk Walk;
typedef void DatumVisit(Walk *walk, const Datum *datum, Str key);

/* A visit of each datum, also inside containers. */
struct Walk {
    Trail *trail;
    DatumVisit *visit;
    size_t visits;
    Data found;
    uint64_t hash;
};

static void walk_data(Walk *walk, const Data *data, Str key, size_t depth) {
    VEC_EACH (datum, data) {
        walk->trail->steps++;
        walk->visit(walk, datum, key);
        if (!datum->container || depth == DEEPEST_CONTAINER) {
            continue;
        }
        for (size_t i = 0; i < datum->container->entries.count && walk->visits++ < MOST_VISITS; i++) {
            const Entry *entry = &datum->container->entries.items[i];
            walk_data(walk, &entry->data, entry->key, depth + 1);
        }
    }
}

static Walk walk_all(Trail *trail, Data data, DatumVisit *visit) {
    Walk walk = {.trail = trail, .visit = visit};
    walk_data(&walk, &data, STR_NONE, 0);
    return walk;
}

static void note_derived(Walk *walk, const Datum *datum, Str key) {
    (void)key;
    if (datum->access && datum->access != walk->trail->root) {
        add(walk->trail, &walk->found,
            (Datum){.kind = DATUM_DERIVED, .access = datum->access, .text = datum->text});
    }
}

Data data_derived(Trail *trail, Data data) {
    const Data derived = walk_all(trail, data, note_derived).found;
    return derived.count ? derived : data_unknown(trail);
}

Accesses data_accesses(Trail *trail, Data data) {
    Accesses accesses = {0};
    VEC_EACH (datum, &data) {
        if (datum->access) {
            VEC_PUSH(trail->arena, &accesses, datum->access);
        }
    }
    return accesses;
}

static void note_hash(Walk *walk, const Datum *datum, Str key) {
    const size_t entries = datum->container ? datum->container->entries.count : 0;
    const uint64_t parts[] = {
        datum->kind,   datum->is_optional,    datum->access ? datum->access->index + 1 : 0,
        str_hash(key), str_hash(datum->text), entries};
    walk->hash = hash_mix(walk->hash, str_hash(KEY_OF(parts)));
}

uint64_t data_hash(Trail *trail, Data data) {
    return walk_all(trail, data, note_hash).hash;
}

static Access *add_access(Trail *trail, const Datum *from, const Word *word, Str key) {
    Access *access = ARENA_NEW(trail->arena, Access);
    *access = (Access){.word = word,
                       .key = key,
                       .parent = from->access,
                       .guard = trail->guard,
                       .index = trail->accesses.count,
                       .is_strict = from->is_strict,
                       .is_optional = from->is_optional,
                       .is_assumed = from->access->is_assumed,
                       .is_dead = trail->is_dead};
    VEC_PUSH(trail->arena, &trail->accesses, access);
    VEC_PUSH(trail->arena, &from->access->children, access);
    return access;
}

static void add_child(Trail *trail, Data *found, const Datum *from, const Word *word, Str key) {
    add(trail, found,
        (Datum){.kind = DATUM_ACCESS,
                .is_optional = from->is_optional && from->access != trail->root,
                .is_strict = true,
                .access = add_access(trail, from, word, key)});
}

static void note_stray(Trail *trail, const Word *word) {
    map_add(trail->arena, &trail->strays, KEY_OF(word));
}

static bool is_anchor(const Trail *trail, const Access *access) {
    return access->parent == trail->root && str_equal(access->key, trail->anchor);
}

/* As `index .Values $name` and `.Values | toYaml | fromYaml` are. */
static bool is_made_from_anchor(const Trail *trail, const Datum *datum) {
    return datum->kind == DATUM_DERIVED && is_anchor(trail, datum->access);
}

/* `.context.Values` is the root's, whoever put the root there. */
static void add_unknown_field(Trail *trail, Data *found, const Datum *from, const Word *word, Str key) {
    if (str_equal(key, trail->anchor)) {
        add_child(trail, found, &(Datum){.access = trail->root}, word, key);
        trail->accesses.items[trail->accesses.count - 1]->is_assumed = true;
        return;
    }
    if (is_made_from_anchor(trail, from)) {
        map_add(trail->arena, &trail->loose_keys, key);
    }
    note_stray(trail, word);
    add(trail, found, from->kind == DATUM_DERIVED ? *from : (Datum){.kind = DATUM_UNKNOWN});
}

static void add_entry(Trail *trail, Data *found, const Container *dict, const Word *word, Str key) {
    VEC_EACH (entry, &dict->entries) {
        if (!str_equal(entry->key, key)) {
            continue;
        }
        note_stray(trail, word);
        VEC_EACH (item, &entry->data) {
            Datum datum = *item;
            datum.is_strict = true;
            add(trail, found, datum);
        }
    }
}

/* The root's own keys are capitalised. Another, as `.root` after `merge (dict "root" .) .`, was put there. */
static bool is_added_to_root(const Trail *trail, const Datum *datum, Str key) {
    return datum->access == trail->root && !(key.length && key.data[0] >= 'A' && key.data[0] <= 'Z');
}

/* Of `(merge .Values.a .Values.b).c`, either may lack the key. */
static void make_alternatives_optional(Trail *trail, Data *found, size_t first_access) {
    const Accesses made = {trail->accesses.items + first_access, trail->accesses.count - first_access, 0};
    if (found->count < 2 || (made.count && made.items[0]->parent == trail->root)) {
        return;
    }
    VEC_EACH (access, &made) {
        (*access)->is_optional = true;
    }
    *found = made.count ? data_optional(trail, *found) : *found;
}

Data data_field(Trail *trail, Data data, const Word *word, Str key) {
    Data found = {0};
    VEC_EACH (datum, &data) {
        if (datum->kind == DATUM_DICT) {
            add_entry(trail, &found, datum->container, word, key);
        }
    }
    const bool is_in_dict = found.count > 0;
    const size_t first_access = trail->accesses.count;
    VEC_EACH (datum, &data) {
        const bool is_added = datum->kind == DATUM_ACCESS && is_added_to_root(trail, datum, key);
        if (datum->kind == DATUM_ACCESS && is_anchor(trail, datum->access) && str_is(key, "AsMap")) {
            add(trail, &found, *datum); // This method gives the values themselves.
        } else if (datum->kind == DATUM_ACCESS && !is_added) {
            add_child(trail, &found, datum, word, key);
        } else if (datum->kind == DATUM_UNKNOWN || datum->kind == DATUM_DERIVED ||
                   (is_added && !is_in_dict)) {
            add_unknown_field(trail, &found, datum, word, key);
        }
    }
    make_alternatives_optional(trail, &found, first_access);
    return found;
}

Data data_items(Trail *trail, Data data) {
    Data items = {0};
    VEC_EACH (datum, &data) {
        if (datum->container) {
            VEC_EACH (entry, &datum->container->entries) {
                data_join(trail, &items, entry->data);
            }
        } else if (datum->kind == DATUM_ACCESS) {
            datum->access->is_whole = true;
            add(trail, &items, (Datum){.kind = DATUM_DERIVED, .access = datum->access});
        } else {
            add(trail, &items, datum->kind == DATUM_DERIVED ? *datum : (Datum){.kind = DATUM_UNKNOWN});
        }
    }
    return items;
}

static void note_use(Walk *walk, const Datum *datum, Str key) {
    (void)key;
    Trail *trail = walk->trail;
    if (datum->kind != DATUM_ACCESS) {
        return;
    }
    datum->access->is_whole = true;
    if (!datum->is_optional && !trail->is_in_condition) {
        VEC_PUSH(trail->arena, &datum->access->needs, trail->guard);
    }
}

void data_use(Trail *trail, Data data) {
    walk_all(trail, data, note_use);
}

static void note_escape(Walk *walk, const Datum *datum, Str key) {
    (void)walk;
    (void)key;
    if (datum->kind == DATUM_ACCESS) {
        datum->access->escapes = true;
    }
}

void data_escape(Trail *trail, Data data) {
    walk_all(trail, data, note_escape);
}
