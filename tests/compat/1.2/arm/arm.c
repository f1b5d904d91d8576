/* A simulated Panda picks up a block and puts it down, as learned from record.py. On the way it is pushed, and then
 * held. The program checks the run, and exits with 1 if a check fails. docs/tutorial.md builds and runs it. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "panda.h"
#include "stablegp.h"

/* The Panda's Cartesian limits. The run waits when the hand is 4 cm behind, or 5 mm from where it must grasp, and keeps
 * above the table. */
static const char OPTIONS[] = "--rate 1000 --max-speed 1.7 --max-acceleration 13 --max-jerk 6500"
                              " --max-turn-speed 2.5 --max-turn-acceleration 25 --max-turn-jerk 12500"
                              " --max-lead 0.04 --key-tolerance 0.005 --bounds :,:,0.015:";
static const double TICK = 0.001, LEAD = 0.04, TABLE = 0.015, GRASP_HEIGHT = 0.025;

/* What its joints allow, in rad/s and rad/s². */
static const double JOINT_LIMITS[2][JOINTS] = {{2.175, 2.175, 2.175, 2.175, 2.61, 2.61, 2.61},
                                               {15, 7.5, 10, 12.5, 15, 20, 20}};

/* When the push and the hold begin, as progress; how long they last, in seconds; and the push, in newtons. */
static const double PUSH_AT = 0.42, PUSH_FOR = 0.25, HOLD_AT = 0.55, HOLD_FOR = 2, PUSH[3] = {-60, 0, 40};

/* Someone who pushes the hand and later holds it, with what they notice. */
typedef struct {
    double pushed_since, held_since; /* Negative until then. */
    double grasp[3];                 /* Where they hold the hand. */
    double progress;                 /* Half way through the hold. */
    double shove, creep, lead;       /* The setpoint's distance when pushed; its progress and distance when held. */
} Person;

/* The setpoints as the robot checks them: backward differences of the position and of the orientation. */
typedef struct {
    double pose[POSE], rates[3][6], peaks[2][3];
    double lowest, joint_room;
    double joint_shares[2]; /* Of the rehearsal. */
} Audit;

static void disturb(Person *person, const Panda *arm, const stablegp *run, double force[3])
{
    double time = arm->data->time, distance = mju_dist3(run->setpoint, arm->pose);
    if (person->pushed_since < 0 && run->progress >= PUSH_AT) {
        person->pushed_since = time;
        printf("%5.2f s  pushed with %.0f N for %g s\n", time, mju_norm3(PUSH), PUSH_FOR);
    }
    if (person->held_since < 0 && run->progress >= HOLD_AT) {
        person->held_since = time;
        mju_copy3(person->grasp, arm->pose);
        printf("%5.2f s  held for %g s\n", time, HOLD_FOR);
    }

    mju_zero3(force);
    if (person->pushed_since >= 0 && time < person->pushed_since + PUSH_FOR) {
        mju_copy3(force, PUSH);
        person->shove = fmax(person->shove, distance);
    }
    if (person->held_since >= 0 && time < person->held_since + HOLD_FOR) {
        for (int i = 0; i < 3; i++) /* A firm grip is a stiff, damped spring. */
            force[i] = 20000 * (person->grasp[i] - arm->pose[i]) - 300 * arm->twist[i];
        if (time < person->held_since + HOLD_FOR / 2) {
            person->progress = run->progress;
        } else {
            person->creep = run->progress - person->progress;
            person->lead = fmax(person->lead, distance);
        }
    }
}

static void record(Audit *audit, const Panda *arm, const double setpoint[POSE])
{
    double change[6];
    mju_sub3(change, setpoint, audit->pose);
    turn_between(audit->pose + 3, setpoint + 3, change + 3);
    mju_copy(audit->pose, setpoint, POSE);
    for (int order = 0; order < 3; order++) {
        for (int i = 0; i < 6; i++) {
            double rate = change[i] / TICK;
            change[i] = rate - audit->rates[order][i];
            audit->rates[order][i] = rate;
        }
        for (int part = 0; part < 2; part++)
            audit->peaks[part][order] = fmax(audit->peaks[part][order], mju_norm3(audit->rates[order] + 3 * part));
    }

    audit->lowest = fmin(audit->lowest, setpoint[2]);
    for (int i = 0; i < JOINTS; i++) {
        const double *range = arm->model->jnt_range + 2 * i, angle = arm->data->qpos[i];
        audit->joint_room = fmin(audit->joint_room, fmin(angle - range[0], range[1] - angle));
    }
}

/* A run of a robot that does as it is told, through inverse kinematics. Writes the greatest share of its limit that the
 * speed, and the acceleration, of any joint needs. */
static int rehearse(stablegp *run, const char *path, double shares[2])
{
    Panda arm = panda_load(path);
    double angles[JOINTS], rates[2][JOINTS] = {{0}};
    int code = stablegp_start(run, arm.pose, POSE);
    while (code == STABLEGP_OK && run->status != STABLEGP_DONE && run->status != STABLEGP_BLOCKED) {
        code = stablegp_tick(run, run->setpoint, POSE);
        mju_copy(angles, arm.data->qpos, JOINTS);
        panda_reach(&arm, run->setpoint);
        for (int i = 0; i < JOINTS; i++) {
            double change = arm.data->qpos[i] - angles[i];
            for (int order = 0; order < 2; order++) {
                double rate = change / TICK;
                change = rate - rates[order][i];
                rates[order][i] = rate;
                shares[order] = fmax(shares[order], fabs(rate) / JOINT_LIMITS[order][i]);
            }
        }
    }
    panda_free(&arm);
    return code;
}

