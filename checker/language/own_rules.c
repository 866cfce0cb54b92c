#include "language/own_rules.h"

static Rule *add_rule(Arena *arena, RuleSet *rules, Str id, Str reason) {
    Rule *rule = ARENA_NEW(arena, Rule);
    *rule = (Rule){
        .id = id, .reason = reason, .index = rules->rules.count, .is_listed = true, .file = STR("knockon")};
    VEC_PUSH(arena, &rules->rules, rule);
    return rule;
}

/* No rule file can name it, so it is not among the types. */
static const Place *mention_place(Arena *arena, RuleSet *rules) {
    EntityType *type = ARENA_NEW(arena, EntityType);
    Attribute *text = ARENA_NEW(arena, Attribute);
    Place *place = ARENA_NEW(arena, Place);
    *type = (EntityType){.class = {.name = STR("text")}, .id = SIZE_MAX};
    *text = (Attribute){.member = {.kind = MEMBER_ATTRIBUTE,
                                   .name = STR("text"),
                                   .type = {.sort = SORT_STRING},
                                   .owner = &type->class,
                                   .definition = text},
                        .owner = type,
                        .id = rules->attribute_count++};
    VEC_PUSH(arena, &type->attributes, text);
    *place = (Place){.type = type, .sources = ARENA_NEW(arena, AttributeSource)};
    return place;
}

void rules_add_own(Arena *arena, RuleSet *rules) {
    rules->mention_place = mention_place(arena, rules);
    rules->leftover_rule = add_rule(
        arena, rules, STR("knockon/leftover-mention"),
        STR("After a rename, the old name may still stand in a field that no rule knows. It follows when "
            "the name is distinctive or the field says its kind, and is otherwise a guess."));
    rules->same_rule =
        add_rule(arena, rules, STR("knockon/same"),
                 STR("Lines that a comment marks with one name hold a value that is kept in step."));
    rules->alias_rule = add_rule(arena, rules, STR("knockon/alias"),
                                 STR("A file does not parse while an alias has the old name of its anchor."));
    Rule *unlisted = add_rule(arena, rules, STR("knockon/unlisted-file"),
                              STR("A file is not deployed unless its kustomization lists it."));
    VEC_PUSH(arena, &unlisted->message,
             (MessagePiece){.text = STR("nothing deploys this file, though the others like it are listed")});
    unlisted->warns_by_default = true;
    rules->unlisted_rule = unlisted;
    Rule *added_ignore =
        add_rule(arena, rules, STR("knockon/added-ignore"),
                 STR("A reviewer should see each ignore comment that a change adds. It is reported under "
                     "--rules-from, as in the gate, or when the settings give it a severity."));
    added_ignore->warns_by_default = true;
    rules->added_ignore_rule = added_ignore;
}
