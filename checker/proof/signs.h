/* What the five rules of proof have found about one broken rule. Only weigh.h says what they add up to. */
#ifndef KNOCKON_PROOF_SIGNS_H
#define KNOCKON_PROOF_SIGNS_H

#include <stdbool.h>
#include <stdint.h>

/* A set of those below. The empty set leaves no doubt. */
typedef uint32_t Signs;

enum {
    /* Same thing. */
    SIGN_GUESSED = 1U << 0U,   /* its intent is a guess */
    SIGN_SPLIT = 1U << 1U,     /* no one thing takes the target's place, so there is no repair to guess at */
    SIGN_SUGGESTED = 1U << 2U, /* a definition may have been meant: "did you mean" */

    /* Same link. */
    SIGN_UNSTATED = 1U << 3U,      /* only equal text ties the two ends */
    SIGN_UNKNOWN_START = 1U << 4U, /* the path may start elsewhere, or lie in another repository */

    /* In view. */
    SIGN_MAY_DANGLE = 1U << 5U,          /* it is known to need no target in this repository */
    SIGN_UNREAD_LAYER = 1U << 6U,        /* a remote base or a patch may alter it, or bring its target */
    SIGN_SPELLED = 1U << 7U,             /* text that no rule reads spells the missing name */
    SIGN_PERHAPS_PROVIDED = 1U << 8U,    /* a chart or an operator may make its target */
    SIGN_CLOSED_LOOKUP = 1U << 9U,       /* all that it could name is here */
    SIGN_SLIP = 1U << 10U,               /* it misspells an unused definition beside it */
    SIGN_NEIGHBOURS_RESOLVE = 1U << 11U, /* the references like it all have their targets here */
    SIGN_UNUSED_BESIDE = 1U << 12U,      /* it came with a definition of another name that nothing uses */

    /* Near. */
    SIGN_APART = 1U << 13U,      /* the two ends may not be deployed together */
    SIGN_UNDEPLOYED = 1U << 14U, /* nothing deploys its file */
};

static inline bool signs_have(Signs signs, Signs any) {
    return (signs & any) != 0;
}

static inline Signs sign_if(bool is_seen, Signs sign) {
    return is_seen ? sign : 0;
}

#endif
