#include "language/load_links.h"

#include "language/load_charts.h"
#include "language/load_pointers.h"
#include "language/load_rule.h"

static void add_member(Loader *loader, const Spot *name, EntityType *owner, Member member) {
    member.name = loader_text(loader, name);
    member.owner = &owner->class;
    member.is_users = !loader->file->pack.length;
    if (!member.name.data) {
        return;
    }
    if (names_member_is_taken(loader_scope(loader), owner, member.name)) {
        loader_fail(loader, name->written, "%.*s already has an attribute or link '%.*s'",
                    STR_ARG(owner->class.name), STR_ARG(member.name));
    }
    VEC_PUSH(loader->arena, &owner->class.members, arena_copy(loader->arena, &member, sizeof member));
}

static void read_ends(Loader *loader, const Spot *entry) {
    if (!loader_check_keys(
            loader, entry,
            "from to match agree select path pointer package when target within optional unresolved units "
            "here per thin inferred guess merges beneath written as inverse many check message reason "
            "severity")) {
        return;
    }
    EntityType *from = loader_type(loader, loader_require(loader, entry, "from"));
    EntityType *to = loader_get(loader, entry, "path") && !loader_get(loader, entry, "to")
                         ? loader->rules->file_type
                         : loader_type(loader, loader_require(loader, entry, "to"));
    Rule *rule = from && to ? loader_add_rule(loader, entry, from) : NULL;
    if (!rule) {
        return;
    }
    Link *link = ARENA_NEW(loader->arena, Link);
    *link = (Link){.rule = rule, .from = from, .to = to};
    rule->link = link;
    rule->is_listed = loader_flag(loader, loader_get(loader, entry, "check"), true);
    const bool is_many =
        loader_flag(loader, loader_get(loader, entry, "many"), loader_get(loader, entry, "select") != NULL);
    add_member(loader, loader_get(loader, entry, "as"), from,
               (Member){.kind = MEMBER_LINK,
                        .type = {SORT_ENTITY, is_many ? SHAPE_SET : SHAPE_ONE, &to->class},
                        .definition = link});
    add_member(
        loader, loader_get(loader, entry, "inverse"), to,
        (Member){.kind = MEMBER_INVERSE, .type = {SORT_ENTITY, SHAPE_SET, &from->class}, .definition = link});
    link->merges = loader_flag(loader, loader_get(loader, entry, "merges"), false);
    link->is_written = loader_flag(loader, loader_get(loader, entry, "written"), false);
    link->is_beneath = loader_flag(loader, loader_get(loader, entry, "beneath"), false);
    if (link->merges && from != to) {
        loader_fail(loader, entry->key, "a link that merges joins two entities of one type");
    } else if (link->merges) {
        VEC_PUSH(loader->arena, &from->merges, link);
    }
}

void load_link_ends(Loader *loader) {
    const SpotList entries = loader_entries(loader, loader_get(loader, &loader->file->root, "links"));
    VEC_EACH (entry, &entries) {
        read_ends(loader, entry);
    }
}

static AttributePairs read_pairs(Loader *loader, const Link *link, const Spot *mapping) {
    AttributePairs pairs = {0};
    const SpotList entries = loader_entries(loader, mapping);
    VEC_EACH (entry, &entries) {
        const AttributePair pair = {
            loader_attribute(loader, link->from, entry->key, spot_key_text(entry)),
            loader_attribute(loader, link->to, entry->written, loader_text(loader, entry))};
        if (!pair.from || !pair.to) {
            break;
        }
        const Sort from = pair.from->member.type.sort;
        const Sort to = pair.to->member.type.sort;
        if (from != to) {
            loader_fail(loader, entry->written, "'%.*s' is of type %s, but '%.*s' is of type %s",
                        STR_ARG(pair.from->member.name), sort_name(from), STR_ARG(pair.to->member.name),
                        sort_name(to));
        }
        VEC_PUSH(loader->arena, &pairs, pair);
    }
    return pairs;
}

static const EntityType *nested_type(Loader *loader, const Spot *name, const EntityType *parent) {
    const EntityType *type = loader_type(loader, name);
    if (type && !class_lies_in(&type->class, &parent->class)) {
        loader_fail(loader, name->written, "%.*s is never nested in %.*s", STR_ARG(type->class.name),
                    STR_ARG(parent->class.name));
    }
    return type;
}

