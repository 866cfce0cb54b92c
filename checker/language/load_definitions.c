#include "language/load_definitions.h"

#include "ocl/lexer.h"
#include "ocl/parser.h"

/* It stands in a type's place for the YAML that a `where` sees. */
#define RAW_CONTEXT "raw"

static bool is_symbol(const Token *token, const char *text) {
    return token->kind == TOKEN_SYMBOL && str_is(token->text, text);
}

/* signature = name "(" (name ("," name)*)? ")" */
static bool read_signature(Loader *loader, Str text, Definition *definition) {
    Tokens tokens = {0};
    OclProblem problem = {0};
    if (!ocl_lex(loader->arena, loader->arena, text, &tokens, &problem) ||
        tokens.items[0].kind != TOKEN_WORD || !is_symbol(&tokens.items[1], "(")) {
        return false;
    }
    definition->name = tokens.items[0].text;
    const Token *token = &tokens.items[2];
    for (bool has_more = !is_symbol(token, ")"); has_more; token += has_more ? 2 : 1) {
        if (token->kind != TOKEN_WORD || str_is(token->text, "self") ||
            str_list_contains(&definition->parameters, token->text)) {
            return false;
        }
        VEC_PUSH(loader->arena, &definition->parameters, token->text);
        has_more = is_symbol(token + 1, ",");
    }
    return is_symbol(token, ")") && token[1].kind == TOKEN_END;
}

static void refuse_clash(Loader *loader, const Spot *entry, const FileDefinition *added) {
    const Str name = added->definition.name;
    if (ocl_has_operation(name)) {
        loader_fail(loader, entry->key, "%.*s() is an operation of OCL; choose another name", STR_ARG(name));
    }
    const FileDefinitions *others = loader_definitions_for(loader, added->type);
    VEC_EACH (item, others) {
        const FileDefinition *other = *item;
        if (str_equal(other->definition.name, name) &&
            str_equal(other->written.file->pack, loader->file->pack)) {
            loader_fail(loader, entry->key, "%.*s() is already defined for %.*s, at %.*s", STR_ARG(name),
                        STR_ARG(spot_key_text(entry->parent)), STR_ARG(lookup_place(&other->written)));
        }
    }
}

static const Expr *parse_body(Loader *loader, const Spot *entry) {
    const Str text = loader_text(loader, entry);
    OclProblem problem;
    const Expr *body = text.data ? ocl_parse(loader->arena, text, &problem) : NULL;
    if (text.data && !body) {
        loader_fail_inside(loader, entry->node, problem.offset, problem.message);
    }
    return body;
}

static void read_definition(Loader *loader, const EntityType *type, const Spot *entry) {
    FileDefinition *added = ARENA_NEW(loader->arena, FileDefinition);
    *added = (FileDefinition){.definition = {.body = parse_body(loader, entry), .context = &added->written},
                              .written = {loader, loader->file, entry->node},
                              .type = type};
    if (!read_signature(loader, spot_key_text(entry), &added->definition)) {
        loader_fail(loader, entry->key,
                    "expected a name and its parameters, as in isOpen() or fits(low, high)");
        return;
    }
    refuse_clash(loader, entry, added);
    VEC_PUSH(loader->arena, &loader->definitions, added);
    FileDefinitions *of_type = loader_definitions_for(loader, type);
    VEC_PUSH(loader->arena, of_type, added);
}

void load_definitions(Loader *loader) {
    const SpotList contexts = loader_entries(loader, loader_get(loader, &loader->file->root, "definitions"));
    VEC_EACH (context, &contexts) {
        const Spot name = spot_of_key(context);
        const EntityType *type =
            str_is(spot_key_text(context), RAW_CONTEXT) ? NULL : loader_type(loader, &name);
        const SpotList entries = loader_entries(loader, context);
        VEC_EACH (entry, &entries) {
            read_definition(loader, type, entry);
        }
    }
}

/* A parameter has the type of its argument, so a definition with one can be checked only where it is used. */
void check_unused_definitions(Loader *loader) {
    for (size_t i = 0; i < loader->definitions.count && loader_ok(loader); i++) {
        const FileDefinition *unused = loader->definitions.items[i];
        const Node *scalar = unused->written.scalar;
        if (!unused->is_used && !unused->definition.parameters.count) {
            loader->file = unused->written.file;
            loader_formula_inside(loader, scalar, 0, node_text(scalar), unused->type, FORMULA_ANY);
        }
    }
}
