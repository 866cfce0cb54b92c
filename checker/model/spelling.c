#include "model/spelling.h"

static char folded(char byte) {
    return (char)(byte >= 'A' && byte <= 'Z' ? byte - 'A' + 'a' : byte);
}

bool spellings_agree(const Attribute *left, Str left_text, const Attribute *right, Str right_text) {
    if (!left->ignores_case || !right->ignores_case || !left_text.data || !right_text.data) {
        return false;
    }
    size_t same = 0;
    while (same < left_text.length && same < right_text.length &&
           folded(left_text.data[same]) == folded(right_text.data[same])) {
        same++;
    }
    return same == left_text.length && same == right_text.length;
}

Str spelling_key(Arena *arena, const Attribute *attribute, const Value *value) {
    if (!attribute->ignores_case || value->kind != VALUE_STRING) {
        return value_key(value);
    }
    char *key = ARENA_ARRAY(arena, char, value->text.length + 1);
    for (size_t i = 0; i < value->text.length; i++) {
        key[i] = folded(value->text.data[i]);
    }
    return (Str){key, value->text.length};
}