static int failures;

static void check(const char *name, double value, char relation, double limit)
{
    int holds = relation == '<' ? value <= limit : value >= limit;
    printf("%-4s  %-46s %9.4g  at %s %g\n", holds ? "ok" : "FAIL", name, value, relation == '<' ? "most" : "least",
           limit);
    failures += !holds;
}

static void report(const Panda *arm, const stablegp *run, const Person *person, const Audit *audit)
{
    const double *block = arm->data->xpos + 3 * mj_name2id(arm->model, mjOBJ_BODY, "block");
    const double *target = arm->data->site_xpos + 3 * mj_name2id(arm->model, mjOBJ_SITE, "target");
    double turn[3];
    turn_between(arm->pose + 3, run->goal + 3, turn);
    printf("\n");
    check("progress at the end", run->progress, '>', 1);
    check("hand from the goal (mm)", 1000 * mju_dist3(arm->pose, run->goal), '<', 1);
    check("hand from the goal (degrees)", mju_norm3(turn) * 180 / mjPI, '<', 0.5);
    check("block from its target (mm)", 1000 * mju_dist3(block, target), '<', 10);
    check("hand from the setpoint when pushed (mm)", 1000 * person->shove, '>', 1000 * LEAD);
    check("hand from the setpoint when held (mm)", 1000 * person->lead, '<', 1000 * LEAD);
    check("progress in the last second of the hold", person->creep, '<', 0.001);
    check("setpoint's speed (m/s)", audit->peaks[0][0], '<', 1.7);
    check("setpoint's acceleration (m/s^2)", audit->peaks[0][1], '<', 13);
    check("setpoint's jerk (m/s^3)", audit->peaks[0][2], '<', 6500);
    check("setpoint's angular speed (rad/s)", audit->peaks[1][0], '<', 2.5);
    check("setpoint's angular acceleration (rad/s^2)", audit->peaks[1][1], '<', 25);
    check("setpoint's angular jerk (rad/s^3)", audit->peaks[1][2], '<', 12500);
    check("setpoint's height (m)", audit->lowest, '>', TABLE);
    check("undisturbed joint speed over its limit", audit->joint_shares[0], '<', 1);
    check("undisturbed joint acceleration over its limit", audit->joint_shares[1], '<', 1);
    check("joints from the ends of their ranges (rad)", audit->joint_room, '>', 0.01);
}

static int fail(const char *cause)
{
    fprintf(stderr, "%s\n", cause);
    return 2;
}

int main(int argc, char **argv)
{
    char options[2000];
    double block[3]; /* x, y and degrees. */
    if (argc < 3 || argc > 5 || (argc == 5 && sscanf(argv[4], "%lf,%lf,%lf", block, block + 1, block + 2) != 3)
        || snprintf(options, sizeof options, "%s %s", OPTIONS, argc > 3 ? argv[3] : "") >= (int)sizeof options)
        return fail("usage: arm panda.xml MODEL [\"PLACEMENT\" [BLOCK_X,BLOCK_Y,DEGREES]]");

    stablegp *run;
    if (stablegp_open(argv[2], options, &run) != STABLEGP_OK)
        return fail(stablegp_message());
    if (run->dimension != POSE || run->orientation_count != 1 || run->carried_count != 1
        || memcmp(run->orientations, (int[]){3, 4, 5, 6}, 4 * sizeof(int)) != 0)
        return fail("the model needs the state columns x, y, z, qw, qx, qy, qz, and a carried gripper");

    fputs(run->notes, stderr);
    Panda arm = panda_load(argv[1]);
    if (argc == 5) {
        /* A camera would tell where the block is. The grasp is the first key pose. */
        panda_move_block(&arm, block[0], block[1], block[2]);
        if (stablegp_move_key(run, 1, (double[]){block[0], block[1], GRASP_HEIGHT}, 3, block[2]) != STABLEGP_OK)
            return fail(stablegp_message());
    }

    Person person = {.pushed_since = -1, .held_since = -1, .creep = NAN};
    Audit audit = {.lowest = INFINITY, .joint_room = INFINITY};
    if (rehearse(run, argv[1], audit.joint_shares) != STABLEGP_OK || stablegp_start(run, arm.pose, POSE) != STABLEGP_OK)
        return fail(stablegp_message());
    if (run->status == STABLEGP_BLOCKED)
        return fail(stablegp_reason(run));
    mju_copy(audit.pose, arm.pose, POSE);

    /* The hand lags behind its setpoint, so go on for a second after that is done. */
    double grip = run->carried[0], force[3];
    for (int done = 0; done < 1000 && arm.data->time < 60; done += run->status == STABLEGP_DONE) {
        if (stablegp_tick(run, arm.pose, POSE) != STABLEGP_OK)
            return fail(stablegp_message());
        const double *v = run->velocity, twist[6] = {v[0], v[1], v[2], v[4], v[5], v[6]};
        disturb(&person, &arm, run, force);
        panda_drive(&arm, run->setpoint, twist, run->carried[0], force);

        record(&audit, &arm, run->setpoint);
        if (fabs(run->carried[0] - grip) > 0.02) {
            printf("%5.2f s  the gripper %s\n", arm.data->time, run->carried[0] < grip ? "closes" : "opens");
            grip = run->carried[0];
        }
        if (done == 0 && run->status == STABLEGP_DONE)
            printf("%5.2f s  done\n", arm.data->time);
    }

    report(&arm, run, &person, &audit);
    panda_free(&arm);
    stablegp_close(run);
    return failures > 0;
}
