"""The Rosenbrock study in NumPy, vectorised over the runs. A run that has ended is dropped."""

import json
import sys
import time

import numpy as np


def rounds_to_converge(start, alpha, beta, weights):
    """`weights` is runs × T, and may have no columns."""
    runs, length = weights.shape
    (x, y), counts, live = start.T.copy(), np.zeros(runs, int), np.arange(runs)
    # Each gradient is stored twice, so that the last T are one slice. Agent 1's has no y part.
    past, newest = np.zeros((runs, 3, 2 * length)), 0
    was_near = np.zeros(runs, bool)
    for count in range(1, 50_001):
        gap = 200 * (y - x * x)
        gradient = np.stack([2 * (x - 1), -2 * x * gap, gap], axis=1)
        step = alpha[:, None] * gradient
        if length:
            step += beta[:, None] * (past[:, :, newest : newest + length] @ weights[:, :, None])[:, :, 0]
            newest = (newest - 1) % length
            past[:, :, newest] = past[:, :, newest + length] = gradient
        x, y = x - (step[:, 0] + step[:, 1]) / 2, y - step[:, 2] / 2
        is_near = np.maximum(abs(x - 1), abs(y - 1)) <= 0.002
        done, was_near = is_near & was_near, is_near
        if done.any():
            counts[live[done]] = count
            kept = (x, y, alpha, beta, weights, past, was_near, live)
            x, y, alpha, beta, weights, past, was_near, live = (values[~done] for values in kept)
            if not len(live):
                break
    return counts.tolist()


def main():
    samples = json.load(sys.stdin)
    start, alpha, beta, order, length = (
        np.array([sample[name] for sample in samples]) for name in ("start", "alpha", "beta", "lambda", "memory")
    )
    began = time.perf_counter()
    ages = np.arange(1, length.max() + 1)
    fractional = ages ** (order[:, None] - 1) * (ages <= length[:, None])
    kernels = (fractional, fractional[:, :1], fractional[:, :0])
    result = [rounds_to_converge(start, alpha, beta, weights) for weights in kernels]
    json.dump({"time": 1000 * (time.perf_counter() - began), "result": result}, sys.stdout)


main()
