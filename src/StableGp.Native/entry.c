/* The exported functions. The first call into managed code starts its runtime, which ends the process if the processor
 * lacks an instruction. So whatever can be called without an open run is decided here, in C. */
#include <stdio.h>

#include "stablegp.h"

/* Defined in Exports.cs. */
int managed_open(const char *path, const char *options, stablegp **run);
int managed_start(stablegp *run, const double *measured, int count);
int managed_tick(stablegp *run, const double *measured, int count);
int managed_move_goal(stablegp *run, const double *goal, int count);
int managed_move_key(stablegp *run, int key, const double *place, int count, double degrees);
int managed_set_speed_scale(stablegp *run, double scale);
int managed_step(stablegp *run, const double *state, double *next, int count);
const char *managed_reason(stablegp *run);
void managed_close(stablegp *run);
void managed_explain(char *message, int size);
long long managed_allocated(void);

#ifdef NEEDS_AVX2
#include <cpuid.h>

/* Older compilers have no name for x86-64-v3, nor for its last three parts. */
static int processor_suits(void)
{
    unsigned a, b, basic = 0, extended = 0, d;
    __get_cpuid(1, &a, &b, &basic, &d);
    __get_cpuid(0x80000001, &a, &b, &extended, &d);
    __builtin_cpu_init();
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi")
        && __builtin_cpu_supports("bmi2") && (basic & bit_MOVBE) && (basic & bit_F16C) && (extended & bit_LZCNT);
}
#else
#define processor_suits() 1
#endif

static _Thread_local char message[1024];

static int refuse(int code, const char *cause)
{
    snprintf(message, sizeof message, "%s", cause);
    return code;
}

static int explained(int code)
{
    if (code != STABLEGP_OK)
        managed_explain(message, sizeof message);
    return code;
}

#define REQUIRE(pointer) \
    if (!(pointer)) \
    return refuse(STABLEGP_BAD_CALL, "the argument '" #pointer "' is a null pointer")

int stablegp_open(const char *path, const char *options, stablegp **run)
{
    REQUIRE(run);
    *run = NULL;
    REQUIRE(path);
    if (!processor_suits())
        return refuse(STABLEGP_BAD_PROCESSOR, "this processor lacks AVX2, FMA or another part of x86-64-v3"
                                              "; build the library with `build/native.sh DIR -p:AnyProcessor=true`");
    return explained(managed_open(path, options ? options : "", run));
}

int stablegp_start(stablegp *run, const double *measured, int count)
{
    REQUIRE(run);
    REQUIRE(measured);
    return explained(managed_start(run, measured, count));
}

int stablegp_tick(stablegp *run, const double *measured, int count)
{
    REQUIRE(run);
    REQUIRE(measured);
    return explained(managed_tick(run, measured, count));
}

int stablegp_move_goal(stablegp *run, const double *goal, int count)
{
    REQUIRE(run);
    REQUIRE(goal);
    return explained(managed_move_goal(run, goal, count));
}

int stablegp_move_key(stablegp *run, int key, const double *place, int count, double degrees)
{
    REQUIRE(run);
    REQUIRE(place);
    return explained(managed_move_key(run, key, place, count, degrees));
}

int stablegp_set_speed_scale(stablegp *run, double scale)
{
    REQUIRE(run);
    return explained(managed_set_speed_scale(run, scale));
}

int stablegp_step(stablegp *run, const double *state, double *next, int count)
{
    REQUIRE(run);
    REQUIRE(state);
    REQUIRE(next);
    return explained(managed_step(run, state, next, count));
}

const char *stablegp_reason(stablegp *run)
{
    const char *reason = run ? managed_reason(run) : NULL;
    return reason ? reason : "";
}

void stablegp_close(stablegp *run)
{
    if (run)
        managed_close(run);
}

const char *stablegp_message(void)
{
    return message;
}

/* The bytes that this thread has taken from the managed heap. It is for the tests, and no part of the interface. */
long long stablegp_internal_allocated(void)
{
    return managed_allocated();
}
