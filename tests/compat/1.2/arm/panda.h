/* A simulated arm under Cartesian impedance control. It stands where a real robot's driver would. */
#ifndef PANDA_H
#define PANDA_H

#include <mujoco/mujoco.h>

enum { JOINTS = 7, POSE = 7 };

typedef struct {
    mjModel *model;
    mjData *data;
    double pose[POSE]; /* Of the point between the fingertips: x, y, z, and the quaternion w, x, y, z. */
    double twist[6];   /* Its linear and angular velocity. */
} Panda;

/* At rest in its home posture. A file that cannot be loaded ends the program. */
Panda panda_load(const char *path);

/* Runs one millisecond, pulled towards a pose that moves with a twist, while something else pushes on the hand. */
void panda_drive(Panda *arm, const double pose[POSE], const double twist[6], double grip, const double push[3]);

/* Inverse kinematics: moves only the joint angles, by the least that puts the hand at a pose near its present one. */
void panda_reach(Panda *arm, const double pose[POSE]);

/* Puts the block somewhere else on the table, and turns it by some degrees. */
void panda_move_block(Panda *arm, double x, double y, double degrees);

/* The rotation vector from one quaternion to another, in the world's frame. */
void turn_between(const double from[4], const double to[4], double turn[3]);

void panda_free(Panda *arm);

#endif
