#include "template/maps.h"

static Data argument_at(const Arguments *arguments, size_t position) {
    return position < arguments->count ? arguments->items[position].data : (Data){0};
}

static Data join_from(Trail *trail, const Arguments *arguments, size_t first, size_t end) {
    Data all = {0};
    for (size_t i = first; i < end && i < arguments->count; i++) {
        data_join(trail, &all, arguments->items[i].data);
    }
    return all;
}

static Data join_all(Trail *trail, const Arguments *arguments) {
    return join_from(trail, arguments, 0, arguments->count);
}

/* A key that is not known may be any, so all of the map counts as used. */
static Data look_up(Trail *trail, Data map, const Argument *key) {
    const Word *word = key->operand ? key->operand->word : NULL;
    Data found = {0};
    bool is_known = word && key->data.count;
    VEC_EACH (datum, &key->data) {
        if (word && datum->kind == DATUM_TEXT) {
            data_join(trail, &found, data_field(trail, map, word, datum->text));
        } else {
            is_known = false;
        }
    }
    data_use(trail, key->data);
    if (!is_known) {
        data_join(trail, &found, data_items(trail, map));
    }
    return found;
}

static Data as_strict(Trail *trail, Data data) {
    Data strict = {0};
    data_join(trail, &strict, data);
    VEC_EACH (datum, &strict) {
        datum->is_strict = true;
    }
    return strict;
}

static Data follow_keys(Trail *trail, Data map, const Arguments *arguments, size_t first, size_t end) {
    for (size_t i = first; i < end && i < arguments->count; i++) {
        map = look_up(trail, map, &arguments->items[i]);
    }
    return map;
}

/* What the map holds under each of the arguments from the second on. */
static Data each_key(Trail *trail, const Arguments *arguments, size_t end) {
    const Data map = data_optional(trail, argument_at(arguments, 0));
    Data found = {0};
    for (size_t i = 1; i < end && i < arguments->count; i++) {
        data_join(trail, &found, look_up(trail, map, &arguments->items[i]));
    }
    return found;
}

static Str known_text(Data data) {
    return data.count == 1 && data.items[0].kind == DATUM_TEXT ? data.items[0].text : STR_NONE;
}

/* What is kept under a key that is not known cannot be found again. */
static void add_entry(Trail *trail, Container *dict, Data key, Data value) {
    const Entry entry = {known_text(key), value};
    data_use(trail, key);
    if (!entry.key.data) {
        data_escape(trail, value);
    }
    VEC_PUSH(trail->arena, &dict->entries, entry);
}

static Data make_dict(Trail *trail, const Arguments *arguments) {
    Container *dict = ARENA_NEW(trail->arena, Container);
    for (size_t i = 0; i < arguments->count; i += 2) {
        add_entry(trail, dict, argument_at(arguments, i), argument_at(arguments, i + 1));
    }
    return data_of(trail, (Datum){.kind = DATUM_DICT, .container = dict});
}

static Data make_list(Trail *trail, const Arguments *arguments) {
    Container *list = ARENA_NEW(trail->arena, Container);
    VEC_EACH (argument, arguments) {
        VEC_PUSH(trail->arena, &list->entries, (Entry){.data = argument->data});
    }
    return data_of(trail, (Datum){.kind = DATUM_LIST, .container = list});
}

/* `index . 0`, in a named template that is given a list, is just that item. */
static const Entry *item_of_list(const Arguments *arguments) {
    const Data list = argument_at(arguments, 0);
    const Operand *number = arguments->count > 1 ? arguments->items[1].operand : NULL;
    if (!number || number->kind != OPERAND_NUMBER || number->text.length != 1 || list.count != 1 ||
        list.items[0].kind != DATUM_LIST) {
        return NULL;
    }
    const size_t position = (size_t)(number->text.data[0] - '0');
    const Container *container = list.items[0].container;
    return position < container->entries.count ? &container->entries.items[position] : NULL;
}

static Data apply_index(Trail *trail, const Arguments *arguments) {
    const Entry *item = item_of_list(arguments);
    const Data map = as_strict(trail, item ? item->data : argument_at(arguments, 0));
    return follow_keys(trail, map, arguments, item ? 2 : 1, arguments->count);
}

