"""Follows a model to its goal over ctypes, and prints every setpoint as CSV. Copy the class Run for your own robot.

    build/native.sh lib
    LD_LIBRARY_PATH=lib python3 examples/python/follow.py model.json --rate 1000 --max-speed 80
"""

import csv
import os
import sys
from ctypes import CDLL, POINTER, Structure, byref, c_char_p, c_double, c_int, c_void_p

MOVING, WAITING, BRAKING, DONE, BLOCKED = range(5)
library = CDLL("libstablegp.so")
library.stablegp_message.restype = library.stablegp_reason.restype = c_char_p


class Fields(Structure):
    """The struct stablegp, as stablegp.h describes it."""

    _fields_ = [
        ("internal", c_void_p),
        *[(name, c_int) for name in ("dimension", "carried_count", "orientation_count", "has_progress")],
        ("columns", POINTER(c_char_p)),
        ("orientations", POINTER(c_int)),
        *[(name, POINTER(c_double)) for name in ("first_start", "goal")],
        *[(name, c_double) for name in ("time_step", "rate")],
        *[(name, POINTER(c_double)) for name in ("setpoint", "velocity", "carried")],
        ("progress", c_double),
        ("status", c_int),
        ("notes", c_char_p),
    ]


def check(code):
    if code != 0:
        raise ValueError(library.stablegp_message().decode())


def doubles(numbers):
    return (c_double * len(numbers))(*numbers)


class Run:
    """A model with its controller. Use it in a `with` block, and read `fields` only inside."""

    def __init__(self, path, options=""):
        self.handle = POINTER(Fields)()
        check(library.stablegp_open(os.fsencode(path), options.encode(), byref(self.handle)))

    def __enter__(self):
        return self

    def __exit__(self, *_):
        library.stablegp_close(self.handle)
        self.handle = POINTER(Fields)()

    @property
    def fields(self):
        return self.handle.contents

    def start(self, measured):
        check(library.stablegp_start(self.handle, doubles(measured), len(measured)))

    def tick(self, measured):
        """Returns the next setpoint."""
        check(library.stablegp_tick(self.handle, doubles(measured), len(measured)))
        return self.fields.setpoint[: len(measured)]

    def move_goal(self, goal):
        check(library.stablegp_move_goal(self.handle, doubles(goal), len(goal)))

    def move_key(self, key, place, degrees=0):
        check(library.stablegp_move_key(self.handle, key, doubles(place), len(place), c_double(degrees)))

    def reason(self):
        """Why the run waits, brakes or is blocked."""
        return library.stablegp_reason(self.handle).decode()

    def step(self, state):
        """Returns the model's next state."""
        numbers = doubles(state)
        check(library.stablegp_step(self.handle, numbers, numbers, len(state)))
        return numbers[:]


def follow(path, options):
    with Run(path, options) as run:
        fields, table = run.fields, csv.writer(sys.stdout, lineterminator="\n")
        size, extra = fields.dimension, fields.carried_count
        names = [name.decode() for name in fields.columns[: size + extra]]
        measured, ticks = fields.first_start[:size], 0
        print(fields.notes.decode(), end="", file=sys.stderr)
        run.start(measured)
        table.writerow(["t", *names[:size], "progress", "done", *names[size:]])
        while fields.status != DONE:
            if fields.status == BLOCKED:
                raise ValueError(run.reason())
            setpoint, ticks = run.tick(measured), ticks + 1
            done = int(fields.status == DONE)
            table.writerow([ticks / fields.rate, *setpoint, fields.progress, done, *fields.carried[:extra]])
            measured = setpoint  # This robot does exactly as it is told. A real one is measured.


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(f"usage: {sys.argv[0]} MODEL [--rate HZ LIMITS PLACEMENT]")
    try:
        follow(sys.argv[1], " ".join(sys.argv[2:]) or "--rate 100")
    except ValueError as error:
        sys.exit(str(error))
