#include "panda.h"

#include <stdio.h>
#include <stdlib.h>

static const double HOME[JOINTS] = {0, -mjPI / 4, 0, -3 * mjPI / 4, 0, mjPI / 2, mjPI / 4}, OPEN = 0.08;

/* Of each joint, in Nm/rad and Nms/rad. The arm is soft enough for a person to push it away. */
static const double STIFFNESS[JOINTS] = {200, 200, 200, 150, 100, 80, 40}, DAMPING[JOINTS] = {32, 35, 30, 24, 7, 7, 4};

/* The hand's twist is J q̇. */
static void jacobian_of(const Panda *arm, double jacobian[6 * JOINTS])
{
    int count = arm->model->nv;
    double all[6 * count];
    mj_jacSite(arm->model, arm->data, all, all + 3 * count, mj_name2id(arm->model, mjOBJ_SITE, "tip"));
    for (int row = 0; row < 6; row++)
        mju_copy(jacobian + row * JOINTS, all + row * count, JOINTS);
}

static void read_pose(const mjModel *model, const mjData *data, double pose[POSE])
{
    int tip = mj_name2id(model, mjOBJ_SITE, "tip");
    mju_copy3(pose, data->site_xpos + 3 * tip);
    mju_mat2Quat(pose + 3, data->site_xmat + 9 * tip);
}

/* The first half of a step of the simulation, after which the pose and twist are known. */
static void measure(Panda *arm)
{
    double jacobian[6 * JOINTS];
    mj_step1(arm->model, arm->data);
    read_pose(arm->model, arm->data, arm->pose);
    jacobian_of(arm, jacobian);
    mju_mulMatVec(arm->twist, jacobian, arm->data->qvel, 6, JOINTS);
}

Panda panda_load(const char *path)
{
    char error[500] = "";
    Panda arm = {.model = mj_loadXML(path, NULL, error, sizeof error)};
    if (!arm.model) {
        fprintf(stderr, "%s: %s\n", path, error);
        exit(2);
    }

    arm.data = mj_makeData(arm.model);
    arm.ghost = mj_makeData(arm.model);
    mju_copy(arm.data->qpos, HOME, JOINTS);
    arm.data->qpos[JOINTS] = arm.data->qpos[JOINTS + 1] = OPEN / 2;
    measure(&arm);
    return arm;
}

void turn_between(const double from[4], const double to[4], double turn[3])
{
    double inverse[4], change[4];
    mju_negQuat(inverse, from);
    mju_mulQuat(change, to, inverse);
    mju_quat2Vel(turn, change, 1);
}

/* τ = K e + D ė + the inertia times the wanted acceleration + gravity and Coriolis forces. */
void panda_drive(Panda *arm, const double joints[JOINTS], const double speeds[JOINTS], double grip,
                 const double push[3])
{
    mjData *data = arm->data;
    double wanted[arm->model->nv], inertial[arm->model->nv];
    mju_zero(wanted, arm->model->nv);
    for (int i = 0; i < JOINTS; i++)
        wanted[i] = (speeds[i] - arm->told_speeds[i]) / arm->model->opt.timestep;
    mju_copy(arm->told_speeds, speeds, JOINTS);
    mj_mulM(arm->model, data, inertial, wanted);
    for (int i = 0; i < JOINTS; i++)
        data->ctrl[i] = STIFFNESS[i] * (joints[i] - data->qpos[i]) + DAMPING[i] * (speeds[i] - data->qvel[i])
                        + inertial[i] + data->qfrc_bias[i];
    data->ctrl[JOINTS] = data->ctrl[JOINTS + 1] = grip / 2;

    double jacobian[6 * JOINTS];
    jacobian_of(arm, jacobian);
    mju_mulMatTVec(data->qfrc_applied, jacobian, push, 3, JOINTS);
    mj_step2(arm->model, data);
    measure(arm);
}

void panda_pose_at(Panda *arm, const double joints[JOINTS], double pose[POSE])
{
    mju_copy(arm->ghost->qpos, joints, JOINTS);
    mj_kinematics(arm->model, arm->ghost);
    read_pose(arm->model, arm->ghost, pose);
}

void panda_move_block(Panda *arm, double x, double y, double degrees)
{
    int joint = arm->model->body_jntadr[mj_name2id(arm->model, mjOBJ_BODY, "block")];
    double *pose = arm->data->qpos + arm->model->jnt_qposadr[joint], turn[4], before[4];
    mju_axisAngle2Quat(turn, (double[]){0, 0, 1}, degrees * mjPI / 180);
    mju_copy4(before, pose + 3);
    mju_mulQuat(pose + 3, turn, before);
    pose[0] = x;
    pose[1] = y;
    measure(arm);
}

void panda_free(Panda *arm)
{
    mj_deleteData(arm->data);
    mj_deleteData(arm->ghost);
    mj_deleteModel(arm->model);
}
