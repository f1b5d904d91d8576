/* Checks what stablegp.h promises: errors as codes, no allocation in a tick, and independent runs.
 * usage: boundary POSE_MODEL LINE_MODEL BAD_FILE...   The first model is that of examples/arm/record.py. */
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "stablegp.h"

#define LIMITS "--rate 1000 --max-speed 1.7 --max-acceleration 13 --max-jerk 6500 --max-turn-jerk 12500 "
enum { POSE = 7 };

long long stablegp_internal_allocated(void);

static const char *model;
static int checks, failures;

static void expect(int holds, const char *what, int line)
{
    checks++;
    if (!holds) {
        failures++;
        printf("line %d: %s (the latest message is \"%.200s\")\n", line, what, stablegp_message());
    }
}

#define EXPECT(condition) expect(condition, #condition, __LINE__)
#define OK(call) EXPECT((call) == STABLEGP_OK)
#define REFUSED(call, code, words) EXPECT((call) == STABLEGP_##code && strstr(stablegp_message(), words))

/* Counts the C heap's use as well, by standing in front of glibc's allocator. */
static _Thread_local long mallocs;
#ifdef __GLIBC__
void *__libc_malloc(size_t size), *__libc_calloc(size_t count, size_t size);
void *malloc(size_t size)
{
    mallocs++;
    return __libc_malloc(size);
}

void *calloc(size_t count, size_t size)
{
    mallocs++;
    return __libc_calloc(count, size);
}
#endif

static stablegp *started(const char *options)
{
    stablegp *run;
    if (stablegp_open(model, options, &run) || stablegp_start(run, run->first_start, POSE)) {
        printf("%s: %s\n", options, stablegp_message());
        exit(1);
    }
    return run;
}

/* Runs an obedient robot until it has rested at the goal for ten ticks. Returns a checksum of its setpoints. */
static double finish(stablegp *run)
{
    double sum = 0;
    for (int tick = 1, rest = 0; rest < 10; tick++, rest += run->status == STABLEGP_DONE) {
        if (tick > 100000 || stablegp_tick(run, run->setpoint, POSE))
            return NAN;
        for (int i = 0; i < POSE; i++)
            sum += tick * run->setpoint[i];
    }
    return sum;
}

static void opening(int count, char **bad_files)
{
    static const char *const options[][2] = {
        {"--rate 0", "--rate"},
        {"--rate nan", "--rate"},
        {"--rate", "--rate"},
        {"--rate 1 --rate 2", "--rate"},
        {"--help", "unknown option '--help'"},
        {"@file", "unknown option '@file'"},
        {"--max-speed 1", "need --rate"},
        {"--rate 100 --max-speed -1", "--max-speed"},
        {"--rate 100 --max-jerk 1,2", "one number or 3"},
        {"--rate 100 --bounds 0:1", "3 ranges"},
        {"--rate 100 --bounds :,:,0.3:", "outside the bounds"},
        {"--goal 1,2", "the goal"},
        {"--avoid 0.34,0.24,0.22:0.1", "inside obstacle 1"},
        {"--via 0,0,0@2", "--via"},
        {"--goal \xff\xfe", "--goal"},
    };
    stablegp unused, *run = &unused;
    EXPECT(strcmp(stablegp_message(), "") == 0);
    stablegp_close(NULL);
    REFUSED(stablegp_open(model, "", NULL), BAD_CALL, "'run'");
    REFUSED(stablegp_open(NULL, "", &run), BAD_CALL, "'path'");
    EXPECT(run == NULL);
    REFUSED(stablegp_open("", "", &run), BAD_FILE, "empty");
    for (int i = 0; i < count; i++)
        REFUSED(stablegp_open(bad_files[i], "", &run), BAD_FILE, bad_files[i]);
    for (size_t i = 0; i < sizeof options / sizeof *options; i++)
        REFUSED(stablegp_open(model, options[i][0], &run), BAD_VALUE, options[i][1]);
    EXPECT(run == NULL);

    char long_word[5001] = "";
    while (strlen(long_word) < 5000)
        strcat(long_word, "é");
    REFUSED(stablegp_open(model, long_word, &run), BAD_VALUE, "unknown option");
    EXPECT(strcmp(strchr(stablegp_message(), 0) - 2, "é") == 0);
}