static void read_selection(Loader *loader, Link *link, const Spot *select) {
    if (!select || !loader_check_keys(loader, select, "terms labels")) {
        return;
    }
    const Spot *terms_name = loader_require(loader, select, "terms");
    const Spot *labels_name = loader_require(loader, select, "labels");
    const EntityType *terms = nested_type(loader, terms_name, link->from);
    const EntityType *labels = nested_type(loader, labels_name, link->to);
    if (!terms || !labels) {
        return;
    }
    const Member *negated = class_member(&terms->class, STR("negated"));
    link->select = (Selection){
        .term_key = loader_string_attribute(loader, terms, terms_name, STR("key")),
        .term_value = loader_string_attribute(loader, terms, terms_name, STR("value")),
        .term_negated = negated && negated->type.sort == SORT_BOOLEAN ? negated->definition : NULL,
        .label_key = loader_string_attribute(loader, labels, labels_name, STR("key")),
        .label_value = loader_string_attribute(loader, labels, labels_name, STR("value")),
    };
}

static void read_path(Loader *loader, Link *link, const Spot *path) {
    if (!path) {
        return;
    }
    const bool is_short = path->node->kind == NODE_SCALAR;
    const Spot *options = is_short ? NULL : path;
    loader_check_keys(loader, options, "attribute from start entries folders dot confined exclusive");
    const Spot *name = is_short ? path : loader_require(loader, path, "attribute");
    link->path.attribute =
        name ? loader_string_attribute(loader, link->from, name, loader_text(loader, name)) : NULL;
    link->path.start = (PathStart)loader_choice(loader, loader_get(loader, options, "from"),
                                                "file root either", PATH_FROM_FILE);
    link->path.confined =
        loader_formula(loader, loader_get(loader, options, "confined"), link->from, FORMULA_CONDITION);
    link->path.starts_at = loader_navigation(loader, loader_get(loader, options, "start"), link->from,
                                             &loader->rules->file_type->class);
    link->path.entries = loader_texts(loader, loader_get(loader, options, "entries"));
    link->path.takes_folders =
        loader_flag(loader, loader_get(loader, options, "folders"), !link->path.entries.count);
    link->path.needs_dot = loader_flag(loader, loader_get(loader, options, "dot"), false);
    link->path.is_exclusive = loader_flag(loader, loader_get(loader, options, "exclusive"), false);
    link->units = UNITS_IGNORE;
    if (link->to != loader->rules->file_type || link->match.count || link->agree.count ||
        link->select.term_key || link->within) {
        loader_fail(loader, path->key, "a path leads to a File, and takes no match, agree, select or within");
    }
}

/* A type's name is short for self.enclosing(Type). */
static void read_within(Loader *loader, Link *link, const Spot *within) {
    const Str text = loader_text(loader, within);
    if (!text.length) {
        return;
    }
    if (text.data[0] >= 'A' && text.data[0] <= 'Z'
            ? !str_contains(text, STR("."))
            : str_contains(text, STR("::")) && !str_contains(text, STR("."))) {
        const Str expanded = str_format(loader->arena, "self.enclosing(%.*s)", STR_ARG(text));
        link->within = loader_type(loader, within)
                           ? loader_formula_inside(loader, within->node, 0, expanded, link->from, FORMULA_ANY)
                           : NULL;
    } else {
        link->within = loader_navigation(loader, within, link->from, NULL);
    }
    const Class *container = link->within ? link->within->root->type.class : NULL;
    if (container && container != &link->to->class && !class_lies_in(&link->to->class, container)) {
        loader_fail(loader, within->written, "%.*s is never nested in %.*s", STR_ARG(link->to->class.name),
                    STR_ARG(container->name));
    }
}

static void read_policies(Loader *loader, Link *link, const Spot *unresolved) {
    loader_check_keys(loader, unresolved, "new deleted redirected");
    link->on_new = (Policy)loader_choice(loader, loader_get(loader, unresolved, "new"),
                                         "error warning ignore", POLICY_ERROR);
    link->on_deleted = (Policy)loader_choice(loader, loader_get(loader, unresolved, "deleted"),
                                             "error warning ignore remove", POLICY_ERROR);
    link->on_redirected = (Policy)loader_choice(loader, loader_get(loader, unresolved, "redirected"),
                                                "error warning ignore", POLICY_ERROR);
}

