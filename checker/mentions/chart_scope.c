#include "mentions/chart_scope.h"

#include "links/helm/charts.h"

static bool installs(Chart *outer, const Chart *inner) {
    const Charts parents = chart_with_parents(outer);
    VEC_EACH (parent, &parents) {
        const Charts installed = chart_with_likely_subcharts(*parent);
        VEC_EACH (chart, &installed) {
            if (*chart == inner) {
                return true;
            }
        }
    }
    return false;
}

static const ChartLayout *first_layout(const RuleSet *rules) {
    VEC_EACH (rule, &rules->rules) {
        if ((*rule)->link && (*rule)->link->chart) {
            return (*rule)->link->chart->layout;
        }
    }
    return NULL;
}

bool lie_in_unrelated_charts(Linker *linker, const ModelFile *left, const ModelFile *right) {
    const ChartLayout *layout = first_layout(linker->model->rules);
    Chart *first = layout ? chart_around(linker, layout, file_entity(left), HEAD) : NULL;
    Chart *second = first ? chart_around(linker, layout, file_entity(right), HEAD) : NULL;
    return second && first != second && !installs(first, second) && !installs(second, first);
}
