#include "proof/weigh.h"

/* With one of these, it is not proved that the two ends belong together. */
static const Signs DOUBTS_ABOUT_LINK = SIGN_UNSTATED | SIGN_UNKNOWN_START | SIGN_APART | SIGN_UNREAD_LAYER;
/* With one of these, a missing target may come from somewhere else, or not be needed. */
static const Signs OUT_OF_VIEW = SIGN_UNREAD_LAYER | SIGN_SPELLED | SIGN_PERHAPS_PROVIDED | SIGN_UNDEPLOYED;

static Gravity lesser(Gravity left, Gravity right) {
    return left < right ? left : right;
}

static Gravity gravity_of_missing_target(const Breach *breach) {
    const Signs signs = breach->signs;
    // A reference that may dangle still wants to hear that its target may have a new name.
    const bool has_guess = breach->has_repair && signs_have(signs, SIGN_GUESSED | SIGN_SUGGESTED);
    const Gravity least = has_guess ? GRAVITY_WARNING : GRAVITY_NONE;
    if (signs_have(signs, SIGN_MAY_DANGLE)) {
        return least;
    }
    Gravity gravity = signs_have(signs, SIGN_CLOSED_LOOKUP | SIGN_SLIP) ? GRAVITY_ERROR : breach->if_missing;
    if (gravity == GRAVITY_NONE && signs_have(signs, SIGN_NEIGHBOURS_RESOLVE | SIGN_UNUSED_BESIDE)) {
        gravity = GRAVITY_WARNING;
    }
    if (signs_have(signs, OUT_OF_VIEW)) {
        // Nothing was lost, nothing looks wrong, and a likely source is in sight.
        gravity =
            breach->is_new && gravity != GRAVITY_ERROR ? GRAVITY_NONE : lesser(gravity, GRAVITY_WARNING);
    }
    return gravity == GRAVITY_NONE ? least : gravity;
}

static Gravity gravity_of(const Breach *breach) {
    const Gravity gravity = breach->is_missing ? gravity_of_missing_target(breach) : GRAVITY_ERROR;
    const Gravity proved = signs_have(breach->signs, DOUBTS_ABOUT_LINK) ? GRAVITY_WARNING : GRAVITY_ERROR;
    return lesser(gravity, lesser(proved, breach->most));
}

static Remedy remedy_of(const Breach *breach, Gravity gravity) {
    if (gravity == GRAVITY_NONE || !breach->has_repair || signs_have(breach->signs, SIGN_SPLIT)) {
        return REMEDY_NONE;
    }
    if (signs_have(breach->signs, SIGN_GUESSED | SIGN_SUGGESTED | DOUBTS_ABOUT_LINK)) {
        return REMEDY_GUESS;
    }
    return gravity == GRAVITY_ERROR ? REMEDY_EDIT : REMEDY_NONE;
}

Ruling weigh(const Breach *breach, bool accepts_guesses) {
    const Gravity gravity = gravity_of(breach);
    const Remedy remedy = remedy_of(breach, gravity);
    return remedy == REMEDY_GUESS && accepts_guesses ? (Ruling){GRAVITY_ERROR, REMEDY_EDIT}
                                                     : (Ruling){gravity, remedy};
}
