/* The yardstick: reads the NUL-separated files named on standard input and takes libyaml's events, on one
 * thread. */
#include <stdio.h>
#include <stdlib.h>
#include <yaml.h>

static long count_events(FILE *file) {
    yaml_parser_t parser;
    yaml_parser_initialize(&parser);
    yaml_parser_set_input_file(&parser, file);
    long count = 0;
    yaml_event_t event;
    for (int ended = 0; !ended && yaml_parser_parse(&parser, &event); count++) {
        ended = event.type == YAML_STREAM_END_EVENT;
        yaml_event_delete(&event);
    }
    yaml_parser_delete(&parser);
    return count;
}

int main(void) {
    char *name = NULL;
    size_t size = 0;
    long count = 0;
    while (getdelim(&name, &size, '\0', stdin) > 0) {
        FILE *file = fopen(name, "rb");
        if (!file) {
            perror(name);
            free(name);
            return 1;
        }
        count += count_events(file);
        (void)fclose(file);
    }
    free(name);
    printf("%ld events\n", count);
    return 0;
}
