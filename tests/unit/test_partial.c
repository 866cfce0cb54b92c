/* On random changes to a small kustomize repository, partial validation finds what full validation finds, and
 * a fix leaves nothing for a second one. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "tests/unit/workbench.h"

enum { SEEDS = 150, KNOBS = 26 + 'Q' - 'A' + 1 };

/* "@" and a letter is a knob. It gives the first of the choices in the brackets after it, until it is turned.
 */
static const char *const FILES[][2] = {
    {"base/kustomization.yaml", "resources: [web.yaml, service.yaml@a[, config.yaml|, config.yaml|]]\n"},
    {"base/@b[config|setup].yaml", "{apiVersion: v1, kind: ConfigMap, metadata: {name: @c[settings|tuning]}, "
                                   "data: {@d[LEVEL|MODE]: info, B: x}}\n"},
    {"base/web.yaml",
     "apiVersion: apps/v1\nkind: Deployment\nmetadata: {name: @e[web|site]}\nspec:\n  replicas: @f[2|1|5]\n"
     "  selector: {matchLabels: {app: @g[web|site]}}\n  template:\n    metadata: {labels: {@h[app|role]: "
     "@i[web|site], tier: front}}\n"
     "    spec:\n      volumes: [{name: @j[files|data], configMap: {name: @k[settings|tuning]}}]\n      "
     "containers:\n      - name: app\n        image: web:1\n"
     "        ports: [{name: @l[http|main], containerPort: @m[8080|9090]}]\n        volumeMounts: [{name: "
     "@n[files|data], mountPath: /a, subPath: LEVEL}]\n"
     "        readinessProbe: {httpGet: {port: @o[8080|http|9090]}}\n        resources: {requests: {cpu: "
     "@p[100m|400m]}, limits: {cpu: @q[500m|50m]}}\n"
     "        env: [{name: L, valueFrom: {configMapKeyRef: {name: settings, key: @r[LEVEL|MODE]}}}, {name: "
     "U, value: 'http://@s[shop|store]:80'}]\n"},
    {"base/service.yaml",
     "apiVersion: v1\nkind: Service\nmetadata: {name: @t[shop|store]@u[|, namespace: other]}\n"
     "spec: {selector: {@v[app: web|app: site|tier: front|team: red]}, ports: [{port: @w[80|8080]@x[, "
     "targetPort: 8080|, targetPort: http|]}]}\n"},
    {"prod/kustomization.yaml",
     "namespace: @y[prod|live]\nnamePrefix: @z[''|prod-]\ncommonLabels: {team: @A[red|blue]}\n"
     "resources: [@B[../base, |../base, |]route.yaml, limits.yaml]\npatches: [@C[{path: patch.yaml}|]]\n"},
    {"prod/patch.yaml", "{apiVersion: apps/v1, kind: Deployment, metadata: {name: @D[web|site]}, spec: "
                        "{template: {spec: {containers: "
                        "[{name: app, volumeMounts: [{name: @E[files|data], mountPath: /b}]}]}}}}\n"},
    {"prod/route.yaml",
     "{apiVersion: networking.k8s.io/v1, kind: Ingress, metadata: {name: in}, spec: {defaultBackend: "
     "{service: {name: @F[shop|store], port: {number: @G[80|8080]}}}}}\n"},
    {"prod/limits.yaml", "--- {apiVersion: policy/v1, kind: PodDisruptionBudget, metadata: {name: b}, spec: "
                         "{minAvailable: @H[2|3], selector: {matchLabels: {@I[team: red|app: web]}}}}\n"
                         "@J[--- |# ]{apiVersion: v1, kind: Secret, metadata: {name: unused}}\n"},
    {"dev/kustomization.yaml", "resources: [../base, quota.yaml@K[|, extra.yaml]]\n"},
    {"dev/quota.yaml", "{apiVersion: v1, kind: ResourceQuota, metadata: {name: q}, spec: {hard: {pods: "
                       "@L[4|1], requests.cpu: @M[1|100m]}}}\n"},
    {"dev/extra.yaml",
     "--- {apiVersion: v1, kind: ConfigMap, metadata: {name: @N[extra|settings]}, data: {C: y}}\n"
     "@O[--- |# ]{apiVersion: apps/v1, kind: Deployment, metadata: {name: more}, spec: {replicas: "
     "@P[3|1]}}\n"},
    {"loose/policy.yaml",
     "{apiVersion: networking.k8s.io/v1, kind: NetworkPolicy, metadata: {name: p}, spec: {podSelector: "
     "{matchExpressions: [{key: app, operator: @Q[In|NotIn], values: [web, other]}]}}}\n"},
};