static void fields(void)
{
    stablegp *run;
    OK(stablegp_open(model, NULL, &run));
    REFUSED(stablegp_set_speed_scale(run, 1), BAD_CALL, "--rate");
    EXPECT(run->dimension == POSE && run->carried_count == 1 && run->orientation_count == 1 && run->has_progress);
    EXPECT(strcmp(run->columns[0], "x") == 0 && strcmp(run->columns[POSE], "gripper") == 0);
    EXPECT(memcmp(run->orientations, (int[]){3, 4, 5, 6}, 4 * sizeof(int)) == 0);
    EXPECT(run->rate == 0 && run->time_step > 0 && fabs(run->goal[1] - 0.24) < 0.003);
    REFUSED(stablegp_start(run, run->first_start, POSE), BAD_CALL, "--rate");
    REFUSED(stablegp_tick(run, run->first_start, POSE), BAD_CALL, "stablegp_start");
    stablegp_close(run);
}

static void errors_leave_the_run_alone(void)
{
    const char *options = LIMITS "--bounds :,:,0:";
    stablegp *run = started(options), *twin = started(options);
    double good[] = {0.4, 0, 0.3, 0, 1, 0, 0, 0.5}, next[POSE + 1];
    double bad[][POSE] = {{NAN, 0, 0, 0, 1, 0, 0}, {0, INFINITY, 0, 0, 1, 0, 0}, {0, 0, 0, 0, 0, 0, 0}};
    for (int tick = 0; tick < 500; tick++)
        failures += stablegp_tick(run, run->setpoint, POSE) || stablegp_tick(twin, twin->setpoint, POSE);

    int (*const calls[])(stablegp *, const double *, int) = {stablegp_start, stablegp_tick, stablegp_move_goal};
    for (int i = 0; i < 3; i++) {
        REFUSED(calls[i](NULL, good, POSE), BAD_CALL, "null");
        REFUSED(calls[i](run, NULL, POSE), BAD_CALL, "null");
        REFUSED(calls[i](run, good, -1), BAD_CALL, "-1");
        REFUSED(calls[i](run, good, 0), BAD_CALL, "but got 0");
        REFUSED(calls[i](run, good, 2147483647), BAD_CALL, "but got 2147483647");
        const char *words = i < 2 ? "NaN" : "quaternion";
        REFUSED(stablegp_start(run, bad[i], POSE), BAD_VALUE, words);
        REFUSED(stablegp_move_goal(run, bad[i], POSE), BAD_VALUE, words);
        REFUSED(stablegp_step(run, bad[i], next, POSE), BAD_VALUE, words);
    }
    REFUSED(stablegp_step(NULL, good, next, POSE), BAD_CALL, "null");
    REFUSED(stablegp_step(run, NULL, next, POSE), BAD_CALL, "null");
    REFUSED(stablegp_step(run, good, NULL, POSE), BAD_CALL, "null");
    REFUSED(stablegp_step(run, good, next, 3), BAD_CALL, "7 or 8");
    OK(stablegp_step(run, good, next, POSE + 1));
    good[2] = -1;
    REFUSED(stablegp_start(run, good, POSE), BAD_VALUE, "outside the bounds");
    REFUSED(stablegp_move_goal(run, good, 3), BAD_VALUE, "outside the bounds");
    EXPECT(finish(run) == finish(twin));

    for (int i = 0; i < 3; i++) {
        OK(stablegp_tick(run, bad[i], POSE));
        EXPECT(run->status == STABLEGP_BRAKING && memcmp(run->setpoint, twin->setpoint, sizeof *bad) == 0);
    }
    stablegp_close(run);
    stablegp_close(twin);
}

static void goals_and_restarts(void)
{
    stablegp *run = started(LIMITS), *placed = started(LIMITS "--goal 0.3,0.2,0.25");
    const double goal[] = {0.3, 0.2, 0.25};
    double first = finish(run);
    OK(stablegp_start(run, run->first_start, POSE));
    EXPECT(run->progress == 0 && run->status == STABLEGP_MOVING && finish(run) == first);

    OK(stablegp_start(run, run->first_start, POSE));
    for (int tick = 0; tick < 3000; tick++)
        failures += stablegp_tick(run, run->setpoint, POSE);
    OK(stablegp_move_goal(run, goal, 3));
    EXPECT(finish(run) != first && memcmp(run->setpoint, goal, sizeof goal) == 0);
    EXPECT(memcmp(run->goal, goal, sizeof goal) == 0);
    OK(stablegp_start(run, run->first_start, POSE));
    EXPECT(finish(run) == finish(placed));
    stablegp_close(run);
    stablegp_close(placed);
}

