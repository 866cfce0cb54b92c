#include "cli/dialogue.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <termios.h>
#include <unistd.h>

#include "reporters/parts/excerpt.h"
#include "reporters/parts/wording.h"

static const char HELP[] = "y - make this edit\n"
                           "n - leave it\n"
                           "a - make it, and the later ones in this file\n"
                           "d - leave it, and the later ones in this file\n"
                           "q - leave it and all later ones; what was accepted is written\n"
                           "Ctrl-C - stop, and write nothing\n";

typedef struct Dialogue {
    Arena *arena;
    bool has_color;
    struct termios usual;
    Map by_file; /* the 'a' or 'd' that was given for it */
    bool has_quit;
} Dialogue;

bool dialogue_is_possible(Run *run) {
    return !run->options->is_interactive || (isatty(STDIN_FILENO) && isatty(STDERR_FILENO)) ||
           FAIL(run->error, "-i needs a terminal; without one, --guess and --mentions accept them all");
}

static void print_in(const Dialogue *dialogue, const char *color, Str text) {
    (void)fprintf(stderr, dialogue->has_color ? "\033[%sm%.*s\033[0m" : "%.0s%.*s", color, STR_ARG(text));
}

static void print_lines(const Dialogue *dialogue, const Question *question) {
    for (size_t i = 0; i < question->lines.count; i++) {
        const bool is_own = i == question->own_line;
        const Location *line = is_own ? &question->change->location : &question->lines.items[i];
        const Excerpt excerpt = excerpt_of(dialogue->arena, line);
        print_in(dialogue, "1;34", str_format(dialogue->arena, "%5u | ", question->lines.items[i].line));
        (void)fprintf(stderr, "%.*s\n", STR_ARG(excerpt.text));
        if (is_own) {
            Buf carets = {.arena = dialogue->arena};
            buf_repeat(&carets, ' ', excerpt.indent);
            buf_repeat(&carets, '^', excerpt.carets);
            print_in(dialogue, "1;34", STR("      | "));
            print_in(dialogue, "1;33", buf_str(&carets));
            (void)fputc('\n', stderr);
        }
    }
}

static void print_question(const Dialogue *dialogue, const Question *question) {
    const Wording wording = {.arena = dialogue->arena};
    print_in(dialogue, "1",
             str_format(dialogue->arena, "%s at %.*s", question->guess ? "Guess" : "Mention",
                        STR_ARG(wording_position(&wording, &question->change->location))));
    (void)fputc('\n', stderr);
    print_lines(dialogue, question);
    if (question->guess) {
        (void)fprintf(stderr, "%.*s ", STR_ARG(wording_condition(&wording, question->guess)));
    }
    (void)fprintf(stderr, "%.*s\n", STR_ARG(wording_edit(&wording, question->change)));
}

/* 0 when the input ends, or on Ctrl-C or Ctrl-D. Enter is passed over, for those who press it after a key. */
static char read_key(const Dialogue *dialogue) {
    unsigned char key = '\n';
    while (key == '\n' || key == '\r') {
        const ssize_t count = read(STDIN_FILENO, &key, 1);
        if (count == 0 || (count < 0 && errno != EINTR)) {
            return 0;
        }
    }
    const bool stops = key == dialogue->usual.c_cc[VINTR] || key == dialogue->usual.c_cc[VEOF];
    return (char)(stops ? 0 : tolower(key));
}

static char prompt(const Dialogue *dialogue, size_t number, size_t count) {
    for (;;) {
        print_in(dialogue, "1;34",
                 str_format(dialogue->arena, "(%zu/%zu) Make this edit [y,n,a,d,q,?]? ", number, count));
        const char key = read_key(dialogue);
        (void)fprintf(stderr, "%c\n", isalpha((unsigned char)key) ? key : ' ');
        if (!key || strchr("ynadq", key)) {
            (void)fputc('\n', stderr);
            return key;
        }
        (void)fputs(HELP, stderr);
    }
}

static bool ask_each(Dialogue *dialogue, const Questions *questions) {
    for (size_t i = 0; i < questions->count && !dialogue->has_quit; i++) {
        Question *question = &questions->items[i];
        char *for_file =
            MAP_ENSURE(dialogue->arena, &dialogue->by_file, question->change->location.file, char);
        char key = *for_file;
        if (!key) {
            print_question(dialogue, question);
            key = prompt(dialogue, i + 1, questions->count);
        }
        if (!key) {
            return false;
        }
        if (key == 'a' || key == 'd') {
            *for_file = key;
        }
        question->is_accepted = key == 'y' || key == 'a';
        dialogue->has_quit = key == 'q';
    }
    return true;
}

/* Ctrl-C arrives as a key, so that the terminal is set back before the run ends. */
static bool ask(void *context, const Questions *questions, Error *error) {
    Run *run = context;
    Dialogue dialogue = {.arena = run->arena, .has_color = wants_color(run->options->color, STDERR_FILENO)};
    progress_stop(&run->progress);
    if (tcgetattr(STDIN_FILENO, &dialogue.usual) != 0) {
        return FAIL(error, "cannot use the terminal: %s", strerror(errno));
    }
    struct termios keys = dialogue.usual;
    keys.c_lflag &= ~(tcflag_t)(ICANON | ECHO | ISIG);
    keys.c_cc[VMIN] = 1;
    keys.c_cc[VTIME] = 0;
    tcsetattr(STDIN_FILENO, TCSANOW, &keys);
    const bool is_answered = ask_each(&dialogue, questions);
    tcsetattr(STDIN_FILENO, TCSANOW, &dialogue.usual);
    return is_answered || FAIL(error, "stopped; no file was changed");
}

Reviewer dialogue_reviewer(Run *run) {
    return (Reviewer){ask, run};
}
