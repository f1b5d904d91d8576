"""Fits generated demonstrations with the task preset, and runs the model.

Arguments: the tool, and the number of steps. A few steps near the goal coincide, so there are slightly fewer pairs.
"""

import json
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from report import duration, measure, row

DEMONSTRATIONS = 200


def demonstration(steps: int, random: np.random.Generator) -> np.ndarray:
    """A spiral in 3-D that winds in to the origin, bent by about 4% of its size, with a little sensor noise."""
    time = np.linspace(0, 1, steps + 1)[:, None]
    left = 1 - 0.2 * time - 0.8 * time**2 * (3 - 2 * time)
    left[-1] = 0
    bends = np.hstack([np.ones_like(left), np.sin(5 * left), 0.5 * np.sin(11 * left)]) @ random.normal(0, 0.04, (3, 3))
    return left * (np.hstack([np.cos(7 * left), np.sin(7 * left), left]) + bends + random.normal(0, 5e-4, bends.shape))


tool, steps, random = sys.argv[1], int(sys.argv[2]), np.random.default_rng(1)
paths = [demonstration(steps // DEMONSTRATIONS, random) for _ in range(DEMONSTRATIONS)]
with tempfile.TemporaryDirectory() as folder:
    recording, model, run = (Path(folder, name) for name in ["spirals.csv", "model.json", "run.csv"])
    rows = np.vstack([np.insert(path, 0, number, axis=1) for number, path in enumerate(paths, 1)])
    np.savetxt(recording, rows, "%.17g", ",", header="demo,x,y,z", comments="")
    taken, memory = measure(tool, "fit", recording, "--preset", "task", "--stride", 1, "-o", model)
    work = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
    shown = json.loads(subprocess.check_output([tool, "inspect", model, "--json"]))
    pairs, is_met = shown["pairs"], shown["exact"] and (steps > 31_000 or (taken < 60 and memory < 1000))
    measured = f"{duration(taken)} ({work:.0f} s of CPU), {memory:.0f} MB; file {model.stat().st_size / 1e6:.0f} MB"
    row(f"fit of {pairs:,} pairs in 3-D, task", measured, "30,000: 60 s, 1 GB", is_met)

    measure(tool, "prepare", recording, "--preset", "task", "--stride", 1, "-o", run)
    prepared = np.genfromtxt(run, delimiter=",", names=True)
    taken, _ = measure(tool, "simulate", model, "--from", ",".join(map(repr, paths[0][0].tolist())), "-o", run)
    table = np.genfromtxt(run, delimiter=",", names=True)
    error = max(np.max(np.abs(table[axis] - prepared[axis][prepared["demo"] == 1])) for axis in "xyz")
    row("  loading it and replaying one", f"{duration(taken)}, largest error {error:.1g}", "1e-9", error < 1e-9)

    # The difference between two runs takes the loading out.
    def stepping(count: int) -> float:
        picks = random.integers(len(rows), size=count)
        progress = picks % len(paths[0]) / (len(paths[0]) - 1)
        states = np.column_stack([rows[picks, 1:] + random.normal(0, 0.01, (count, 3)), progress])
        np.savetxt(run, states, "%.17g", ",", header="x,y,z,progress", comments="")
        with run.open() as file:
            return measure(tool, "step", model, stdin=file)[0]

    print(f"  a step from beside the data: {duration((stepping(11_000) - stepping(1_000)) / 10_000)}")
