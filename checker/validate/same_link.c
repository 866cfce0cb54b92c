#include "validate/same_link.h"

#include "links/paths.h"
#include "validate/neighbours.h"

/* A source is known to be this repository by its paths: most lead somewhere here, and no other source has
 * more that do. Otherwise a folder of the same name may be a coincidence: source: {repoURL:
 * https://vendor.example/operator, path: deploy} */
static bool source_is_this_repository(Validation *validation, const Instance *instance) {
    const Link *link = instance->rule->link;
    if (!link->per.count || instance->binding->state == BINDING_NEW) {
        return true;
    }
    const Tally own = tally_of_sort(validation, instance);
    return own.dangling <= own.resolved &&
           (own.resolved != 1 || tally_of_link(validation, link).resolved == 1);
}

Signs same_link_signs(Validation *validation, const Instance *instance) {
    const Link *link = instance->rule->link;
    View view = instance_view(validation, instance);
    const bool knows_start =
        !link->path.attribute || (path_link_start_is_known(validation->linker, link, instance->entity) &&
                                  source_is_this_repository(validation, instance));
    return sign_if(link->thin && view_test(&view, link->rule, link->thin, instance->entity), SIGN_UNSTATED) |
           sign_if(!knows_start, SIGN_UNKNOWN_START);
}
