"""Compares the native library with the tool, for a robot that lags, is noisy, is held and is pushed.

usage: disturbed.py MODEL OPTIONS...   with stablegp on PATH, and examples/python on PYTHONPATH
"""

import csv
import math
import random
import subprocess
import sys

from follow import DONE, WAITING, Run


def tool(arguments, states):
    lines = "".join(",".join(map(repr, state)) + "\n" for state in states)
    done = subprocess.run(["stablegp", *arguments], input=lines, text=True, stdout=subprocess.PIPE, check=True)
    return list(csv.DictReader(done.stdout.splitlines()))


def compare(ours, theirs):
    for index, (row, other) in enumerate(zip(ours, theirs, strict=True)):
        for name, value in row.items():
            if not math.isclose(value, float(other[name]), rel_tol=1e-9, abs_tol=1e-9):
                sys.exit(f"row {index + 1}, {name}: the library gives {value}, but the tool {other[name]}")


model, options, rng = sys.argv[1], sys.argv[2:], random.Random(1)
with Run(model, " ".join(options)) as run:
    fields = run.fields
    names = [name.decode() for name in fields.columns[:8]]
    rates = [f"velocity_{name}" for name in "xyz"] + [None] + [f"angular_velocity_{name}" for name in "xyz"]
    robot, states, answers, statuses = fields.first_start[:7], [], [], set()
    run.start(robot)
    while fields.status != DONE:
        time = len(states) / fields.rate
        assert time < 60, "the run does not end"
        states.append(robot)
        setpoint = run.tick(robot)
        statuses.add(fields.status)
        answers.append(
            dict(zip(names, [*setpoint, fields.carried[0]]), progress=fields.progress, done=fields.status == DONE)
            | {name: rate for name, rate in zip(rates, fields.velocity[:7]) if name}
        )
        if not 3 < time < 4.5:
            robot = [x + 0.2 * (to - x) + rng.gauss(0, 1e-4) for x, to in zip(robot, setpoint)]
        robot = [robot[0] + (0.05 if 1 < time < 1.1 else 0), *robot[1:]]
    assert WAITING in statuses, "the robot was not disturbed"
    compare(answers, tool(["follow", model, *options], states))

with Run(model) as run:
    steps = [dict(zip([f"next_{name}" for name in names], run.step(state))) for state in states[::20]]
    compare(steps, tool(["step", model], states[::20]))
print(f"{len(answers)} disturbed ticks and {len(steps)} steps agree with the tool")
