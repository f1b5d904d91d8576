"""Times the system preset beside scikit-learn's process on the same steps, and shows how it scales.

Arguments: the tool, the folder of recordings, and the command of the benchmarks, which times the small fit within its
process, as the peer is timed.
"""

import subprocess
import sys
import tempfile
import timeit
import warnings
from pathlib import Path

import numpy as np
from report import duration, measure, ratio, row
from scipy.integrate import solve_ivp
from sklearn.gaussian_process import GaussianProcessRegressor
from sklearn.gaussian_process.kernels import RBF, ConstantKernel, WhiteKernel

SAMPLES_IN_RUN, INTERVAL, NOISE = 125, 0.1, 0.03


def swings(samples: int) -> np.ndarray:
    """Noisy runs of a damped pendulum, by run, time and coordinate."""
    random, times = np.random.default_rng(1), INTERVAL * np.arange(SAMPLES_IN_RUN)

    def rate(_: float, x: np.ndarray) -> list[float]:
        return [x[1], -9.81 * np.sin(x[0]) - x[1]]

    starts = random.uniform([-2.2, -2], [2.2, 2], (samples // SAMPLES_IN_RUN, 2))
    runs = np.array([solve_ivp(rate, (0, times[-1]), start, t_eval=times, rtol=1e-8).y.T for start in starts])
    return runs + random.normal(0, NOISE, runs.shape)


def write(runs: np.ndarray, path: Path) -> Path:
    rows = [[number, INTERVAL * i, *x] for number, run in enumerate(runs, 1) for i, x in enumerate(run)]
    np.savetxt(path, rows, "%.17g", ",", header="run,t,angle,rate", comments="")
    return path


def fit_peer(runs: np.ndarray) -> None:
    """A process for each coordinate of the next sample, with one start of its search."""
    for axis in range(2):
        kernel = ConstantKernel() * RBF([1.0, 1.0]) + WhiteKernel(1e-2)
        GaussianProcessRegressor(kernel).fit(runs[:, :-1].reshape(-1, 2), runs[:, 1:, axis].ravel())


tool, data, benchmarks = sys.argv[1], Path(sys.argv[2]), sys.argv[3:]
warnings.simplefilter("ignore")
with tempfile.TemporaryDirectory() as folder:

    def fit(recording: Path) -> tuple[float, float]:
        return measure(tool, "fit", recording, "--preset", "system", "-o", Path(folder, "model.json"))

    small = swings(500)
    path = write(small, Path(folder, "small.csv"))
    ours = float(subprocess.check_output([*benchmarks, "system", path]))
    ratio("system, 500 samples in 2-D", ours, min(timeit.repeat(lambda: fit_peer(small), number=1, repeat=5)), 1)
    taken = min(fit(path)[0] for _ in range(5))
    row("  as a whole process", duration(taken), "1 s", taken < 1)

    taken, memory = fit(data / "systems" / "double_pendulum_fit.csv")
    row("system, the double pendulum", f"{duration(taken)}, {memory:.0f} MB", "15 s", taken < 15)

    (less, _), (more, memory) = (fit(write(swings(count), Path(folder, "large.csv"))) for count in [10_000, 100_000])
    measured = f"{duration(less)}, then {duration(more)} and {memory:.0f} MB"
    row("system, 10,000 and 100,000 samples", measured, "12 times, 1 GB", more <= 12 * less and memory < 1000)
