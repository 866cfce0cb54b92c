#include "layers/choose.h"

typedef struct Criterion {
    const Attribute *attribute; /* of the documents */
    Str text;
    const Regex *pattern; /* NULL for a plain text */
    NamesTried names_tried;
} Criterion;

/* Absent unless the chooser itself gives a value. */
static Str wanted_text(Build *build, const Entity *chooser, Str name) {
    const Member *member = class_member(&chooser->type->class, name);
    if (!member || member->kind != MEMBER_ATTRIBUTE) {
        return STR_NONE;
    }
    const Field field = {chooser, member->definition};
    const Origin origin = field_reading(field)->origin;
    return origin == ORIGIN_INHERITED || origin == ORIGIN_DEFAULT
               ? STR_NONE
               : piece_text(read_field(&build->reader, field));
}

static bool looks_like_pattern(Str text) {
    for (size_t i = 0; i < text.length; i++) {
        if (text.data[i] && strchr("*+?|([^\\", text.data[i])) {
            return true;
        }
    }
    return false;
}

static bool text_meets(Build *build, const Criterion *criterion, Str text) {
    if (!criterion->pattern || str_equal(criterion->text, text)) {
        return str_equal(criterion->text, text);
    }
    Matcher *matcher = build->reader.model->matcher;
    matcher_renew(matcher);
    return regex_search(matcher, criterion->pattern, text.data ? text : STR(""), 0) == REGEX_MATCH;
}

/* A document that has had no namespace yet may be in any. */
static bool draft_meets(Build *build, const Draft *draft, const Criterion *criterion) {
    const Tracked *tracked = draft_tracked(draft, criterion->attribute);
    if (!tracked) {
        return text_meets(build, criterion, field_text((Field){draft->entity, criterion->attribute}));
    }
    const StrList *history = &tracked->history;
    for (size_t i = 0; i < history->count; i++) {
        const bool is_between = i > 0 && i + 1 < history->count;
        if ((criterion->names_tried == ANY_NAME || !is_between) &&
            text_meets(build, criterion, history->items[i])) {
            return true;
        }
    }
    return !tracked->is_affixed && !tracked->written &&
           (!tracked->history.count || str_is(criterion->text, "default"));
}

static bool list_holds(Str list, Str value) {
    for (Str item; value.data && str_next(&list, ',', &item);) {
        if (str_equal(str_trim(item), value)) {
            return true;
        }
    }
    return false;
}

/* "a", "!a", "a=b", "a==b", "a!=b", "a in (b,c)" or "a notin (b,c)". */
static bool term_holds(Str term, const Piece *labels) {
    if (str_starts(term, STR("!"))) {
        return !piece_get(labels, str_trim(str_skip(term, 1)));
    }
    size_t end = 0;
    while (end < term.length && !strchr("!= ", term.data[end])) {
        end++;
    }
    const Str value = piece_text(piece_get(labels, str_slice(term, 0, end)));
    const Str rest = str_trim(str_skip(term, end));
    if (!rest.length) {
        return value.data != NULL;
    }
    const bool is_negated = str_starts(rest, STR("!=")) || str_starts(rest, STR("notin"));
    const size_t open = str_find(rest, STR("("), 0);
    const Str wanted = open == STR_NOT_FOUND ? str_skip(rest, str_find_last(rest, '=') + 1)
                                             : str_slice(rest, open + 1, rest.length - 1);
    return list_holds(wanted, value) != is_negated;
}

static bool terms_hold(Str terms, const Piece *labels) {
    size_t start = 0;
    bool is_in_list = false;
    for (size_t i = 0; i <= terms.length; i++) {
        if (i < terms.length && (terms.data[i] != ',' || is_in_list)) {
            is_in_list = terms.data[i] == '(' || (is_in_list && terms.data[i] != ')');
            continue;
        }
        const Str term = str_trim(str_slice(terms, start, i));
        if (term.length && !term_holds(term, labels)) {
            return false;
        }
        start = i + 1;
    }
    return true;
}

static void keep_meeting(Build *build, Drafts *drafts, Criterion criterion, bool is_exact) {
    Str problem;
    size_t offset = 0;
    if (!is_exact && looks_like_pattern(criterion.text)) {
        criterion.pattern =
            regex_compile(build->reader.memory->arena, criterion.text, true, &problem, &offset);
    }
    size_t kept = 0;
    VEC_EACH (draft, drafts) {
        if (draft_meets(build, *draft, &criterion)) {
            drafts->items[kept++] = *draft;
        }
    }
    drafts->count = kept;
}

static void keep_labelled(Build *build, Drafts *drafts, Str terms, const Query *labels) {
    size_t kept = 0;
    VEC_EACH (draft, drafts) {
        if (terms_hold(terms, piece_at(draft_root(build, *draft), labels))) {
            drafts->items[kept++] = *draft;
        }
    }
    drafts->count = kept;
}

/* Those that have had the name which the chooser gives, or else all. */
static Drafts likely_drafts(Build *build, const Drafts *drafts, const Entity *chooser, bool is_own_type) {
    enum { FEW = 16 };
    for (size_t i = 0; drafts->count > FEW && i < build->spec->criteria.attributes.count; i++) {
        const Attribute *attribute = build->spec->criteria.attributes.items[i];
        const Tracked *tracked = draft_tracked(drafts->items[0], attribute);
        const Str name =
            tracked && tracked->is_affixed ? wanted_text(build, chooser, attribute->member.name) : STR_NONE;
        if (name.length && (is_own_type ? attribute->is_key : !looks_like_pattern(name))) {
            return draft_index_find(build, &build->by_name, name, drafts);
        }
    }
    return *drafts;
}

Drafts drafts_chosen_by(Build *build, const Drafts *drafts, const Entity *chooser, NamesTried names_tried) {
    const bool is_own_type = chooser->type == build->spec->documents;
    const Drafts likely = likely_drafts(build, drafts, chooser, is_own_type);
    Drafts chosen = {0};
    VEC_EACH (draft, &likely) {
        if (!(*draft)->is_deleted) {
            VEC_PUSH(build->reader.memory->arena, &chosen, *draft);
        }
    }
    VEC_EACH (attribute, &build->spec->criteria.attributes) {
        const Criterion criterion = {*attribute, wanted_text(build, chooser, (*attribute)->member.name), NULL,
                                     names_tried};
        if (criterion.text.length && (!is_own_type || (*attribute)->is_key)) {
            keep_meeting(build, &chosen, criterion, is_own_type);
        }
    }
    VEC_EACH (criterion, &build->spec->criteria.terms) {
        const Str terms = wanted_text(build, chooser, criterion->attribute);
        if (terms.length) {
            keep_labelled(build, &chosen, terms, criterion->labels);
        }
    }
    return chosen;
}