static Str render(Arena *arena, const char *form, const unsigned *knobs) {
    Buf text = {.arena = arena};
    for (; *form; form++) {
        if (*form != '@') {
            buf_char(&text, *form);
            continue;
        }
        const char *end = strchr(form, ']');
        const Str choices = {form + 3, (size_t)(end - form - 3)};
        unsigned count = 1;
        for (size_t i = 0; i < choices.length; i++) {
            count += choices.data[i] == '|';
        }
        unsigned wanted = knobs[form[1] >= 'a' ? form[1] - 'a' : 26 + form[1] - 'A'] % count;
        for (size_t i = 0; i < choices.length; i++) {
            buf_repeat(&text, choices.data[i], wanted == 0 && choices.data[i] != '|');
            wanted -= choices.data[i] == '|';
        }
        form = end;
    }
    return buf_str(&text);
}

static TextFiles repository(Arena *arena, const unsigned *knobs, const TextFiles *base) {
    TextFiles files = {0};
    for (size_t i = 0; i < COUNT_OF(FILES); i++) {
        add_text_file(arena, &files, render(arena, FILES[i][0], knobs).data,
                      render(arena, FILES[i][1], knobs));
        files.items[i].moved_from =
            base && !str_equal(base->items[i].path, files.items[i].path) ? base->items[i].path : STR_NONE;
    }
    return files;
}

static void turn_knobs(Dice *dice, unsigned *knobs, unsigned count) {
    for (; count > 0; count--) {
        knobs[roll(dice, KNOBS)] += 1 + roll(dice, 3);
    }
}

static const char *violations_of(Arena *arena, Model *model, Coverage coverage, size_t *checked) {
    const Validation *validation = validate(model, coverage);
    Buf text = {.arena = arena};
    assert_non_null(validation);
    VEC_EACH (violation, &validation->violations) {
        buf_format(&text, "%s %s#%u %d\n", (*violation)->rule->id.data,
                   (*violation)->entity->file->source->path.data, (*violation)->entity->index,
                   (*violation)->is_error);
    }
    *checked += validation->instances_checked;
    return buf_str(&text).data;
}

static bool fix_leaves_nothing(Arena *arena, const TextFiles *base, const TextFiles *head) {
    Error error = {0};
    const Result *result = workbench_check(arena, base, head, STRATEGY_MINIMAL, &error);
    assert_string_equal(error.message, "");
    if (result->verdict != VERDICT_ADJUSTABLE) {
        assert_int_equal(result->patch.count, 0);
        return false;
    }
    const TextFiles fixed = workbench_patched(arena, head, result);
    const Result *again = workbench_check(arena, base, &fixed, STRATEGY_MINIMAL, &error);
    assert_int_equal(again->verdict, VERDICT_CONSISTENT);
    assert_int_equal(again->patch.count, 0);
    return true;
}

static void partial_validation_agrees_with_full_validation(void **state) {
    (void)state;
    size_t checked[2] = {0};
    size_t broken = 0;
    size_t fixed = 0;
    const uint64_t seeds = seed_count(SEEDS);
    for (uint64_t seed = 1; seed <= seeds; seed++) {
        Arena arena = {0};
        Dice dice = {seed};
        Error error = {0};
        unsigned knobs[KNOBS] = {0};
        turn_knobs(&dice, knobs, roll(&dice, 6));
        const TextFiles base = repository(&arena, knobs, NULL);
        turn_knobs(&dice, knobs, 1 + roll(&dice, 3));
        const TextFiles head = repository(&arena, knobs, &base);
        Model *model = workbench_model(&arena, &base, &head, &error);
        assert_string_equal(error.message, "");
        const char *partial = violations_of(&arena, model, COVER_BUNDLE, &checked[0]);
        const char *full = violations_of(&arena, model, COVER_EVERYTHING, &checked[1]);
        if (strcmp(partial, full) != 0) {
            fail_msg("seed %d: partial validation finds\n%sand full validation finds\n%s", (int)seed, partial,
                     full);
        }
        broken += *full != '\0';
        fixed += seed % 3 == 0 && fix_leaves_nothing(&arena, &base, &head);
        arena_free(&arena);
    }
    assert_true(broken > seeds / 4 && fixed > seeds / 30);
    assert_true(checked[0] < checked[1] / 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(partial_validation_agrees_with_full_validation)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
