#include "language/load_rule.h"

#include "support/text.h"

static bool is_users_rule(Loader *loader, Str id) {
    VEC_EACH (file, &loader->files) {
        if ((*file)->pack.length) {
            continue;
        }
        const Spot *root = &(*file)->root;
        if (loader_get(loader, loader_get(loader, root, "links"), id.data) ||
            loader_get(loader, loader_get(loader, root, "constraints"), id.data)) {
            return true;
        }
    }
    return false;
}

/* A user who wrote `gitlab/needs` before that pack existed keeps the id. */
Str loader_rule_id(Loader *loader, const Spot *entry) {
    const Str pack = loader->file->pack;
    const Str id = str_format(loader->arena, "%.*s%s%.*s", STR_ARG(pack), pack.length ? "/" : "",
                              STR_ARG(spot_key_text(entry)));
    return pack.length && is_users_rule(loader, id) ? str_concat(loader->arena, id, STR("-builtin")) : id;
}

Rule *loader_add_rule(Loader *loader, const Spot *entry, const EntityType *context) {
    const Str id = loader_rule_id(loader, entry);
    const Rule *other = rules_find(loader->arena, loader->rules, id, NULL);
    if (other) {
        loader_fail(loader, entry->key, "%.*s already has a rule '%.*s'", STR_ARG(other->file), STR_ARG(id));
        return NULL;
    }
    const Str text = loader->file->tree.text;
    Rule *rule = ARENA_NEW(loader->arena, Rule);
    *rule = (Rule){
        .id = id,
        .reason = str_trim(loader_text(loader, loader_get(loader, entry, "reason"))),
        .index = loader->rules->rules.count,
        .context = context,
        .severity =
            (Severity)(loader_choice(loader, loader_get(loader, entry, "severity"), "error warning off", -1) +
                       1),
        .is_built_in = loader->file->pack.length > 0,
        .is_listed = true,
        .file = loader->file->name,
        .source = str_slice(text, text_line_start(text, entry->key->start), entry->written->end),
    };
    VEC_PUSH(loader->arena, &loader->rules->rules, rule);
    loader_note(loader, entry->key, (OwnPart){OWN_RULE, .rule = rule});
    return rule;
}

/* Where the brace at `open` closes, passing over strings and Set{...}. */
static size_t closing_brace(Str text, size_t open) {
    size_t depth = 0;
    bool in_string = false;
    for (size_t i = open; i < text.length; i++) {
        const char byte = text.data[i];
        i += in_string && byte == '\\';
        in_string ^= byte == '\'';
        depth += !in_string && byte == '{';
        if (!in_string && byte == '}' && --depth == 0) {
            return i;
        }
    }
    return STR_NOT_FOUND;
}

void loader_read_message(Loader *loader, Rule *rule, const Spot *entry) {
    const Spot *scalar = loader_get(loader, entry, "message");
    const Str text = loader_text(loader, scalar);
    for (size_t done = 0; done < text.length && loader_ok(loader);) {
        const size_t open = str_find(text, STR("{"), done);
        const bool is_escaped = str_starts(str_skip(text, open), STR("{{"));
        MessagePiece piece = {.text = str_slice(text, done, is_escaped ? open + 1 : open)};
        done = open == STR_NOT_FOUND ? open : open + 2;
        if (open != STR_NOT_FOUND && !is_escaped) {
            const size_t close = closing_brace(text, open);
            if (close == STR_NOT_FOUND) {
                loader_fail_inside(loader, scalar->node, open,
                                   STR("this brace is not closed; write {{ for a plain one"));
                return;
            }
            piece.value = loader_formula_inside(loader, scalar->node, open + 1,
                                                str_slice(text, open + 1, close), rule->context, FORMULA_ANY);
            done = close + 1;
        }
        VEC_PUSH(loader->arena, &rule->message, piece);
    }
}
