#include "links/equation.h"

#include "model/spelling.h"

static Str spelled(Arena *arena, const Equation *equation, Str text) {
    if (text.data && equation->spell) {
        return equation->spell(arena, text);
    }
    return text.data && equation->prefix.length + equation->suffix.length
               ? str_concat(arena, equation->prefix, str_concat(arena, text, equation->suffix))
               : text;
}

Str equation_spelling(Arena *arena, const Equation *equation, Str text) {
    const Str whole = spelled(arena, equation, text);
    const size_t cut = equation->cut_prefix.length + equation->cut_suffix.length;
    if (!cut) {
        return whole;
    }
    return whole.length >= cut && str_starts(whole, equation->cut_prefix) &&
                   str_ends(whole, equation->cut_suffix)
               ? str_slice(whole, equation->cut_prefix.length, whole.length - equation->cut_suffix.length)
               : STR_NONE;
}

Str equation_wanted(const View *view, const Equation *equation) {
    return equation->leader.entity
               ? equation_spelling(view->linker->arena, equation, view_text(view, equation->leader))
               : equation->prefix;
}

bool equation_holds(const View *view, const Equation *equation) {
    const Sort sort = equation->follower.attribute->member.type.sort;
    const Str text = view_text(view, equation->follower);
    const Str wanted = equation_wanted(view, equation);
    if (equation->leader.entity &&
        spellings_agree(equation->follower.attribute, text, equation->leader.attribute, wanted)) {
        return true;
    }
    const Value value = value_parse(text, sort);
    return value.kind != VALUE_UNDEFINED && value_equal(value, value_parse(wanted, sort));
}
