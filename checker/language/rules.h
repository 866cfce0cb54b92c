/* Rule files, loaded and checked. docs/rules.md explains each field. A RuleSet never changes once it is
 * loaded, so threads may share it. */
#ifndef KNOCKON_LANGUAGE_RULES_H
#define KNOCKON_LANGUAGE_RULES_H

#include "language/bound_spec.h"
#include "language/chart_spec.h"
#include "language/files.h"
#include "language/own.h"
#include "language/pointer_spec.h"
#include "language/provided_spec.h"
#include "language/thing_spec.h"
#include "language/unit_spec.h"
#include "ocl/expr.h"
#include "source/source.h"
#include "support/map.h"
#include "yaml/query.h"

typedef struct EntityType EntityType;
typedef struct Rule Rule;

/* Where an old name is looked for after a rename. */
typedef enum Mentions { MENTIONS_NONE, MENTIONS_FILE, MENTIONS_UNIT } Mentions;

typedef struct Attribute {
    Member member;
    const EntityType *owner;
    size_t index; /* among its owner's */
    size_t id;    /* among all */
    const Query *path;
    const Regex *pattern;
    Str default_text;
    const struct Attribute *fallback; /* of the same entity or of an enclosing one */
    const Formula *compute;
    bool is_fixed, is_key, ignores_case;
    bool is_deployed; /* expressions read what units make of the value */
    Str min, max;     /* as written; absent when there is none */
    StrList values;
    Mentions mentions;
    const Regex *comments;     /* that repeat its value; may be NULL */
    const Formula *referenced; /* whether other things name this one; NULL for those at the top level */
} Attribute;

/* Where one place gets an attribute from. With none of these, it is absent. */
typedef struct AttributeSource {
    const Query *path;
    Str constant;
    bool is_group;
} AttributeSource;

typedef struct Place {
    const EntityType *type, *parent;
    size_t order;
    Query at;
    const Formula *when, *where;
    Str discriminator; /* the key that `where` compares with literals */
    StrList files;
    Str syntax;          /* of the documents that it starts from; absent for YAML */
    const Reader *parse; /* of the string that `at` finds, or NULL */
    Str tag;
    bool allows_duplicates;
    const Regex *pattern;
    const Regex *except; /* of the JSON pointer to what `at` finds */
    const AttributeSource *sources;
} Place;

typedef VEC(const Place *) Places;

/* The places that apply when the parent's attribute, or else a key of its node, has a given value. */
typedef struct Dispatch {
    const Attribute *attribute;
    Str key;
    Map places;
} Dispatch;

/* A marked type is not part of the model. It is looked for only in files that are shown or edited. */
typedef enum Mark {
    MARK_NONE,
    MARK_SENSITIVE,
    MARK_ANCHORS,
    MARK_CONTEXT,
    MARK_ELSEWHERE,
    MARK_UNRELATED,
    MARK_IDENTIFIED,
    MARK_SEALED,
    MARK_LABEL,
    MARKS
} Mark;

struct EntityType {
    Class class;
    Str pack;
    size_t id;
    VEC(Attribute *) attributes;
    const StrList *placeholders;
    Mark mark;
    bool is_pointer_step;
    bool is_inferred;      /* an inferred link starts from it */
    bool is_generic;       /* it is found in files of any format, and so tells of none */
    bool confirms_renames; /* with common content, only a moved reference makes a rename sure */
    Places places;
    Places inner_places; /* of the types nested in it, but for those that are dispatched */
    VEC(Dispatch) dispatches;
    VEC(const struct Link *) merges; /* the links that make one of these a fragment */
};

typedef struct AttributePair {
    const Attribute *from, *to;
} AttributePair;

typedef VEC(AttributePair) AttributePairs;

typedef enum Policy { POLICY_ERROR, POLICY_WARNING, POLICY_IGNORE, POLICY_REMOVE } Policy;
typedef enum UnitUse { UNITS_EACH, UNITS_CROSS, UNITS_IGNORE } UnitUse;
/* Where a link looks when no unit has a target: its `guess` key. */
typedef enum Reach { REACH_ANYWHERE, REACH_FOLDER, REACH_NEVER, REACH_ABOVE } Reach;

