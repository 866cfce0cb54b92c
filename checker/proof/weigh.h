/* The one place that turns signs into an error, a warning, an edit or a guess. */
#ifndef KNOCKON_PROOF_WEIGH_H
#define KNOCKON_PROOF_WEIGH_H

#include "proof/signs.h"

static inline bool identity_is_sure(Signs signs) {
    return !signs_have(signs, SIGN_GUESSED);
}

typedef enum Gravity { GRAVITY_NONE, GRAVITY_WARNING, GRAVITY_ERROR } Gravity;
typedef enum Remedy { REMEDY_NONE, REMEDY_GUESS, REMEDY_EDIT } Remedy;

/* Something that does not hold after the change. */
typedef struct Breach {
    Signs signs;
    Gravity if_missing; /* what its rule gives when the target is not there */
    Gravity most;       /* what the rule's severity allows */
    bool is_missing;    /* there is no target that it surely follows */
    bool is_new;        /* it had no target to lose */
    bool has_repair;
} Breach;

typedef struct Ruling {
    Gravity gravity;
    Remedy remedy;
} Ruling;

/* With `accepts_guesses`, what would be a guess is an error with an edit. */
Ruling weigh(const Breach *breach, bool accepts_guesses);

#endif
