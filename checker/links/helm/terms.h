/* The keys and words of a templated value, whatever functions and named templates put it together. */
#ifndef KNOCKON_LINKS_HELM_TERMS_H
#define KNOCKON_LINKS_HELM_TERMS_H

#include "links/helm/charts.h"

/* Whether two values read the same keys and hold the same words, so that they may well render alike:
 *     {{ .Release.Name }}-jobs
 *     {{ printf "%s-jobs" .Release.Name | trunc 63 }} */
bool have_same_terms(Chart *chart, Str left, Str right);

typedef enum Choice {
    CHOICE_NONE,
    CHOICE_PERHAPS, /* the part only reads keys, which the whole may put to another use */
    CHOICE_SURE,
} Choice;

/* Whether `whole` chooses between `part` and something else, as between a chart's own Secret and the user's:
 *     {{ .Values.existingSecret | default (include "pond.secret" .) }}
 *     {{ include "pond.secret" . }} */
Choice choice_among(Chart *chart, Str whole, Str part);

#endif
