#include "panda.h"

#include <stdio.h>
#include <stdlib.h>

static const double HOME[JOINTS] = {0, -mjPI / 4, 0, -3 * mjPI / 4, 0, mjPI / 2, mjPI / 4}, OPEN = 0.08;

/* Of the hand, along x, y, z and about them: N/m and Nm/rad, then Ns/m and Nms/rad. */
static const double STIFFNESS[6] = {1200, 1200, 1200, 60, 60, 60}, DAMPING[6] = {170, 170, 170, 6, 6, 6};

/* Of the elbow's free motion. */
static const double POSTURE_STIFFNESS = 10, POSTURE_DAMPING = 5;

/* The hand's twist is J q̇. */
static void jacobian_of(const Panda *arm, double jacobian[6 * JOINTS])
{
    int count = arm->model->nv;
    double all[6 * count];
    mj_jacSite(arm->model, arm->data, all, all + 3 * count, mj_name2id(arm->model, mjOBJ_SITE, "tip"));
    for (int row = 0; row < 6; row++)
        mju_copy(jacobian + row * JOINTS, all + row * count, JOINTS);
}

/* The first half of a step of the simulation, after which the pose and twist are known. */
static void measure(Panda *arm)
{
    int tip = mj_name2id(arm->model, mjOBJ_SITE, "tip");
    double jacobian[6 * JOINTS];
    mj_step1(arm->model, arm->data);
    mju_copy3(arm->pose, arm->data->site_xpos + 3 * tip);
    mju_mat2Quat(arm->pose + 3, arm->data->site_xmat + 9 * tip);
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

/* τ = Jᵀ (K e + D ė) + (I − Jᵀ (J Jᵀ)⁻¹ J) τ_posture + gravity and Coriolis forces. */
void panda_drive(Panda *arm, const double pose[POSE], const double twist[6], double grip, const double push[3])
{
    mjData *data = arm->data;
    double jacobian[6 * JOINTS], posture[JOINTS], gram[6 * 6], leak[6], error[6], wrench[6];
    jacobian_of(arm, jacobian);
    for (int i = 0; i < JOINTS; i++)
        posture[i] = POSTURE_STIFFNESS * (HOME[i] - data->qpos[i]) - POSTURE_DAMPING * data->qvel[i];
    mju_mulMatMatT(gram, jacobian, jacobian, 6, JOINTS, 6);
    mju_cholFactor(gram, 6, 1e-6);
    mju_mulMatVec(wrench, jacobian, posture, 6, JOINTS);
    mju_cholSolve(leak, gram, wrench, 6);

    mju_sub3(error, pose, arm->pose);
    turn_between(arm->pose + 3, pose + 3, error + 3);
    for (int i = 0; i < 6; i++)
        wrench[i] = STIFFNESS[i] * error[i] + DAMPING[i] * (twist[i] - arm->twist[i]) - leak[i];
    mju_mulMatTVec(data->ctrl, jacobian, wrench, 6, JOINTS);
    mju_addTo(data->ctrl, posture, JOINTS);
    mju_addTo(data->ctrl, data->qfrc_bias, JOINTS);
    data->ctrl[JOINTS] = data->ctrl[JOINTS + 1] = grip / 2;

    mju_mulMatTVec(data->qfrc_applied, jacobian, push, 3, JOINTS);
    mj_step2(arm->model, data);
    measure(arm);
}

/* Newton's method, with the steps Δq = Jᵀ (J Jᵀ)⁻¹ e. */
void panda_reach(Panda *arm, const double pose[POSE])
{
    for (int round = 0; round < 3; round++) {
        double jacobian[6 * JOINTS], gram[6 * 6], error[6], weights[6], step[JOINTS];
        jacobian_of(arm, jacobian);
        mju_mulMatMatT(gram, jacobian, jacobian, 6, JOINTS, 6);
        mju_cholFactor(gram, 6, 1e-12);
        mju_sub3(error, pose, arm->pose);
        turn_between(arm->pose + 3, pose + 3, error + 3);
        mju_cholSolve(weights, gram, error, 6);
        mju_mulMatTVec(step, jacobian, weights, 6, JOINTS);
        mju_addTo(arm->data->qpos, step, JOINTS);
        measure(arm);
    }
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
    mj_deleteModel(arm->model);
}
