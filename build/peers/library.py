"""Runs scikit-learn, SciPy and OpenBLAS on the problems that the benchmarks wrote, and prints the ratios.

Arguments: the benchmarks' results, and then the comparisons to run, if not all.
"""

import json
import os
import sys
import timeit

import model_file
import numpy as np
from report import agree, duration, ratio, row, seconds
from scipy.linalg.lapack import dpotrf
from scipy.optimize import minimize
from sklearn.gaussian_process import GaussianProcessRegressor
from sklearn.gaussian_process.kernels import RBF, ConstantKernel
from threadpoolctl import threadpool_info

with open(sys.argv[1], encoding="utf-8") as file:
    RESULTS = json.load(file)
PROBLEMS = RESULTS["problems"]
OURS = {name: entry["seconds"] for name, entry in RESULTS["times"].items()}


def likelihood() -> None:
    for (pairs, problem), target in zip(PROBLEMS["likelihood"].items(), [10, 8]):
        kernel = ConstantKernel(problem["variance"], "fixed") * RBF(problem["lengths"])
        peer = GaussianProcessRegressor(kernel, alpha=problem["nugget"] * problem["variance"], optimizer=None)
        peer.fit(np.array(problem["inputs"]), np.array(problem["targets"]))

        def work(peer: GaussianProcessRegressor = peer) -> tuple:
            return peer.log_marginal_likelihood(peer.kernel_.theta, eval_gradient=True, clone_kernel=False)

        agree("likelihood", problem["answer"], np.hstack(work()), 1e-6)
        ratio(f"Likelihood and gradient, {pairs} pairs", OURS[f"Likelihood{pairs}"], seconds(work), target)
    print(f"  its bare multiply-adds: {duration(OURS['BareMultiplyAdds1000'])}")


def compare_means(work: str, benchmark: str, count: int, target: float) -> None:
    inputs, outputs = model_file.segments(PROBLEMS["paper"])
    peers = [
        GaussianProcessRegressor(RBF(process["lengthScales"]), alpha=process["nugget"], optimizer=None).fit(inputs, y)
        for process, y in zip(PROBLEMS["paper"]["dynamics"]["processes"], outputs.T)
    ]
    states = np.array(PROBLEMS["grid"])
    agree("mean", PROBLEMS["means"], np.transpose([peer.predict(states) for peer in peers]), 1e-7)
    ratio(work, OURS[benchmark], seconds(lambda: [peer.predict(states[:count]) for peer in peers]), target)


def mean() -> None:
    compare_means("Mean at one state", "MeanAtOneState", 1, 100)


def grid() -> None:
    cores = len(os.sched_getaffinity(0))
    compare_means(f"Mean on a 100 x 100 grid, cores: {cores}", "MeanOnGrid", len(PROBLEMS["grid"]), 10)


def correction() -> None:
    part = PROBLEMS["paper"]["lyapunov"]
    centres, weights = np.array(part["centres"]), np.array(part["weights"])
    precision, matrix = np.array(part["lengthScales"]) ** -2.0, np.array(part["stageCost"]["matrix"])

    def terms(z: np.ndarray) -> np.ndarray:
        return weights * np.exp(-0.5 * (centres - z) ** 2 @ precision)

    at_goal = terms(np.zeros(2)).sum()

    def value(z: np.ndarray) -> float:
        return z @ matrix @ z + max(0, terms(z).sum() - at_goal)

    def gradient(z: np.ndarray) -> np.ndarray:
        k = terms(z)
        return 2 * matrix @ z + (k @ (centres - z) * precision if k.sum() > at_goal else 0)

    def solve(case: dict) -> np.ndarray:
        target = np.array(case["target"])
        constraint = {"type": "ineq", "fun": lambda z: case["level"] - value(z), "jac": lambda z: -gradient(z)}
        return minimize(
            lambda z: 0.5 * (z - target) @ (z - target),
            case["start"],
            jac=lambda z: z - target,
            method="SLSQP",
            constraints=constraint,
        ).x

    cases = PROBLEMS["corrections"]
    agree("V", [case["value"] for case in cases], [value(np.array(case["answer"])) for case in cases], 1e-9)
    answers = [solve(case) for case in cases]
    best = min(timeit.repeat(lambda: [solve(case) for case in cases], number=1, repeat=5))
    ratio("Corrected step", OURS["AllCorrectedSteps"] / len(cases), best / len(cases), 50)

    # Where SLSQP ends outside the set it has no correction, so those states count for neither side.
    lengths = [
        np.linalg.norm(np.subtract([case["answer"], answer], case["target"]), axis=1)
        for case, answer in zip(cases, answers)
        if value(answer) <= case["level"] * (1 + 1e-6)
    ]
    share = np.mean([ours <= 1.01 * theirs for ours, theirs in lengths])
    row("  within 1% of SLSQP's, or shorter", f"{share:.1%} of the {len(lengths)} of {len(cases)} it solves", "95%", share >= 0.95)


