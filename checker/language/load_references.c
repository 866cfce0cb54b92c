#include "language/load_references.h"

#include <ctype.h>

#include "support/text.h"

typedef struct Blank {
    const char *name;
    Str text;
} Blank;

/* A later pack's goes before that of `common`, which is loaded first. */
static Str find_expansion(Loader *loader, const char *name) {
    for (size_t i = loader->files.count; i-- > 0;) {
        const Spot *text =
            loader_get(loader, loader_get(loader, &loader->files.items[i]->root, "expansions"), name);
        if (text) {
            return node_text(text->node);
        }
    }
    return STR_NONE;
}

/* Blanks stand inside single quotes of YAML. */
static void add_quoted(Buf *out, Str text) {
    for (size_t i = 0; i < text.length; i++) {
        buf_repeat(out, text.data[i], text.data[i] == '\'' ? 2 : 1);
    }
}

static Str fill_blanks(Arena *arena, Str rest, const Blank *blanks, size_t count) {
    Buf out = {.arena = arena};
    while (rest.length) {
        const Blank *blank = blanks;
        while (blank < blanks + count && !str_starts(rest, str_from(blank->name))) {
            blank++;
        }
        if (blank < blanks + count) {
            add_quoted(&out, blank->text);
            rest = str_skip(rest, strlen(blank->name));
        } else {
            buf_char(&out, rest.data[0]);
            rest = str_skip(rest, 1);
        }
    }
    return buf_str(&out);
}

/* It goes into expressions and messages as it is. */
static Str read_word(Loader *loader, const Spot *scalar) {
    const Str word = loader_text(loader, scalar);
    bool is_plain = word.length > 0;
    for (size_t i = 0; i < word.length; i++) {
        const unsigned char byte = (unsigned char)word.data[i];
        is_plain &= isalnum(byte) || byte >= 0x80 || (byte && strchr("_-./: ", byte));
    }
    if (scalar && !is_plain) {
        loader_fail(loader, scalar->written, "expected the name of a kind, such as Secret");
    }
    return word;
}

/* `Secret` is a kind, though a pack has a type of that name. `compose::Service` and the user's own are types.
 */
static const EntityType *target_type(Loader *loader, const Spot *to, Str name) {
    bool is_type = str_contains(name, STR("::"));
    VEC_EACH (type, &loader->rules->types) {
        const bool is_users = (*type)->pack.data && !(*type)->pack.length;
        is_type |= is_users && str_equal((*type)->class.name, name);
    }
    return is_type ? loader_type(loader, to) : NULL;
}

static const Attribute *target_name(Loader *loader, const Spot *to, const EntityType *type) {
    VEC_EACH (attribute, &type->attributes) {
        if ((*attribute)->is_key && !(*attribute)->is_fixed) {
            return *attribute;
        }
    }
    VEC_EACH (attribute, &type->attributes) {
        if ((*attribute)->is_key) {
            return *attribute;
        }
    }
    loader_fail(loader, to->written, "%.*s has no 'key', so nothing says what its name is",
                STR_ARG(type->class.name));
    return NULL;
}

/* "references/Exporter-Secret", and then "references/Exporter-Secret-2". */
static Str rule_id(Loader *loader, const ShortReference *reference) {
    size_t number = 0;
    VEC_EACH (part, &loader->rules->own) {
        number += part->kind == OWN_REFERENCE && str_equal(part->reference->kind, reference->kind) &&
                  str_equal(part->reference->to, reference->to);
    }
    Buf id = {.arena = loader->arena};
    buf_format(&id, "references/%.*s-%.*s", STR_ARG(reference->kind), STR_ARG(reference->to));
    for (size_t i = 0; i < id.length; i++) {
        if (id.data[i] == ':' || id.data[i] == ' ') {
            id.data[i] = '-';
        }
    }
    if (number > 1) {
        buf_format(&id, "-%zu", number);
    }
    return buf_str(&id);
}

static Str last_key(const Query *query) {
    const QueryStep *last = query->steps.count ? &query->steps.items[query->steps.count - 1] : NULL;
    return last && last->kind == QUERY_KEY ? last->text : STR("_");
}

static Str expand(Loader *loader, const ShortReference *reference, const Attribute *name) {
    const Blank blanks[] = {
        {"<id>", rule_id(loader, reference)},
        {"<kind>", reference->kind},
        {"<field>", reference->field},
        {"<last key>", last_key(reference->query)},
        {"<to>", reference->to},
        {"<name>", name ? name->member.name : STR_NONE},
        {"<sort>", name ? str_from(sort_name(name->member.type.sort)) : STR_NONE},
    };
    return fill_blanks(loader->arena, find_expansion(loader, name ? "to-type" : "to-kind"), blanks,
                       COUNT_OF(blanks));
}

static const Query *read_field(Loader *loader, const Spot *field) {
    const Str text = loader_text(loader, field);
    const Query *query = loader_query(loader, field);
    const bool starts_in_document = query->steps.count && query->steps.items[0].kind != QUERY_PARENT;
    if (!starts_in_document || !str_equal(text, text_printable(loader->arena, text))) {
        loader_fail(loader, field->written,
                    "expected a path from the top of the document, such as spec.secretName");
    }
    return query;
}

static SpotList required_items(Loader *loader, const Spot *item, const char *key) {
    const Spot *list = loader_require(loader, item, key);
    const SpotList items = loader_items(loader, list);
    if (list && items.count == 0) {
        loader_fail(loader, list->key, "'%s' is empty", key);
    }
    return items;
}

static void expand_item(Loader *loader, const Spot *item, StrList *texts) {
    if (!loader_check_keys(loader, item, "kind field to")) {
        return;
    }
    const SpotList kinds = required_items(loader, item, "kind");
    const SpotList fields = required_items(loader, item, "field");
    const Spot *to = loader_require(loader, item, "to");
    ShortReference reference = {.to = read_word(loader, to)};
    reference.to_type = loader_ok(loader) ? target_type(loader, to, reference.to) : NULL;
    const Attribute *name = reference.to_type ? target_name(loader, to, reference.to_type) : NULL;
    VEC_EACH (kind, &kinds) {
        VEC_EACH (field, &fields) {
            reference.kind = read_word(loader, kind);
            reference.field = loader_text(loader, field);
            reference.query = read_field(loader, field);
            const ShortReference *kept = arena_copy(loader->arena, &reference, sizeof reference);
            loader_note(loader, field->written, (OwnPart){OWN_REFERENCE, .reference = kept});
            VEC_PUSH(loader->arena, texts, expand(loader, kept, name));
        }
    }
}

StrList expand_references(Loader *loader) {
    StrList texts = {0};
    const SpotList items = loader_items(loader, loader_get(loader, &loader->file->root, "references"));
    VEC_EACH (item, &items) {
        expand_item(loader, item, &texts);
    }
    return loader_ok(loader) ? texts : (StrList){0};
}
