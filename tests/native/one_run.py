"""For generated options, simulate, follow, verify and the native library give the same setpoints.

usage: one_run.py MODEL   with stablegp on PATH, and examples/python on PYTHONPATH. The model is that of record.py.
STABLEGP_SEED and STABLEGP_CASES choose the options.
"""

import csv
import json
import math
import os
import random
import subprocess
import sys

from follow import DONE, Run

POSE = ["x", "y", "z", "qw", "qx", "qy", "qz"]


def draw_options(rng):
    def between(low, high):
        return f"{rng.uniform(low, high):.3f}"

    choices = [
        f"--max-speed {between(0.2, 1)}",
        f"--max-acceleration {between(1, 9)}",
        f"--max-jerk {between(20, 900)}",
        f"--max-turn-speed {between(0.3, 2)}",
        f"--max-lead {between(0.02, 0.1)}",
        f"--speed-scale {between(0.5, 4)}",
        f"--key-tolerance {rng.choice(['off', between(0.002, 0.02)])}",
        f"--key 1={between(0.4, 0.6)},{between(-0.3, -0.1)},0.025:{between(-40, 40)}",
        f"--via 0.4,{between(0.1, 0.2)},0.35",
        f"--avoid 0.47,{between(-0.05, 0.05)},0.28:0.04",
        "--bounds :,:,0:",
    ]
    return " ".join([f"--rate {between(5, 200)}", *(choice for choice in choices if rng.random() < 0.5)])


def tool(command, options, *more, text=""):
    words = ["stablegp", command, sys.argv[1], *options.split(), *more]
    done = subprocess.run(words, input=text, text=True, capture_output=True, check=False)
    if done.returncode > 1:
        sys.exit(f"{' '.join(words)}: {done.stderr}")
    return done.stdout


def rows(text):
    return [[float(row[name]) for name in [*POSE, "gripper", "t"]] for row in csv.DictReader(text.splitlines())]


def line(pose):
    return ",".join(map(repr, pose[:7]))


def native(options, start):
    with Run(sys.argv[1], options) as run:
        run.start(start)
        setpoints = [start]
        while run.fields.status != DONE and len(setpoints) < 100_000:
            setpoint = run.tick(setpoints[-1][:7])
            setpoints.append([*setpoint, run.fields.carried[0], len(setpoints) / run.fields.rate])
        return setpoints[1:]


def check(options):
    # verify prints no setpoints, but a bound that fails gives the greatest value of its column.
    bounds = [word for name in ("x", "y", "z", "t") for word in ("--require", f"{name} <= -9")]
    found = json.loads(tool("verify", options, "--samples", "1", "--runs", "1", "--json", *bounds))["requirements"]
    start = found[0]["start"]
    simulated = rows(tool("simulate", options, "--from", line(start)))
    greatest = [max(row[column] for row in simulated) for column in (0, 1, 2, -1)]
    assert [entry["value"] for entry in found] == greatest, f"verify differs with {options}"

    measured = "".join(line(pose) + "\n" for pose in [start, *simulated[1:-1]])
    assert rows(tool("follow", options, text=measured)) == simulated[1:], f"follow differs with {options}"

    # The library is compiled for other instructions, which changes the last digits.
    for ours, theirs in zip(native(options, start), simulated[1:], strict=True):
        assert all(math.isclose(a, b, abs_tol=1e-9) for a, b in zip(ours, theirs)), f"C differs with {options}"


cases, generator = int(os.environ.get("STABLEGP_CASES", "12")), random.Random(int(os.environ.get("STABLEGP_SEED", "1")))
for _ in range(cases):
    check(draw_options(generator))
print(f"{cases} sets of options give one run")
