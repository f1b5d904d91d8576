/* StableGp's controller, for a robot's own loop in C or C++. Link with -lstablegp; no .NET runtime is needed.
 *
 *     stablegp *run;
 *     if (stablegp_open("task.json", "--rate 1000 --max-speed 1.7 --max-acceleration 13", &run)
 *         || stablegp_start(run, measured, 7))
 *         return fail(stablegp_message());
 *     fputs(run->notes, stderr);
 *     while (run->status != STABLEGP_DONE && run->status != STABLEGP_BLOCKED && !stablegp_tick(run, measured, 7))
 *         send_and_measure(run->setpoint, measured);
 *     fputs(stablegp_reason(run), stderr);
 *     stablegp_close(run);
 *
 * A state is an array of doubles in the order of the model's columns, passed with its length. A function that returns
 * int returns STABLEGP_OK or an error code, and after an error the run is as it was. One thread at a time may use a
 * run; different runs may be used at once. */
#ifndef STABLEGP_H
#define STABLEGP_H

#ifdef __cplusplus
extern "C" {
#endif

enum stablegp_code {
    STABLEGP_OK = 0,
    STABLEGP_BAD_CALL = 1,      /* A null pointer, a wrong count, a start without --rate, or a tick before a start. */
    STABLEGP_BAD_FILE = 2,      /* The model file is missing, unreadable or damaged. */
    STABLEGP_BAD_VALUE = 3,     /* An option, state or goal was refused: NaN, say, or outside the bounds. */
    STABLEGP_BAD_PROCESSOR = 4, /* The processor lacks AVX2 or FMA. */
    STABLEGP_FAILED = 5         /* Out of memory, or a fault of the library's. */
};

enum stablegp_status {
    STABLEGP_MOVING = 0,  /* The setpoint goes on along its path. */
    STABLEGP_WAITING = 1, /* The run waits for the robot, or the setpoint yields to a push. */
    STABLEGP_BRAKING = 2, /* The setpoint brakes: the measurement was no state (NaN, say), or the run must stop. */
    STABLEGP_DONE = 3,    /* The setpoint rests at the goal. */
    STABLEGP_BLOCKED = 4, /* The setpoint rests, because an obstacle or the arm leaves no way on. */
    STABLEGP_PAUSED = 5   /* The setpoint rests on its path, because the speed scale is 0. */
};

/* A model with its controller. Read the fields, but never write them. The arrays stay at their addresses until
 * stablegp_close. Only the library makes this struct, and later releases may add fields at its end. */
typedef struct stablegp {
    void *internal;

    /* The model. */
    int dimension;              /* The length of a state. */
    int carried_count;          /* The number of carried columns, such as a gripper. */
    int orientation_count;      /* The number of quaternions in a state. */
    int has_progress;           /* 1 for a task model, else 0. */
    const char *const *columns; /* The names, in UTF-8, of the state's columns and then of the carried ones. */
    const int *orientations;    /* For each quaternion, the four indices of its w, x, y and z in a state. */
    const double *first_start;  /* The state at which the first demonstration begins, as placed. */
    const double *goal;         /* The state at which a run ends, as placed. */
    double time_step;           /* Seconds a step of the model. */
    double rate;                /* Ticks a second; 0 without --rate. */

    /* The answer of the latest start or tick. */
    const double *setpoint; /* The state to be in at the next tick. */
    const double *velocity; /* Its velocity. A quaternion's x, y and z hold the angular one, in the world's frame. */
    const double *carried;  /* The values of the carried columns. */
    double progress;        /* From 0 to 1. */
    int status;             /* An enum stablegp_status. */

    /* Where the options may not mean what they seem to: lines of UTF-8 to show to the user, or an empty string. */
    const char *notes;

    double speed_scale; /* The multiple of the demonstrated speed, from 0 to 4. */
    int late;           /* 1 if the latest move of a key pose came too late for this run, else 0. */

    /* With --robot, starts and measurements are joint values, and the fields above speak of the hand. */
    int joint_count;                /* 0 without --robot. */
    const char *const *joint_names; /* As a model of joints has them, or else from the arm's root outwards. */
    const double *joints;           /* The values to be at by the next tick. Send these to the arm. */
    const double *joint_velocities;
} stablegp;

/* Loads a model file. `options` holds the rate, limits and placement as `stablegp follow` takes them, separated by
 * spaces, with decimal points; NULL means none. Sets *run, to NULL after an error.
 *
 *     --rate HZ  --max-speed V  --max-acceleration A  --max-jerk J  --max-lead D  --bounds LO:HI,LO:HI
 *     --max-turn-speed V  --max-turn-acceleration A  --max-turn-jerk J  --key-tolerance D|off  --speed-scale F
 *     --key K=X,Y[:DEGREES]  --goal X,Y  --keep-shape  --via X,Y[@PROGRESS]  --avoid X,Y:RADIUS
 *     --robot FILE.urdf  --tip LINK  --joint-limits FILE.yaml  --joint-unit rad|deg
 *     --max-joint-speed V  --max-joint-acceleration A  --max-joint-jerk J */
int stablegp_open(const char *path, const char *options, stablegp **run);

/* Begins a run, or begins it again, with the robot at rest at this state. It needs --rate. For a task model, one more
 * number sets the progress to begin at. With --robot, a way that the arm cannot go is an error, here and in a move.
 * It allocates, so call it before the loop, on the loop's thread. */
int stablegp_start(stablegp *run, const double *measured, int count);

/* Advances the run by one tick. The setpoints keep the limits whatever is measured: NaN is no error, but makes the
 * status STABLEGP_BRAKING. It does bounded work and, unless it fails, allocates nothing. */
int stablegp_tick(stablegp *run, const double *measured, int count);

/* Moves the goal of this run and of later ones to a state, or to a position alone. The limits hold across the change,
 * and a run that was done or blocked is moving again. It allocates. */
int stablegp_move_goal(stablegp *run, const double *goal, int count);

/* Moves a key pose likewise, with its approach and retreat: to a state, or to a position with a turn about z from the
 * demonstrated pose that `stablegp inspect` marks. The key is STABLEGP_KEY_GRASP or STABLEGP_KEY_RELEASE, the same
 * with NTH for a later one, STABLEGP_KEY_END for the goal, or the number of a switch of the gripper, from 1.
 * Once the approach of a key pose has begun, this run meets it where it was. That is no error: `late` becomes 1, and
 * only later runs take the move. */
enum { STABLEGP_KEY_GRASP = -1, STABLEGP_KEY_RELEASE = -2, STABLEGP_KEY_END = 2147483647 };
#define STABLEGP_KEY_NTH_GRASP(n) (1 - 2 * (n))
#define STABLEGP_KEY_NTH_RELEASE(n) (-2 * (n))
int stablegp_move_key(stablegp *run, int key, const double *place, int count, double degrees);

/* Sets the multiple of the demonstrated speed, from 0 to 4, for this run and later ones. The limits still hold, and 0
 * pauses. It needs --rate. Call it at any tick: unless it fails, it allocates nothing. */
int stablegp_set_speed_scale(stablegp *run, double scale);

/* Writes the model's own next state, one time step on and without limits. It needs no start and leaves the run alone.
 * For a task model, give the progress as one more number, and `next` gets it too. The two arrays may be the same.
 * Unless it fails, it allocates nothing. */
int stablegp_step(stablegp *run, const double *state, double *next, int count);

/* Why the run waits, brakes, or is blocked or paused: one line of UTF-8, or an empty string. It is valid until the
 * next call of this function for the run. It allocates. Never NULL. */
const char *stablegp_reason(stablegp *run);

/* Ends the use of a run and of all its arrays. NULL is allowed. */
void stablegp_close(stablegp *run);

/* The cause of this thread's latest error: one line of UTF-8, valid until its next error. Never NULL. */
const char *stablegp_message(void);

#ifdef __cplusplus
}
#endif

#endif