static void statuses_and_reasons(void)
{
    stablegp *run = started(LIMITS);
    const double goal[] = {0.3, 0.2, 0.25}, start[] = {0.5, 0.1, 0.3, 0, 1, 0, 0};
    EXPECT(*run->notes == 0 && *stablegp_reason(run) == 0 && *stablegp_reason(NULL) == 0);
    finish(run);
    OK(stablegp_move_goal(run, goal, 3));
    EXPECT(run->status == STABLEGP_MOVING);
    finish(run);
    EXPECT(memcmp(run->setpoint, goal, sizeof goal) == 0);

    OK(stablegp_start(run, start, POSE));
    for (int tick = 0; tick < 5000; tick++)
        failures += stablegp_tick(run, start, POSE);
    EXPECT(run->status == STABLEGP_WAITING && strstr(stablegp_reason(run), "the lead is"));
    stablegp_close(run);

    /* A start a little beside the first demonstration's bends that demonstration to begin there. */
    run = started(LIMITS "--keep-shape");
    double beside[POSE];
    memcpy(beside, run->first_start, sizeof beside);
    beside[0] += 0.005;
    OK(stablegp_start(run, beside, POSE));
    EXPECT(fabs(run->first_start[0] - beside[0]) < 1e-12);
    stablegp_close(run);
}

static void key_poses(void)
{
    stablegp *run = started(LIMITS);
    const double place[] = {0.55, -0.15, 0.025};
    REFUSED(stablegp_move_key(run, 3, place, 3, 0), BAD_VALUE, "the key poses are 1 at");
    REFUSED(stablegp_move_key(run, STABLEGP_KEY_NTH_GRASP(2), place, 3, 0), BAD_VALUE, "grasp2");
    REFUSED(stablegp_move_key(run, STABLEGP_KEY_NTH_RELEASE(2), place, 3, 0), BAD_VALUE, "release2");
    REFUSED(stablegp_move_key(run, 1, place, 3, NAN), BAD_VALUE, "NaN");
    REFUSED(stablegp_move_key(run, 1, NULL, 3, 0), BAD_CALL, "null");
    for (int tick = 0; tick < 20000 && run->carried[0] > 0.05; tick++) {
        if (tick == 500)
            OK(stablegp_move_key(run, STABLEGP_KEY_GRASP, place, 3, 20));
        failures += stablegp_tick(run, run->setpoint, POSE);
    }
    for (int i = 0; i < 3; i++)
        EXPECT(fabs(run->setpoint[i] - place[i]) < 1e-4);
    stablegp_close(run);
}

/* A camera that never stops neither holds the run up nor moves a grasp that is under way. Later runs take its moves. */
static void camera(void)
{
    for (int key = 1; key <= 2; key++) {
        stablegp *run = started(LIMITS);
        double place[] = {key == 1 ? 0.5 : 0.42, key == 1 ? -0.25 : 0.3, 0.025};
        int tick = 0, late = 0, codes = 0;
        for (; tick < 9000 && run->status != STABLEGP_DONE; tick++) {
            if (tick % 100 == 0) {
                place[0] += tick % 200 == 0 ? 0.001 : -0.001;
                codes |= stablegp_move_key(run, key, place, 3, 0);
                EXPECT(run->late >= late);
                late = run->late;
            }
            codes |= stablegp_tick(run, run->setpoint, POSE);
        }
        EXPECT(codes == STABLEGP_OK && run->status == STABLEGP_DONE && late);
        stablegp_close(run);
    }

    stablegp *run = started(LIMITS), *calm = started(LIMITS), *moved = started(LIMITS "--key 1=0.56,-0.25,0.025");
    while (run->setpoint[2] > 0.05)
        failures += stablegp_tick(run, run->setpoint, POSE) || stablegp_tick(calm, calm->setpoint, POSE);
    OK(stablegp_move_key(run, 1, (double[]){0.56, -0.25, 0.025}, 3, 0));
    EXPECT(run->late && finish(run) == finish(calm));
    OK(stablegp_start(run, run->first_start, POSE));
    EXPECT(!run->late && finish(run) == finish(moved));
    stablegp_close(run);
    stablegp_close(calm);
    stablegp_close(moved);
}

