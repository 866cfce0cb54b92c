/* Why a key that lost its default may have a value all the same, or was meant to have none. */
#ifndef KNOCKON_LINKS_HELM_GIVEN_H
#define KNOCKON_LINKS_HELM_GIVEN_H

#include "links/helm/value_paths.h"

typedef enum Given { GIVEN_BY_NONE, GIVEN_BY_SOME, GIVEN_BY_ALL } Given;

/* Which of the ways to install the chart give the key `name` below a path of the head a value. A subchart
 * that is not here may give any. */
Given value_path_given(ValuePath *parent, Str name);

/* Whether the defaults now show the key only in a comment, or leave its parent empty. */
bool value_path_is_left_open(ValuePath *parent, Str name);

/* Whether it lies in the section that a chart shares with its subcharts. */
bool value_path_is_global(ValuePath *path);

/* Whether the values that hold the key give it a value, and do not just describe or name it. */
bool key_sets_value(const ChartLayout *layout, const Entity *key);

#endif