typedef struct Selection {
    const Attribute *term_key, *term_value, *term_negated;
    const Attribute *label_key, *label_value;
} Selection;

/* With PATH_FROM_EITHER, it starts where it resolved in the base. */
typedef enum PathStart { PATH_FROM_FILE, PATH_FROM_ROOT, PATH_FROM_EITHER } PathStart;

typedef struct PathSpec {
    const Attribute *attribute;
    PathStart start;
    const Formula *starts_at; /* a file or folder that takes the place of its own file; may be NULL */
    StrList entries;
    const Formula *confined; /* when it holds, a file must lie at or below the start */
    bool takes_folders, needs_dot;
    bool is_exclusive; /* a target that a new reference names is taken */
} PathSpec;

/* The reasons by which a new reference's target may have to be in the repository. */
typedef struct Presence {
    bool by_nature, by_near_miss;
    size_t habit;            /* how many references make one; 0 when none do */
    StrList made_by;         /* the words of a command that makes a target by hand */
    const Regex *written_by; /* finds the paths that a line of a script writes; may be NULL */
    Str kind;                /* what `provided` calls its target; may be absent */
} Presence;

typedef struct Link {
    const Rule *rule;
    const EntityType *from, *to;
    AttributePairs match, agree;
    Selection select; /* unused when `term_key` is NULL */
    PathSpec path;    /* unused when `attribute` is NULL */
    const PointerSpec *pointer;
    const ChartSpec *chart;
    const Formula *when, *target, *within, *optional, *thin;
    Presence here;
    VEC(const Attribute *) per; /* what tells the sorts of its references apart */
    bool is_inferred;
    Policy on_new, on_deleted, on_redirected;
    UnitUse units;
    Reach reach;
    bool merges;
    bool is_written; /* it is judged in the files as they are written, whatever layers make of them */
    bool is_beneath; /* its source belongs to a layer, and names something that the layer is laid over */
} Link;

typedef enum Role { ROLE_LEADER, ROLE_FOLLOWER, ROLE_PEER } Role;

typedef struct RoleSpec {
    Role role;
    const Formula *entities;
    const Attribute *attribute; /* NULL for all that the invariant reads */
} RoleSpec;

typedef struct Constraint {
    const Formula *invariant;
    VEC(RoleSpec) roles;
    BoundSpecs bounds;
    bool uses_links; /* or anything else that depends on units */
} Constraint;

typedef struct MessagePiece {
    Str text;
    const Formula *value; /* follows the text; may be NULL */
} MessagePiece;

typedef enum Severity { SEVERITY_DEFAULT, SEVERITY_ERROR, SEVERITY_WARNING, SEVERITY_OFF } Severity;

/* A link, a constraint, or neither for one of own_rules.h. */
struct Rule {
    Str id, reason;
    size_t index;
    const EntityType *context;
    const Link *link;
    const Constraint *constraint;
    VEC(MessagePiece) message;
    Severity severity;
    bool warns_by_default, is_built_in;
    bool is_listed;   /* false for a link that serves only to navigate */
    Str file, source; /* where and how it is written */
};

typedef struct TemplateSpec {
    StrList files;
    const Regex *pattern;
    bool only_unparsed;
} TemplateSpec;

enum { FILE_PATH, FILE_NAME, FILE_FOLDER, FILE_ARCHIVED };

typedef struct RuleSet {
    VEC(EntityType *) types;
    EntityType *file_type; /* its attributes are FILE_PATH and its like */
    size_t attribute_count;
    VEC(Rule *) rules;
    const Rule *leftover_rule, *same_rule, *alias_rule, *added_ignore_rule, *unlisted_rule;
    const Place *mention_place;
    VEC(UnitSpec) units;
    VEC(ThingSpec) things;
    VEC(TemplateSpec) templates;
    Provisions provided;
    FileRules files;
    StrList exclude;
    OwnParts own;
} RuleSet;

/* NULL, with a hint to end a message with, when there is no such rule. */
Rule *rules_find(Arena *arena, const RuleSet *rules, Str id, Str *hint);

static inline const EntityType *type_of_class(const Class *class) {
    return (const EntityType *)class;
}

static inline bool rule_is_on(const Rule *rule) {
    return rule->is_listed && rule->severity != SEVERITY_OFF;
}

#endif
