"""Prints three made-up demonstrations of a pick and place as CSV. No person or robot recorded them.

The hand comes down from somewhere above the table, pauses while the gripper closes, lifts, turns a quarter as it
carries, sets down, opens and backs away. Positions are in metres from the base of the arm, at 50 Hz.
"""

import math
import random

RATE = 50
OPEN, CLOSED = 0.08, 0.03

# Each movement's first and last second, and the x, y, z, yaw and tilt at which it ends. They overlap, as a hand's do.
MOVEMENTS = [
    (0.3, 1.7, (0.50, -0.25, 0.18, -0.4, 0.0)),
    (1.2, 2.3, (0.50, -0.25, 0.025, -0.4, 0.0)),
    (2.9, 4.2, (0.50, -0.25, 0.30, -0.4, 0.0)),
    (3.4, 5.6, (0.42, 0.30, 0.30, 1.17, 0.0)),
    (4.8, 6.2, (0.42, 0.30, 0.025, 1.17, 0.0)),
    (6.8, 8.0, (0.34, 0.24, 0.22, 1.17, 0.0)),
]
CLOSES, OPENS, END = 2.5, 6.4, 8.3


def smooth(share):
    """The minimum-jerk profile."""
    s = min(max(share, 0), 1)
    return s**3 * (10 - 15 * s + 6 * s * s)


def pointing_down(yaw, tilt):
    """The quaternion w, x, y, z of a half turn about x, then the tilt about y, then the yaw about z."""
    cy, sy, ct, st = math.cos(yaw / 2), math.sin(yaw / 2), math.cos(tilt / 2), math.sin(tilt / 2)
    return sy * st, cy * ct, sy * ct, -cy * st


def demonstration(rng):
    def near(values, spreads):
        return [value + spread * (2 * rng.random() - 1) for value, spread in zip(values, spreads)]

    start = near((0.33, 0.0, 0.45, 0.0, 0.0), (0.06, 0.08, 0.05, 0.25, 0.2))
    poses = [start, *(near(pose, (0.002, 0.002, 0.001, 0.02, 0.02)) for _, _, pose in MOVEMENTS)]
    poses[3][2] = poses[4][2] = near([0.30], [0.03])[0]  # Each lifts to its own height, at its own pace.
    (pace,) = near([1], [0.1])
    for sample in range(round(END * RATE / pace)):
        t = pace * sample / RATE
        pose = start
        for (first, last, _), before, after in zip(MOVEMENTS, poses, poses[1:]):
            share = smooth((t - first) / (last - first))
            pose = [p + share * (b - a) for p, a, b in zip(pose, before, after)]
        yield sample / RATE, *pose[:3], *pointing_down(*pose[3:]), CLOSED if CLOSES <= t < OPENS else OPEN


if __name__ == "__main__":
    generator = random.Random(1)
    print("demo,t,x,y,z,qw,qx,qy,qz,gripper")
    for demo in range(1, 4):
        for time, *values in demonstration(generator):
            print(demo, f"{time:.2f}", *(f"{value:.6f}" for value in values), sep=",")
