"""All agents' logistic gradients on dense rows, in NumPy with OpenBLAS."""

import json
import sys
import time

import numpy as np
from scipy.special import expit


def by_agent(features, labels, x):
    """The second product then finds an agent's rows in the cache."""
    return np.array([(-y * expit(-y * (own @ at))) @ own for own, y, at in zip(features, labels, x)])


def batched(features, labels, x):
    slopes = -labels * expit(-labels * (features @ x[:, :, None])[:, :, 0])
    return (slopes[:, None, :] @ features)[:, 0]


def main():
    given = json.load(sys.stdin)
    agents, rows, width = given["agents"], given["rows"], given["width"]
    random = np.random.default_rng(0)
    features = random.normal(size=(agents, rows, width)) / 8**0.5
    labels, x = random.choice([-1.0, 1.0], (agents, rows)), random.normal(size=(agents, width)) / 100

    def timed(gradients):
        began = time.perf_counter()
        _ = gradients(features, labels, x) / rows + 0.01 * x
        return 1000 * (time.perf_counter() - began)

    json.dump({"time": min(np.median([timed(way) for _ in range(41)]) for way in (by_agent, batched))}, sys.stdout)


main()
