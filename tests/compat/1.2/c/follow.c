/* Follows a model from its first demonstration's start to its goal, and prints every setpoint as CSV.
 *
 *     build/native.sh lib
 *     cc examples/c/follow.c -Ilib -Llib -lstablegp -o follow
 *     LD_LIBRARY_PATH=lib ./follow model.json "--rate 1000 --max-speed 80"
 */
#include <stdio.h>

#include "stablegp.h"

static void print_name(const char *name)
{
    printf(",\"");
    for (; *name; name++)
        printf(*name == '"' ? "\"%c" : "%c", *name);
    printf("\"");
}

static void print_header(const stablegp *run)
{
    printf("t");
    for (int i = 0; i < run->dimension; i++)
        print_name(run->columns[i]);
    printf(",progress,done");
    for (int i = 0; i < run->carried_count; i++)
        print_name(run->columns[run->dimension + i]);
    printf("\n");
}

static void print_row(const stablegp *run, double time)
{
    printf("%.15g", time);
    for (int i = 0; i < run->dimension; i++)
        printf(",%.17g", run->setpoint[i]);
    printf(",%.17g,%d", run->progress, run->status == STABLEGP_DONE);
    for (int i = 0; i < run->carried_count; i++)
        printf(",%.17g", run->carried[i]);
    printf("\n");
}

/* Returns NULL at the goal, and otherwise what went wrong. */
static const char *follow(stablegp *run)
{
    /* This robot is exactly where it was last told to be. A real one is measured. */
    const double *measured = run->first_start;
    fputs(run->notes, stderr);
    if (stablegp_start(run, measured, run->dimension) != STABLEGP_OK)
        return stablegp_message();

    print_header(run);
    for (long tick = 1; run->status != STABLEGP_DONE; tick++) {
        if (run->status == STABLEGP_BLOCKED)
            return stablegp_reason(run);
        if (stablegp_tick(run, measured, run->dimension) != STABLEGP_OK)
            return stablegp_message();
        measured = run->setpoint;
        print_row(run, tick / run->rate);
    }
    return NULL;
}

int main(int argc, char **argv)
{
    if (argc != 2 && argc != 3) {
        fprintf(stderr, "usage: %s MODEL [\"--rate HZ LIMITS PLACEMENT\"]\n", argv[0]);
        return 2;
    }

    stablegp *run;
    int code = stablegp_open(argv[1], argc == 3 ? argv[2] : "--rate 100", &run);
    const char *fault = code == STABLEGP_OK ? follow(run) : stablegp_message();
    fprintf(stderr, "%s\n", fault ? fault : "Reached the goal.");
    stablegp_close(run);
    return fault ? 1 : 0;
}
