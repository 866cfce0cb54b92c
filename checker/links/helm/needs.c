#include "links/helm/needs.h"

typedef struct Question {
    const ChartReads *reads;
    const ValuePath *path;
} Question;

bool value_path_is_lost(ValuePath *path) {
    if (value_path_declaration(path) || path->subchart || !path->parent) {
        return false;
    }
    ValuePath *old = value_path_before(path);
    const Entity *key = old ? value_path_declaration(old) : NULL;
    return key && !entity_has_skipped_counterpart_file(key);
}

/* A test of the key protects what is under it. So does one of another key that went too:
 *     {{ if .Values.legacy }} {{ .Values.legacyPort }} {{ end }} */
static bool protects(void *context, const Access *tested, bool is_else) {
    const Question *question = context;
    ValuePath *path = access_path(question->reads, tested);
    return path && (value_path_holds(question->path, path) || (!is_else && value_path_is_lost(path)));
}

static bool is_guarded(Question *question, const Guard *guard) {
    return guard_tests(guard, protects, question);
}

static bool is_needed(Question *question, const Access *access) {
    VEC_EACH (guard, &access->needs) {
        if (!is_guarded(question, *guard)) {
            return true;
        }
    }
    VEC_EACH (child, &access->children) {
        if (!(*child)->is_optional && is_needed(question, *child)) {
            return true;
        }
    }
    return false;
}

Need use_need(const ValueUse *use) {
    Question question = {use->path->chart->reads, use->path};
    // What is only read under a test may be used anywhere, as when a variable is set there.
    if (is_guarded(&question, use->access->guard)) {
        return NEED_NONE;
    }
    VEC_EACH (item, &use->access->children) {
        const Access *child = *item;
        const bool fails =
            child->is_strict ? !is_guarded(&question, child->guard) : is_needed(&question, child);
        if (fails && !child->is_optional) {
            return NEED_SECTION;
        }
    }
    return is_needed(&question, use->access) ? NEED_VALUE : NEED_NONE;
}
