"""Fits generated demonstrations with the task preset, and replays one. Arguments: the tool, and the number of pairs."""

import resource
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


tool, pairs, random = sys.argv[1], int(sys.argv[2]), np.random.default_rng(1)
paths = [demonstration(pairs // DEMONSTRATIONS, random) for _ in range(DEMONSTRATIONS)]
with tempfile.TemporaryDirectory() as folder:
    recording, model, run = (Path(folder, name) for name in ["spirals.csv", "model.json", "run.csv"])
    rows = np.vstack([np.insert(path, 0, number, axis=1) for number, path in enumerate(paths, 1)])
    np.savetxt(recording, rows, "%.17g", ",", header="demo,x,y,z", comments="")
    taken, memory = measure(tool, "fit", recording, "--preset", "task", "--stride", 1, "-o", model)
    work = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
    measured = f"{duration(taken)} ({work:.0f} s of CPU), {memory:.0f} MB"
    row(f"fit of {pairs:,} pairs in 3-D, task", measured, "30,000: 60 s, 1 GB", pairs > 30_000 or (taken < 60 and memory < 1000))

    taken, _ = measure(tool, "simulate", model, "--from", ",".join(map(repr, paths[0][0].tolist())), "-o", run)
    table = np.genfromtxt(run, delimiter=",", names=True)
    error = np.max(np.abs(np.column_stack([table[axis] for axis in "xyz"]) - paths[0]))
    row("  loading it and replaying one", f"{duration(taken)}, largest error {error:.1g}", "1e-9", error < 1e-9)
