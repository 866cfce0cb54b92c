/* `rename`. */
#include "commands/application.h"
#include "commands/commands.h"
#include "commands/names.h"
#include "commands/values.h"

/* `database.server` and `server` both rename the last key of `database.host`. Absent after a refusal. */
static Str own_part(Proposal *proposal, const Thing *thing, Str name) {
    const Str outer = name_prefix(thing);
    const Str own = str_starts(name, outer) ? str_skip(name, outer.length) : name;
    if (thing->spec && thing->spec->is_dotted && str_contains(own, STR(".")) &&
        !str_contains(thing->text, STR("."))) {
        proposal_refuse(proposal, "only the last key of %s can be renamed; rename the others one at a time",
                        thing_title(proposal, thing));
        return STR_NONE;
    }
    return own;
}

static bool add_new_name(Proposal *proposal, const Thing *thing, Str name, NewTexts *texts) {
    const Str text = own_part(proposal, thing, name);
    if (text.data && str_equal(text, thing->text)) {
        return proposal_refuse(proposal, "it has that name already");
    }
    if (!text.data || !name_is_available(proposal, thing, text)) {
        return false;
    }
    seek_name(proposal, thing, str_concat(proposal->arena, name_prefix(thing), text));
    VEC_PUSH(proposal->arena, texts, (NewText){*thing, text, is_written_as_string(thing)});
    return true;
}

FinishedChange *command_rename_each(const CommandContext *context, const Things *things, Str name) {
    Proposal proposal = proposal_new(context->snapshot);
    NewTexts texts = {0};
    bool is_possible = true;
    VEC_EACH (thing, things) {
        is_possible = is_possible && add_new_name(&proposal, thing, name, &texts);
    }
    if (is_possible) {
        proposal_new_texts(&proposal, &texts, INTENT_RENAMED, ALIASES_NOT_OTHER);
    }
    const Str request =
        str_format(proposal.arena, "rename %s to \"%s\"", thing_title(&proposal, things->items),
                   proposal_printable(&proposal, name));
    return proposal_finish(context, &proposal, request, NULL);
}

FinishedChange *command_rename(const CommandContext *context, const Thing *thing, Str name) {
    if (thing->sort == THING_FILE) {
        return command_move(context, &(DiskMove){thing->path, name}, 1);
    }
    Proposal proposal = proposal_new(context->snapshot);
    if (thing->sort != THING_FOLDER) {
        const Things things = thing_with_twins(&proposal, thing);
        return command_rename_each(context, &things, name);
    }
    proposal_application_rename(&proposal, thing->path, name);
    const Str request = str_format(proposal.arena, "rename %s to %s", thing_title(&proposal, thing),
                                   proposal_printable(&proposal, name));
    return proposal_finish(context, &proposal, request, NULL);
}
