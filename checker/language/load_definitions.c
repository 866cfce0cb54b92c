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
    if (!ocl_lex(loader->arena, text, &tokens, &problem) || tokens.items[0].kind != TOKEN_WORD ||
        !is_symbol(&tokens.items[1], "(")) {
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
    VEC_EACH (item, &loader->definitions) {
        const FileDefinition *other = *item;
        if (other->type == added->type && str_equal(other->definition.name, name) &&
            str_equal(other->written.file->pack, loader->file->pack)) {
            loader_fail(loader, entry->key, "%.*s() is already defined for %.*s, at %.*s", STR_ARG(name),
                        STR_ARG(spot_key_text(entry->parent)), STR_ARG(lookup_place(&other->written)));
        }
    }
}

static void read_definition(Loader *loader, const EntityType *type, const Spot *entry) {
    FileDefinition *added = ARENA_NEW(loader->arena, FileDefinition);
    *added = (FileDefinition){.definition = {.text = loader_text(loader, entry), .context = &added->written},
                              .written = {loader, loader->file, entry->node},
                              .type = type};
    if (!read_signature(loader, spot_key_text(entry), &added->definition)) {
        loader_fail(loader, entry->key,
                    "expected a name and its parameters, as in isOpen() or fits(low, high)");
        return;
    }
    refuse_clash(loader, entry, added);
    VEC_PUSH(loader->arena, &loader->definitions, added);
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

/* A parameter has the type of its argument, so without a use only the syntax can be checked. */
static void check_alone(Loader *loader, const FileDefinition *unused) {
    const Definition *definition = &unused->definition;
    OclProblem problem;
    if (!definition->parameters.count) {
        loader_formula_inside(loader, unused->written.scalar, 0, definition->text, unused->type, FORMULA_ANY);
    } else if (!ocl_parse(loader->arena, definition->text, &problem)) {
        loader_fail_inside(loader, unused->written.scalar, problem.offset, problem.message);
    }
}

void check_unused_definitions(Loader *loader) {
    for (size_t i = 0; i < loader->definitions.count && loader_ok(loader); i++) {
        const FileDefinition *definition = loader->definitions.items[i];
        if (!definition->is_used) {
            loader->file = definition->written.file;
            check_alone(loader, definition);
        }
    }
}
