"""The Rosenbrock study in NumPy, vectorised over the runs. A run that has ended is dropped.

On the complete graph only the mean gradient matters, so that is all that it remembers. Its cost
is mostly that of the calls, so the two methods without a long memory share one batch.
"""

import json
import sys
import time

import numpy as np

# Rounds between two looks at which runs have ended.
STRETCH = 200


def rounds_to_converge(start, alpha, weights):
    """`weights` is runs × T, with β in it."""
    runs, length = weights.shape
    point, counts, live = start.T.copy(), np.zeros(runs, int), np.arange(runs)
    # Each gradient is stored twice, so that the last T are one slice.
    past, newest = np.zeros((2, runs, 2 * length)), 0
    for first in range(0, 50_000, STRETCH):
        trail = np.empty((STRETCH + 1, *point.shape))
        trail[0] = point
        for row in range(STRETCH):
            x, y = trail[row]
            gradient = np.empty_like(point)
            np.multiply(y - x * x, 100, out=gradient[1])
            np.subtract(x - 1, 2 * x * gradient[1], out=gradient[0])
            if length == 1:
                step, past = alpha * gradient + weights[:, 0] * past[:, :, 0], gradient[:, :, None]
            else:
                step = alpha * gradient + np.vecdot(past[:, :, newest : newest + length], weights)
                newest = (newest - 1) % length
                past[:, :, newest] = past[:, :, newest + length] = gradient
            np.subtract(trail[row], step, out=trail[row + 1])
        is_near = (abs(trail - 1) <= 0.002).all(axis=1)
        has_converged = is_near[1:] & is_near[:-1]
        done = has_converged.any(axis=0)
        counts[live[done]] = first + 1 + has_converged.argmax(axis=0)[done]
        point, past = trail[-1][:, ~done], np.ascontiguousarray(past[:, ~done])
        alpha, weights, live = alpha[~done], weights[~done], live[~done]
        if not len(live):
            break
    return counts


def main():
    samples = json.load(sys.stdin)
    start, alpha, beta, order, length = (
        np.array([sample[name] for sample in samples]) for name in ("start", "alpha", "beta", "lambda", "memory")
    )
    began = time.perf_counter()
    ages = np.arange(1, length.max() + 1)
    fractional = beta[:, None] * ages ** (order[:, None] - 1) * (ages <= length[:, None])
    short = np.concatenate([beta, 0 * beta])[:, None]
    baselines = rounds_to_converge(np.tile(start, (2, 1)), np.tile(alpha, 2), short)
    result = np.vstack([rounds_to_converge(start, alpha, fractional), baselines.reshape(2, -1)]).tolist()
    json.dump({"time": 1000 * (time.perf_counter() - began), "result": result}, sys.stdout)


main()
