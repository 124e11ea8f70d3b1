"""NIDS in NumPy, for all agents at once, on a ring with Metropolis weights."""

import json
import sys
import time

import numpy as np


def main():
    given = json.load(sys.stdin)
    a, b = (given["alpha"] * np.array([one[name] for one in given["agents"]]) for name in ("a", "b"))
    identity = np.eye(len(b))
    mixing = (identity + (identity + np.roll(identity, 1, 0) + np.roll(identity, -1, 0)) / 3) / 2
    began = time.perf_counter()
    # From zero, the first step ends at b. `stepped` is x − α·g, and `before` the last round's.
    x, before, keep = b, b, np.eye(2) - a
    for _ in range(given["rounds"] - 1):
        stepped = np.einsum("ijk,ik->ij", keep, x) + b
        x, before = mixing @ (x + stepped - before), stepped
    json.dump({"time": 1000 * (time.perf_counter() - began), "result": x.tolist()}, sys.stdout)


main()
