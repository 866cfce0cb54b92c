#include "query/application.h"

#include "links/helm/charts.h"
#include "links/units.h"
#include "support/path.h"

Str thing_application(Snapshot *snapshot, const Thing *thing) {
    if (thing->sort == THING_FOLDER) {
        return path_folder(thing->path);
    }
    const ChartLayout *layout = snapshot_chart_layout(snapshot);
    const Chart *chart =
        layout ? chart_around(snapshot->linker, layout, file_entity(thing->file), BASE) : NULL;
    if (chart) {
        return chart->folder;
    }
    Str innermost = STR_NONE;
    VEC_EACH (inclusion, file_inclusions(snapshot->linker, thing->file, BASE)) {
        const Str folder = entity_folder((*inclusion)->layer);
        if (path_lies_in(thing->path, folder) && folder.length > innermost.length) {
            innermost = folder;
        }
    }
    return innermost.data ? innermost : path_folder(thing->path);
}

bool thing_owner(Snapshot *snapshot, const Thing *thing, Thing *owner) {
    for (const Entity *entity = thing->field.entity; entity && entity->parent; entity = entity->parent) {
        VEC_EACH (spec, &snapshot->model->rules->things) {
            const Field name = {entity, spec->name};
            if (spec->type == entity->type && !spec->is_minor && !spec->is_dotted &&
                field_thing_spec(snapshot, name) == spec) {
                *owner = thing_of_field(snapshot, name);
                return thing_compare(owner, thing) != 0;
            }
        }
    }
    return false;
}
