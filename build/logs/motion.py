"""The motion in every log. It uses only + - * /, so motion.mjs and the tests compute the same bits."""
import sys

LARGE = "--large" in sys.argv
STEPS = 720 if LARGE else 30


def left(step):
    s = step / (STEPS - 1)
    return 1 - s * s * (3 - 2 * s)


def position(demo, step):
    u = left(step)
    return [(0.3 + 0.1 * demo) * u + 0.1, 0.2 - (0.2 + 0.05 * demo) * u * u, 0.4 * u * (1 - u) + 0.3]


def quaternion(step):
    u = left(step) / 3
    return [0.0, 0.0, 2 * u / (1 + u * u), (1 - u * u) / (1 + u * u)]


def gripper(step):
    return 0.04 if step < 15 else 0.01


def stamp(step):
    """In nanoseconds, 20 ms apart."""
    return 1_700_000_000_923_456_789 + 20_000_000 * step


def received(step):
    """A little after the stamp, 21 ms apart."""
    return stamp(step) + 1_000_000 * (step + 1)
