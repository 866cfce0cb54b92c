#include "links/helm/terms.h"

#include "links/helm/templates.h"
#include "template/lexer.h"

#include <ctype.h>

typedef struct Terms {
    Arena *arena;
    Charts visible;
    StrList texts; /* the value, then the bodies of the named templates that it leads to */
    Map called, seen;
    StrList calls, all; /* each once */
    size_t words;       /* the terms that are no keys */
    size_t choices;     /* how often it says `else`, `default` or the like */
} Terms;

static void add_term(Terms *terms, Str term) {
    if (term.length && map_add(terms->arena, &terms->seen, term)) {
        VEC_PUSH(terms->arena, &terms->all, term);
        terms->words += !str_starts(term, STR("."));
    }
}

/* The letter after a percent sign is printf's. */
static void add_words(Terms *terms, Str text) {
    for (size_t start = 0, end = 0; start < text.length; start = end + 1) {
        start += start > 0 && text.data[start - 1] == '%';
        for (end = start; end < text.length && isalnum((unsigned char)text.data[end]);) {
            end++;
        }
        add_term(terms, str_slice(text, start, end));
    }
}

static void add_string(Terms *terms, Str text) {
    const Actions defines = charts_find_defines(&terms->visible, text);
    if (!defines.count) {
        add_words(terms, text);
    } else if (map_add(terms->arena, &terms->called, text)) {
        const Action *define = defines.items[0];
        VEC_PUSH(terms->arena, &terms->calls, text);
        VEC_PUSH(terms->arena, &terms->texts,
                 str_slice(define->name->template->text, define->span.end, define->body_end));
    }
}

static bool is_choice(Str word) {
    return str_is(word, "else") || str_is(word, "default") || str_is(word, "coalesce") ||
           str_is(word, "ternary");
}

static void add_text(Terms *terms, Str text) {
    TemplateLexer lexer = {.text = text};
    size_t done = 0;
    for (Lexeme lexeme = template_lexer_next(&lexer);
         lexeme.kind != LEXEME_END_OF_TEXT && lexeme.kind != LEXEME_MISTAKE;
         lexeme = template_lexer_next(&lexer)) {
        const Span span = lexeme.span;
        add_words(terms, str_slice(text, done, span.start));
        if (lexeme.kind == LEXEME_FIELD) {
            add_term(terms, str_slice(text, span.start, span.end));
        } else if (lexeme.kind == LEXEME_STRING) {
            add_string(terms, str_slice(text, span.start + 1, span.end - 1));
        } else if (lexeme.kind == LEXEME_WORD) {
            terms->choices += is_choice(str_slice(text, span.start, span.end));
        }
        done = span.end;
    }
    add_words(terms, str_skip(text, done));
}

static Terms terms_of(Chart *chart, Str value) {
    Terms terms = {.arena = chart->linker->arena, .visible = chart_with_subcharts(chart)};
    VEC_PUSH(terms.arena, &terms.texts, value);
    for (size_t i = 0; i < terms.texts.count; i++) {
        add_text(&terms, terms.texts.items[i]);
    }
    return terms;
}

static bool has_each(const Map *map, const StrList *texts) {
    VEC_EACH (text, texts) {
        if (!map_get(map, *text)) {
            return false;
        }
    }
    return true;
}

bool have_same_terms(Chart *chart, Str left, Str right) {
    const Terms first = terms_of(chart, left);
    const Terms second = terms_of(chart, right);
    return first.all.count == second.all.count && has_each(&first.seen, &second.all);
}

Choice choice_among(Chart *chart, Str whole, Str part) {
    const Terms all = terms_of(chart, whole);
    const Terms one = terms_of(chart, part);
    const bool is_among = str_starts(whole, STR("{{")) && str_ends(whole, STR("}}")) &&
                          all.choices > one.choices && has_each(&all.called, &one.calls) &&
                          has_each(&all.seen, &one.all);
    if (!is_among) {
        return CHOICE_NONE;
    }
    return one.words || one.calls.count ? CHOICE_SURE : CHOICE_PERHAPS;
}
