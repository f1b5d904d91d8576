/* Times the native library on a model, with an obedient robot. Each figure includes one reading of the clock.
 * usage: latency MODEL "OPTIONS" */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "stablegp.h"

enum { TICKS = 1000000, MOVES = 1000 };
static double times[TICKS];

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return 1e6 * (double)time.tv_sec + 1e-3 * (double)time.tv_nsec;
}

static int ascending(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void summarise(const char *name, int count)
{
    qsort(times, count, sizeof *times, ascending);
    printf("%s, %d times: median %.2f µs, 99.99th percentile %.1f µs, worst %.1f µs\n", name, count, times[count / 2],
           times[count - 1 - count / 10000], times[count - 1]);
}

static void require(int code)
{
    if (code != STABLEGP_OK) {
        fprintf(stderr, "%s\n", stablegp_message());
        exit(1);
    }
}

int main(int argc, char **argv)
{
    stablegp *run;
    double began = now();
    require(stablegp_open(argv[1], argc > 2 ? argv[2] : NULL, &run));
    printf("open: %.1f ms\n", (now() - began) / 1000);
    for (int i = 0; i < TICKS; i++) {
        if (i == 0 || run->status == STABLEGP_DONE)
            require(stablegp_start(run, run->first_start, run->dimension));
        began = now();
        require(stablegp_tick(run, run->setpoint, run->dimension));
        times[i] = now() - began;
    }
    summarise("tick", TICKS);
    for (int i = 0; i < MOVES; i++) {
        began = now();
        require(stablegp_move_goal(run, run->goal, run->dimension));
        times[i] = now() - began;
    }
    summarise("move_goal", MOVES);
    stablegp_close(run);
    return 0;
}
