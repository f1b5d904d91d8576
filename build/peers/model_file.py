"""Evaluates a nonparametric StableGp model file with NumPy, following docs/model-file.md. Points are model coordinates."""

import numpy as np

KERNELS = {
    "squared-exponential": lambda r: np.exp(-r * r / 2),
    "matern12": lambda r: np.exp(-r),
    "matern32": lambda r: (1 + 3**0.5 * r) * np.exp(-(3**0.5) * r),
    "matern52": lambda r: (1 + 5**0.5 * r + 5 * r * r / 3) * np.exp(-(5**0.5) * r),
}


def kernel_sum(part: dict, centres: np.ndarray, x: np.ndarray) -> np.ndarray:
    """The sum at x, less the sum at the goal."""

    def at(point: np.ndarray) -> np.ndarray:
        r = np.linalg.norm((centres - point) / part["lengthScales"], axis=1)
        return KERNELS[part["kernel"]](r) @ np.array(part["weights"])

    return at(x) - at(0 * x)


def segments(model: dict) -> tuple[np.ndarray, np.ndarray]:
    """The pairs, and then the goal's own."""
    goal = [[0.0] * len(model["goal"])]
    return np.array(model["pairs"]["inputs"] + goal), np.array(model["pairs"]["outputs"] + goal)


def nearest_points(model: dict, x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each segment, how far along it is nearest x, and the way from x to there."""
    starts, ends = segments(model)
    steps = ends - starts
    along = np.clip(np.sum((x - starts) * steps, axis=1) / np.maximum(np.sum(steps**2, axis=1), 1e-300), 0, 1)[:, None]
    return along, starts + along * steps - x


def prior_mean(model: dict, x: np.ndarray) -> np.ndarray:
    prior = model["dynamics"]["priorMean"]
    if prior["kind"] == "zero" or not x.any():
        return 0 * x
    starts, ends = segments(model)
    index = {tuple(start): m for m, start in enumerate(starts)}
    steps = ends - starts
    following = steps[[index.get(tuple(end), m) for m, end in enumerate(ends)]]
    along, ways = nearest_points(model, x)
    squares = np.sum(ways**2, axis=1)
    precision = 1 / prior["width"] ** 2 + 1 / (prior["taper"] ** 2 * (x @ x))
    weights = np.exp(-(squares - squares.min()) * precision / 2)
    weights /= weights.sum()
    e = prior["pull"] * weights @ ways
    return x + weights @ ((1 - along) * steps + along * following) + e / np.sqrt(1 + e @ e / prior["reach"] ** 2)


def nominal(model: dict, x: np.ndarray) -> np.ndarray:
    centres = segments(model)[0]
    return prior_mean(model, x) + np.concatenate([kernel_sum(p, centres, x) for p in model["dynamics"]["processes"]])


def value(model: dict, x: np.ndarray) -> float:
    part = model["lyapunov"]
    cost = np.linalg.norm(x) if part["stageCost"]["kind"] == "norm" else x @ part["stageCost"]["matrix"] @ x
    distance = np.linalg.norm(nearest_points(model, x)[1], axis=1).min()
    return cost + max(0, kernel_sum(part, np.array(part["centres"]), x)) + part["distanceSlope"] * distance
