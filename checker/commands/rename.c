/* `rename`. */
#include "commands/application.h"
#include "commands/commands.h"
#include "commands/names.h"
#include "commands/values.h"

/* `database.server` and `server` both rename the last key of `database.host`. Absent after a refusal. */
static Str own_part(Proposal *proposal, const Thing *thing, Str name) {
    const Str outer = str_slice(thing->name, 0, thing->name.length - thing->text.length);
    const Str own = str_starts(name, outer) ? str_skip(name, outer.length) : name;
    if (thing->spec && thing->spec->is_dotted && str_contains(own, STR(".")) &&
        !str_contains(thing->text, STR("."))) {
        proposal_refuse(proposal, "only the last key of %s can be renamed; rename the others one at a time",
                        thing_title(proposal, thing));
        return STR_NONE;
    }
    return own;
}

static void proposal_rename(Proposal *proposal, const Thing *thing, Str name) {
    NewText new = {*thing, own_part(proposal, thing, name), is_written_as_string(thing)};
    if (!new.text.data) {
        return;
    }
    if (str_equal(new.text, thing->text)) {
        proposal_refuse(proposal, "it has that name already");
    } else if (name_is_available(proposal, thing, new.text)) {
        proposal_seek(proposal, thing->path, thing->name,
                      str_concat(proposal->arena,
                                 str_slice(thing->name, 0, thing->name.length - thing->text.length),
                                 new.text));
        proposal_new_texts(proposal, &(NewTexts){&new, 1, 1}, INTENT_RENAMED, ALIASES_NOT_OTHER);
    }
}

FinishedChange *command_rename(const CommandContext *context, const Thing *thing, Str name) {
    if (thing->sort == THING_FILE) {
        return command_move(context, &(DiskMove){thing->path, name}, 1);
    }
    Proposal proposal = proposal_new(context->snapshot);
    const char *title = thing_title(&proposal, thing);
    if (thing->sort == THING_FOLDER) {
        proposal_application_rename(&proposal, thing->path, name);
    } else {
        proposal_rename(&proposal, thing, name);
    }
    const char *quote = thing->sort == THING_FOLDER ? "" : "\"";
    return proposal_finish(context, &proposal,
                           str_format(proposal.arena, "rename %s to %s%s%s", title, quote,
                                      proposal_printable(&proposal, name), quote),
                           NULL);
}