static void read_presence(Loader *loader, Link *link, const Spot *here) {
    if (!here || !loader_check_keys(loader, here, "nature near-miss habit made-by written-by kind")) {
        return;
    }
    link->here.by_nature = loader_flag(loader, loader_get(loader, here, "nature"), false);
    link->here.by_near_miss = loader_flag(loader, loader_get(loader, here, "near-miss"), false);
    link->here.kind = loader_text(loader, loader_get(loader, here, "kind"));
    link->here.made_by = loader_texts(loader, loader_get(loader, here, "made-by"));
    link->here.written_by = loader_pattern(loader, loader_get(loader, here, "written-by"));
    const Spot *habit = loader_get(loader, here, "habit");
    const Value count = value_parse(loader_text(loader, habit), SORT_INTEGER);
    if (habit && (count.kind != VALUE_NUMBER || count.number.numerator < 2)) {
        loader_fail(loader, habit->written, "a habit is a number of references, at least 2");
    } else if (habit) {
        link->here.habit = (size_t)count.number.numerator;
    }
    if (link->here.by_nature && !link->within) {
        loader_fail(loader, here->key, "'nature' needs a link with 'within'");
    } else if (link->here.made_by.count && !link->match.count) {
        loader_fail(loader, here->key, "'made-by' needs a link with 'match'");
    } else if (link->here.written_by && !link->path.attribute) {
        loader_fail(loader, here->key, "'written-by' needs a link with 'path'");
    } else if (link->here.by_near_miss && (link->within || !link->match.count)) {
        loader_fail(loader, here->key, "'near-miss' needs a link with 'match' and without 'within'");
    }
}

static void read_evidence(Loader *loader, Link *link, const Spot *entry) {
    read_presence(loader, link, loader_get(loader, entry, "here"));
    const SpotList names = loader_items(loader, loader_get(loader, entry, "per"));
    VEC_EACH (name, &names) {
        VEC_PUSH(loader->arena, &link->per,
                 loader_attribute(loader, link->from, name->written, loader_text(loader, name)));
    }
    link->thin = loader_formula(loader, loader_get(loader, entry, "thin"), link->from, FORMULA_CONDITION);
    const Spot *inferred = loader_get(loader, entry, "inferred");
    link->is_inferred = loader_flag(loader, inferred, false);
    loader->rules->types.items[link->from->id]->is_inferred |= link->is_inferred;
    if (link->is_inferred && !link->match.count && !link->path.attribute) {
        loader_fail(loader, inferred->key, "'inferred' needs a link with 'match' or 'path'");
    }
}

static void read_link(Loader *loader, Rule *rule, Link *link, const Spot *entry) {
    link->match = read_pairs(loader, link, loader_get(loader, entry, "match"));
    link->agree = read_pairs(loader, link, loader_get(loader, entry, "agree"));
    link->when = loader_formula(loader, loader_get(loader, entry, "when"), link->from, FORMULA_CONDITION);
    link->optional =
        loader_formula(loader, loader_get(loader, entry, "optional"), link->from, FORMULA_CONDITION);
    link->target = loader_formula(loader, loader_get(loader, entry, "target"), link->to, FORMULA_CONDITION);
    link->units =
        (UnitUse)loader_choice(loader, loader_get(loader, entry, "units"), "each cross ignore", UNITS_EACH);
    link->reach = (Reach)loader_choice(loader, loader_get(loader, entry, "guess"),
                                       "anywhere folder never above", REACH_ANYWHERE);
    read_within(loader, link, loader_get(loader, entry, "within"));
    read_selection(loader, link, loader_get(loader, entry, "select"));
    read_path(loader, link, loader_get(loader, entry, "path"));
    read_policies(loader, link, loader_get(loader, entry, "unresolved"));
    load_pointer(loader, link, loader_get(loader, entry, "pointer"));
    load_chart_role(loader, link, loader_get(loader, entry, "package"));
    read_evidence(loader, link, entry);
    loader_read_message(loader, rule, entry);
    if (!link->match.count && !link->agree.count && !link->select.term_key && !link->path.attribute &&
        !link->within && !link->chart) {
        loader_fail(loader, entry->key, "a link needs one of match, agree, select, path and within");
    }
}

void load_links(Loader *loader) {
    const SpotList entries = loader_entries(loader, loader_get(loader, &loader->file->root, "links"));
    VEC_EACH (entry, &entries) {
        Rule *rule = rules_find(loader->arena, loader->rules, loader_rule_id(loader, entry), NULL);
        read_link(loader, rule, (Link *)rule->link, entry);
    }
}