def cholesky() -> None:
    for size, log_determinant in PROBLEMS["logDeterminants"].items():
        index = np.arange(int(size))
        matrix = np.asfortranarray(1 / (1 + np.abs(index[:, None] - index)) + np.eye(int(size)))
        work = matrix.copy(order="F")

        def factorise(lower: int, matrix: np.ndarray = matrix, work: np.ndarray = work) -> np.ndarray:
            np.copyto(work, matrix)
            return dpotrf(work, lower=lower, clean=0, overwrite_a=1)[0]

        agree("Cholesky", log_determinant, 2 * np.log(np.diag(factorise(1))).sum(), 1e-12)
        best = min(seconds(lambda: factorise(0)), seconds(lambda: factorise(1)))
        ratio(f"Cholesky, n = {size}", OURS[f"Factorise{size}"], best, 0.8)
    print(f"  by Math.NET, n = 512: {duration(OURS['MathNetFactorise512'])}")


def steps() -> None:
    model, cases = PROBLEMS["guided"], PROBLEMS["guidedSteps"]
    points = [np.array(case["From"]) for case in cases]
    agree("guided mean", [case["Nominal"] for case in cases], [model_file.nominal(model, x) for x in points], 1e-10)
    agree("guided V", [case["Value"] for case in cases], [model_file.value(model, x) for x in points], 1e-10)

    step, bare = OURS["PlainStep"], OURS["BareArithmetic"]
    measured = f"{duration(step)} against {duration(bare)}: {step / bare:.3g} times the cost"
    row(f"Plain step, {len(model['pairs']['inputs'])} pairs", measured, "at most 3", step <= 3 * bare)
    print(f"  bare arithmetic by System.Numerics.Tensors: {duration(OURS['BareArithmeticByTensors'])}")
    latency = RESULTS["latency"]
    measured = f"{duration(latency['tail'])}; median {duration(latency['median'])}; {latency['corrected'] / latency['steps']:.0%} corrected"
    row(f"99.9th percentile, {latency['pairs']} pairs in 3-D", measured, "1 ms", latency["tail"] < 1e-3)
    measured = f"{latency['bytes']} through spans; {RESULTS['times']['PlainStep']['bytes']} for a Transition"
    row("  bytes allocated", measured, "0 through spans", latency["bytes"] == 0)


def controller() -> None:
    ticks = RESULTS["controller"]
    row(f"Median tick, a pose on {ticks['pairs']} pairs", duration(ticks["median"]), "1 us", ticks["median"] <= 1e-6)
    measured = f"{duration(ticks['tail'])}; slowest {duration(ticks['worst'])}"
    row("  99.99th percentile", measured, "0.5 ms", ticks["tail"] < 5e-4)
    row("  bytes allocated", str(ticks["bytes"]), "0", ticks["bytes"] == 0)
    arm = RESULTS["arm"]
    row("Median tick, an arm of seven joints", duration(arm["median"]), "3 us", arm["median"] <= 3e-6)
    row("  bytes allocated", str(arm["bytes"]), "0", arm["bytes"] == 0)
    row("  slowest of 50 starts", duration(arm["slowestStart"]), "20 ms", arm["slowestStart"] <= 0.02)


def fit() -> None:
    one, every = OURS["FitOneShape"], OURS["FitAllShapes"] / 24
    row("Fit of Sshape, in process", f"{duration(one)}; mean of the 24 shapes {duration(every)}", "7 ms", one < 7e-3)


for pool in threadpool_info():
    if pool["internal_api"] == "openblas":
        print(f"OpenBLAS {pool['version']}, {pool['architecture']} kernel, threads: {pool['num_threads']}")
for comparison in [likelihood, mean, grid, correction, cholesky, steps, controller, fit]:
    if not sys.argv[2:] or comparison.__name__ in sys.argv[2:]:
        comparison()
