#include "reporters/parts/clusters.h"

#include "support/map.h"

static void add_field(Buf *key, Str text) {
    buf_add(key, KEY_OF(text.length));
    buf_add(key, text);
}

void cause_key(Buf *key, const ValueChange *cause) {
    const Location *location = &cause->location;
    add_field(key, location->file);
    buf_add(key, KEY_OF(location->line));
    buf_add(key, KEY_OF(location->column));
    buf_add(key, KEY_OF(location->in_base));
    add_field(key, cause->label);
}

static Str cluster_key(Arena *arena, const Finding *finding, ClusterBy by) {
    Buf key = {.arena = arena};
    buf_add(&key, KEY_OF(finding->is_error));
    if (by == CLUSTER_BY_CAUSES_AND_RULE) {
        buf_add(&key, KEY_OF(finding->status));
        add_field(&key, finding->rule->id);
    }
    VEC_EACH (cause, &finding->causes) {
        cause_key(&key, cause);
    }
    return buf_str(&key);
}

Clusters clusters_of(Arena *arena, const Result *result, ClusterBy by) {
    Clusters clusters = {0};
    Map known = {0};
    VEC_EACH (finding, &result->findings) {
        Cluster *cluster = MAP_ENSURE(arena, &known, cluster_key(arena, finding, by), Cluster);
        if (cluster->count == 0) {
            VEC_PUSH(arena, &clusters, cluster);
        }
        VEC_PUSH(arena, cluster, finding);
    }
    return clusters;
}

GuessList guesses_by_reason(Arena *arena, const Result *result) {
    Map by_reason = {0};
    VEC(const GuessList *) reasons = {0};
    VEC_EACH (guess, &result->guesses) {
        GuessList *alike = MAP_ENSURE(arena, &by_reason, guess->reason, GuessList);
        if (alike->count == 0) {
            VEC_PUSH(arena, &reasons, alike);
        }
        VEC_PUSH(arena, alike, guess);
    }
    GuessList ordered = {0};
    VEC_EACH (alike, &reasons) {
        VEC_EACH (guess, *alike) {
            VEC_PUSH(arena, &ordered, *guess);
        }
    }
    return ordered;
}

bool guess_opens_reason(const GuessList *guesses, size_t index) {
    return index == 0 || !str_equal(guesses->items[index - 1]->reason, guesses->items[index]->reason);
}
