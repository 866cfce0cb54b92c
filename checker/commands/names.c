#include "commands/names.h"

#include "links/units.h"
#include "model/extraction.h"
#include "support/path.h"
#include "yaml/spot.h"

const char *thing_title(Proposal *proposal, const Thing *thing) {
    if (thing->sort == THING_FILE || thing->sort == THING_FOLDER) {
        return proposal_printable(proposal, thing->path);
    }
    const bool is_secret =
        span_is_sensitive(&proposal->locator, proposal_parsed(proposal, thing->file), thing->span);
    return str_format(proposal->arena, "%s%s\"%s\"", proposal_printable(proposal, thing->kind),
                      thing->kind.length ? " " : "",
                      is_secret ? "***" : proposal_printable(proposal, thing->name))
        .data;
}

/* The first of the kind's forms that applies decides. */
static bool has_valid_form(Proposal *proposal, const Thing *thing, Str text) {
    View view = snapshot_view(proposal->snapshot);
    Matcher *matcher = proposal->snapshot->model->matcher;
    VEC_EACH (form, &thing->spec->forms) {
        if (!form->when || view_test(&view, NULL, form->when, thing->field.entity)) {
            matcher_renew(matcher);
            return text_has_placeholder(thing->spec->type, text) ||
                   regex_search(matcher, form->pattern, text, 0) == REGEX_MATCH ||
                   proposal_refuse(proposal, "\"%s\" is no valid %s name, which has %s",
                                   proposal_printable(proposal, text),
                                   proposal_printable(proposal, thing->kind),
                                   proposal_printable(proposal, form->expected));
        }
    }
    return true;
}

static bool may_be_same_namespace(Str left, Str right) {
    return !left.length || !right.length || str_equal(left, right);
}

static Str namespace_in(const Inclusion *inclusion, const Thing *thing) {
    const Field field = {thing->field.entity, thing->spec->namespace};
    return !field.attribute ? STR_NONE : inclusion ? inclusion_value(inclusion, field) : field_text(field);
}

static bool are_deployed_together(Proposal *proposal, const Thing *thing, const Thing *rival) {
    Linker *linker = proposal->snapshot->linker;
    const Inclusions own = *entity_inclusions(linker, thing->field.entity, BASE);
    const Inclusions others = *entity_inclusions(linker, rival->field.entity, BASE);
    VEC_EACH (left, &own) {
        VEC_EACH (right, &others) {
            if ((*left)->unit == (*right)->unit &&
                may_be_same_namespace(namespace_in(*left, thing), namespace_in(*right, rival))) {
                return true;
            }
        }
    }
    // What no unit lists is applied, or rendered, by the folder.
    const bool goes_by_folder = thing->spec->namespace || reader_is_of_templates(thing->file->reader);
    const bool is_beside = goes_by_folder ? str_equal(path_folder(thing->path), path_folder(rival->path))
                                          : thing->file == rival->file;
    return !own.count && !others.count && is_beside &&
           may_be_same_namespace(namespace_in(NULL, thing), namespace_in(NULL, rival));
}

/* A container's name has to differ only from those of its pod. */
static bool is_nested(const Thing *thing) {
    const Entity *parent = thing->field.entity->parent;
    return parent->parent && !thing->spec->namespace &&
           (parent != entity_top(parent) || type_name_attribute(parent->type));
}

static bool would_collide(Proposal *proposal, const Thing *thing, const Thing *rival) {
    return rival->spec && rival->spec->type == thing->spec->type &&
           (is_nested(thing) ? thing->field.entity->parent == rival->field.entity->parent
                             : are_deployed_together(proposal, thing, rival));
}

void seek_name(Proposal *proposal, const Thing *thing, Str new_name) {
    const bool is_key = thing->spec && thing->spec->is_dotted;
    VEC_PUSH(proposal->arena, &proposal->names,
             (SoughtName){.kind = is_key ? NAME_KEY : NAME_WORD,
                          .old_text = thing->name,
                          .new_text = new_name,
                          .definition = is_key ? (Field){0} : thing->field,
                          .file = thing->path});
}

Things thing_with_twins(Proposal *proposal, const Thing *thing) {
    const bool may_have_twins = thing->spec && !thing->spec->namespace;
    const Things namesakes =
        may_have_twins ? things_named(proposal->snapshot, thing->kind, thing->name) : (Things){0};
    Things things = {0};
    VEC_PUSH(proposal->arena, &things, *thing);
    VEC_EACH (other, &namesakes) {
        if (other->file == thing->file && would_collide(proposal, thing, other) &&
            entity_top(other->field.entity) == entity_top(thing->field.entity)) {
            VEC_PUSH(proposal->arena, &things, *other);
        }
    }
    things_normalize(proposal->arena, &things);
    return things;
}

static bool is_free_of_rivals(Proposal *proposal, const Thing *thing, Str text) {
    const Things rivals =
        things_named(proposal->snapshot, thing->kind, str_concat(proposal->arena, name_prefix(thing), text));
    VEC_EACH (rival, &rivals) {
        if (thing_compare(rival, thing) != 0 && would_collide(proposal, thing, rival)) {
            return proposal_refuse(proposal, "the name is taken by %s at %s", thing_title(proposal, rival),
                                   proposal_place(proposal, rival->file, rival->span));
        }
    }
    return true;
}

static bool is_free_key(Proposal *proposal, const Thing *thing, Str text) {
    const Node *key = thing->node;
    if (!key || !key->parent || key->parent->kind != NODE_MAPPING || node_key(key) ||
        !str_equal(node_text(node_resolve(key)), thing->text)) {
        return true;
    }
    const Spot mapping = spot_root(key->parent);
    Spot entry;
    return !spot_find(&mapping, text, &entry, NULL) ||
           proposal_refuse(proposal, "the name is taken by the key at %s",
                           proposal_place(proposal, thing->file, (Span){entry.key->start, entry.key->end}));
}

bool name_is_available(Proposal *proposal, const Thing *thing, Str text) {
    if (!str_trim(text).length || !scalar_is_printable(text)) {
        return proposal_refuse(proposal, "a name cannot be empty or hold control characters");
    }
    return (!thing->spec ||
            (has_valid_form(proposal, thing, text) && is_free_of_rivals(proposal, thing, text))) &&
           is_free_key(proposal, thing, text);
}
