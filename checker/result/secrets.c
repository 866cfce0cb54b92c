#include "result/secrets.h"

#include "links/paths.h"
#include "model/span.h"

/* When the search passes its limit, the rest of the text counts. */
static void add_matches(Model *model, const Regex *pattern, Str text, Spans *spans) {
    matcher_renew(model->matcher);
    for (size_t from = 0; from < text.length;) {
        const RegexOutcome outcome = regex_search(model->matcher, pattern, text, from);
        if (outcome == REGEX_NO_MATCH) {
            return;
        }
        const Str match = outcome == REGEX_MATCH ? matcher_match(model->matcher) : str_skip(text, from);
        const size_t start = (size_t)(match.data - text.data);
        VEC_PUSH(model->arena, spans, (Span){start, start + match.length});
        from = start + (match.length ? match.length : 1);
    }
}

static bool marks_any_value(const Place *place) {
    const Query *at = &place->at;
    return place->type->mark == MARK_SENSITIVE && place->pattern && !place->when && !place->where &&
           !place->files.count && at->steps.count == 1 && at->steps.items[0].kind == QUERY_DESCEND;
}

/* A pattern for any value applies to comments too, and across a key and its value. One for the syntax `text`
 * applies where there is no better reading. */
static void add_raw_text(Model *model, const ModelFile *file, Secrets *secrets) {
    const Tree *tree = &file->syntax->tree;
    const Str text = encoding_repair(model->arena, tree->text);
    const bool is_only_text = file->reader == TEXT_READER || tree->problem.data;
    VEC_EACH (place, &model->rules->file_type->inner_places) {
        const bool is_for_text = str_is((*place)->syntax, TEXT_READER->name);
        if (marks_any_value(*place) && (!is_for_text || is_only_text)) {
            add_matches(model, (*place)->pattern, text, is_for_text ? &secrets->all : &secrets->passwords);
        }
    }
}

static const Attribute *sensitive_attribute(const EntityType *type) {
    VEC_EACH (attribute, &type->attributes) {
        if (str_is((*attribute)->member.name, "sensitive")) {
            return *attribute;
        }
    }
    return NULL;
}

/* As a file is that a secretGenerator reads. One of a known format has marks of its own. */
static bool is_named_as_secret(Linker *linker, const ModelFile *file) {
    if (file_is_of_known_format(file)) {
        return false;
    }
    VEC_EACH (rule, &linker->model->rules->rules) {
        const Link *link = (*rule)->link;
        const Attribute *flag = link && link->path.attribute ? sensitive_attribute(link->from) : NULL;
        const Entities sources = flag ? path_link_sources(linker, link, file_entity(file)) : (Entities){0};
        VEC_EACH (source, &sources) {
            if (value_is(field_value((Field){*source, flag}), true) &&
                str_equal(path_link_destination(linker, link, *source), file->source->path)) {
                return true;
            }
        }
    }
    return false;
}

Secrets secrets_of(Linker *linker, ModelFile *file) {
    Model *model = linker->model;
    const Str text = model_syntax(model, file)->tree.text;
    Secrets secrets = {0};
    add_raw_text(model, file, &secrets);
    VEC_EACH (password, &secrets.passwords) {
        VEC_PUSH(model->arena, &secrets.all, *password);
    }
    const Entities marks = file_marks(model->arena, model->rules, file, MARK_SENSITIVE);
    VEC_EACH (mark, &marks) {
        VEC_PUSH(model->arena, &secrets.all,
                 (*mark)->parent ? entity_extent(model, *mark) : (Span){0, text.length});
    }
    if (is_named_as_secret(linker, file)) {
        VEC_PUSH(model->arena, &secrets.all, (Span){0, text.length});
    }
    spans_merge(&secrets.all);
    spans_merge(&secrets.passwords);
    return secrets;
}