static Data apply_dig(Trail *trail, const Arguments *arguments) {
    const size_t keys = arguments->count < 2 ? 0 : arguments->count - 2;
    Data found =
        follow_keys(trail, data_optional(trail, argument_at(arguments, keys + 1)), arguments, 0, keys);
    data_join(trail, &found, argument_at(arguments, keys));
    return data_optional(trail, found);
}

static Data apply_pluck(Trail *trail, const Arguments *arguments) {
    const Data maps = data_optional(trail, join_from(trail, arguments, 1, arguments->count));
    Argument found = {.data = follow_keys(trail, maps, arguments, 0, 1)};
    return make_list(trail, &(Arguments){&found, 1, 1});
}

static Data apply_pick(Trail *trail, const Arguments *arguments) {
    const Data map = data_optional(trail, argument_at(arguments, 0));
    Container *dict = ARENA_NEW(trail->arena, Container);
    for (size_t i = 1; i < arguments->count; i++) {
        add_entry(trail, dict, arguments->items[i].data, look_up(trail, map, &arguments->items[i]));
    }
    return data_of(trail, (Datum){.kind = DATUM_DICT, .container = dict});
}

static Data apply_set(Trail *trail, const Arguments *arguments) {
    const Data map = argument_at(arguments, 0);
    const Data value = argument_at(arguments, 2);
    const size_t first_access = trail->accesses.count;
    each_key(trail, arguments, 2);
    for (size_t i = first_access; i < trail->accesses.count; i++) {
        trail->accesses.items[i]->is_set = true;
    }
    VEC_EACH (datum, &map) {
        if (datum->kind == DATUM_DICT) {
            add_entry(trail, datum->container, argument_at(arguments, 1), value);
        } else {
            data_escape(trail, value);
            data_use(trail, value);
        }
    }
    return map;
}

static Data apply_append(Trail *trail, const Arguments *arguments) {
    Argument items[] = {{.data = data_items(trail, argument_at(arguments, 0))},
                        {.data = argument_at(arguments, 1)}};
    return make_list(trail, &(Arguments){items, COUNT_OF(items), COUNT_OF(items)});
}

/* `$_ := merge $dict .Values.a` fills its first argument, where later reads of it are not followed. */
static Data apply_merge(Trail *trail, const Arguments *arguments) {
    const Operand *into = arguments->count ? arguments->items[0].operand : NULL;
    if (into && into->kind == OPERAND_VARIABLE) {
        data_escape(trail, join_from(trail, arguments, 1, arguments->count));
    }
    return join_all(trail, arguments);
}

static Data apply_other(Trail *trail, const Arguments *arguments) {
    const Data all = join_all(trail, arguments);
    data_use(trail, all);
    return data_derived(trail, all);
}

Data maps_apply(Trail *trail, Function function, const Arguments *arguments) {
    switch (function) {
    case FUNCTION_INDEX:
        return apply_index(trail, arguments);
    case FUNCTION_HAS_KEY:
        return data_derived(trail, each_key(trail, arguments, 2));
    case FUNCTION_DIG:
        return apply_dig(trail, arguments);
    case FUNCTION_PLUCK:
        return apply_pluck(trail, arguments);
    case FUNCTION_PICK:
        return apply_pick(trail, arguments);
    case FUNCTION_OMIT:
        each_key(trail, arguments, arguments->count);
        return argument_at(arguments, 0);
    case FUNCTION_SET:
        return apply_set(trail, arguments);
    case FUNCTION_DICT:
        return make_dict(trail, arguments);
    case FUNCTION_LIST:
        return make_list(trail, arguments);
    case FUNCTION_APPEND:
        return apply_append(trail, arguments);
    case FUNCTION_ITEM:
        return data_items(trail, argument_at(arguments, 0));
    case FUNCTION_MERGE:
        return apply_merge(trail, arguments);
    case FUNCTION_CHOICE:
    case FUNCTION_LOGIC:
        return data_optional(trail, join_all(trail, arguments));
    case FUNCTION_TERNARY:
        return data_optional(trail, join_from(trail, arguments, 0, 2));
    case FUNCTION_TEST:
        return data_derived(trail, join_all(trail, arguments));
    default:
        return apply_other(trail, arguments);
    }
}