static void speed_scale(void)
{
    stablegp *run = started(LIMITS), *fast = started(LIMITS "--speed-scale 2");
    EXPECT(run->speed_scale == 1 && fast->speed_scale == 2);
    REFUSED(stablegp_set_speed_scale(NULL, 1), BAD_CALL, "null");
    REFUSED(stablegp_set_speed_scale(run, 4.5), BAD_VALUE, "0 to 4");
    REFUSED(stablegp_set_speed_scale(run, NAN), BAD_VALUE, "0 to 4");
    OK(stablegp_set_speed_scale(run, 0));
    OK(stablegp_tick(run, run->setpoint, POSE));
    EXPECT(run->status == STABLEGP_PAUSED && strstr(stablegp_reason(run), "speed scale"));
    OK(stablegp_set_speed_scale(run, 2));
    OK(stablegp_start(run, run->first_start, POSE));
    EXPECT(run->speed_scale == 2 && finish(run) == finish(fast));
    stablegp_close(run);
    stablegp_close(fast);
}

/* The model runs along y = 0.1, and has no times. */
static void blocked(const char *line)
{
    stablegp *run;
    OK(stablegp_open(line, "--rate 10 --avoid 0.3,0.11:0.06 --bounds :,0.08:0.15", &run));
    EXPECT(strstr(run->notes, "one second") && strstr(run->notes, "--dt"));
    OK(stablegp_start(run, run->first_start, 2));
    OK(stablegp_tick(run, run->setpoint, 2));
    EXPECT(run->status == STABLEGP_BLOCKED && strstr(stablegp_reason(run), "no way to the goal"));
    stablegp_close(run);
}

/* From the first tick on, with a robot that is in turn obedient, stuck, thrown about and not measured, and
 * with a speed scale that changes at every tick. */
static void allocation(const char *options)
{
    long long before = stablegp_internal_allocated();
    stablegp *run = started(options);
    EXPECT(stablegp_internal_allocated() > before);
    double robot[POSE], next[POSE];
    int seen = 0, codes = 0;
    before = stablegp_internal_allocated();
    mallocs = 0;
    for (int tick = 0; tick < 50000; tick++) {
        int phase = tick < 20000 ? tick / 500 % 4 : 0;
        if (phase != 1)
            memcpy(robot, run->setpoint, sizeof robot);
        robot[0] += phase == 2 && tick % 500 < 100 ? 0.3 : 0;
        if (tick % 100 == 0)
            codes |= stablegp_step(run, robot, next, POSE);
        robot[1] = phase == 3 ? NAN : robot[1];
        codes |= stablegp_set_speed_scale(run, tick < 20000 ? 2 + 1.9 * sin(tick / 300.0) : 1);
        codes |= stablegp_tick(run, robot, POSE);
        seen |= 1 << run->status;
    }
    EXPECT(stablegp_internal_allocated() == before);
    EXPECT(mallocs == 0);
    EXPECT(codes == STABLEGP_OK && seen == 15);
    stablegp_close(run);
}

static void *run_alone(void *sum)
{
    for (int i = 0; i < 5; i++) {
        stablegp *run = started(LIMITS);
        *(double *)sum += finish(run) + (double)strlen(stablegp_message());
        stablegp_close(run);
    }
    return NULL;
}

/* Runs on other threads give what a run gives by itself, and do not see this thread's message. */
static void threads(void)
{
    pthread_t others[4];
    double sums[4] = {0};
    pthread_create(&others[0], NULL, run_alone, &sums[0]);
    pthread_join(others[0], NULL);
    for (int i = 1; i < 4; i++)
        pthread_create(&others[i], NULL, run_alone, &sums[i]);
    for (int i = 1; i < 4; i++) {
        REFUSED(stablegp_tick(NULL, sums, 1), BAD_CALL, "null");
        pthread_join(others[i], NULL);
        EXPECT(sums[i] == sums[0]);
    }
}

int main(int argc, char **argv)
{
    model = argv[1];
    blocked(argv[2]);
    opening(argc - 3, argv + 3);
    allocation(LIMITS);
    allocation(LIMITS "--keep-shape --via 0.4,0.1,0.35 --avoid 0.47,-0.1,0.3:0.04 --bounds :,:,0:");
    fields();
    errors_leave_the_run_alone();
    goals_and_restarts();
    statuses_and_reasons();
    key_poses();
    camera();
    speed_scale();
    threads();
    printf("%d checks of the C interface, of which %d failed\n", checks, failures);
    return failures > 0;
}
