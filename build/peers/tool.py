"""Times the installed tool as a whole process, on all cores. Arguments: the tool, the data folder, a scratch folder."""

import random
import subprocess
import sys
from pathlib import Path

from report import duration, measure, ratio, row

TOOL, DATA, SCRATCH = sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3])
MODEL = SCRATCH / "model.json"


def best(*command: object) -> float:
    return min(measure(*command)[0] for _ in range(11))


def stream(count: int) -> tuple[float, float]:
    states, draw = SCRATCH / "states.csv", random.Random(1).uniform
    with states.open("w") as file:
        file.writelines(f"{draw(-20, 180)},{draw(-80, 210)}\n" for _ in range(count))
    with subprocess.Popen(["cat", states], stdout=subprocess.PIPE) as source:
        return measure(TOOL, "step", MODEL, stdin=source.stdout)


taken, memory = measure(TOOL, "fit", DATA / "lasa30/Sshape.mat", "--stride", 1, "-o", MODEL)
row("fit --stride 1, about 7,000 pairs", f"{duration(taken)}, {memory:.0f} MB", "30 s, 1500 MB", taken < 30 and memory < 1500)

shape = DATA / "lasa24/Sshape.mat"
peer = best(sys.executable, Path(__file__).with_name("fit_nominal.py"), shape)
for preset in ["paper", "guided"]:
    ratio(f"fit of Sshape, {preset}, whole process", best(TOOL, "fit", shape, "--preset", preset, "-o", MODEL), peer, 3)

(_, few), (taken, many) = stream(100_000), stream(1_000_000)
row("step on 1,000,000 piped states", f"{duration(taken)}, {many:.0f} MB; 100,000 take {few:.0f} MB", "constant memory", many < 1.1 * few)
