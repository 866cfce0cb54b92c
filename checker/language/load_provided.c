#include "language/load_provided.h"

static void check_placeholders(Loader *loader, const Spot *names, const Provision *provision) {
    VEC_EACH (name, &provision->names) {
        Str rest = *name;
        for (Str piece; str_next(&rest, '<', &piece) && str_next(&rest, '>', &piece);) {
            if (provision->by) {
                loader_string_attribute(loader, provision->by, names, piece);
            } else {
                loader_fail(loader, names->written, "<%.*s> needs a 'by' whose attribute it is",
                            STR_ARG(piece));
            }
        }
    }
}

static Provision read_row(Loader *loader, const Spot *row) {
    loader_check_keys(loader, row, "names by when place agree sure new-only");
    const Spot *names = loader_require(loader, row, "names");
    const Spot *by = loader_get(loader, row, "by");
    const Spot *agree = loader_get(loader, row, "agree");
    Provision provision = {
        .names = loader_texts(loader, names),
        .by = by ? loader_type(loader, by) : NULL,
        .place = (ProviderPlace)loader_choice(loader, loader_get(loader, row, "place"),
                                              "other near around any", PROVIDER_OTHER),
        .agree = loader_texts(loader, agree),
        .is_sure = loader_flag(loader, loader_get(loader, row, "sure"), true),
        .is_for_new_only = loader_flag(loader, loader_get(loader, row, "new-only"), false),
    };
    if (provision.by) {
        provision.when =
            loader_formula(loader, loader_get(loader, row, "when"), provision.by, FORMULA_CONDITION);
        VEC_EACH (name, &provision.agree) {
            loader_string_attribute(loader, provision.by, agree, *name);
        }
    } else if (loader_get(loader, row, "when") || loader_get(loader, row, "place") || agree) {
        loader_require(loader, row, "by");
    }
    check_placeholders(loader, names, &provision);
    return provision;
}

void load_provided(Loader *loader) {
    const SpotList rows = loader_items(loader, loader_get(loader, &loader->file->root, "provided"));
    VEC_EACH (row, &rows) {
        Provision provision = row->node->kind == NODE_MAPPING
                                  ? read_row(loader, row)
                                  : (Provision){.names = loader_texts(loader, row), .is_sure = true};
        provision.is_built_in = loader->file->pack.length > 0;
        VEC_PUSH(loader->arena, &loader->rules->provided, provision);
    }
}
