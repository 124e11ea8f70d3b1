"""Writes scipy-polyhedra.json: random, badly scaled problems on polyhedra, with SciPy's optimum of each.

Each minimises the sum of weight·(x - target)²/2 over the coordinates. That is a least-distance problem, which Lawson
and Hanson (Solving Least Squares Problems, chapter 23) reduce to `nnls`. HiGHS says whether the polyhedron is empty.
"""

import json
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linprog, nnls

Array = NDArray[np.float64]


def optimum(weights: Array, target: Array, rows: Array, limits: Array) -> list[float] | None:
    """The minimum subject to rows @ x <= limits."""
    if linprog(0 * target, rows, limits, bounds=(None, None)).status != 0:
        return None
    units = weights**-0.5
    lengths = np.linalg.norm(rows * units, axis=1)
    normals, gaps = rows * units / lengths[:, None], (limits - rows @ target) / lengths
    multipliers, _ = nnls(np.vstack([-normals.T, -gaps]), np.r_[0 * target, 1])
    # The multipliers name the active constraints. Solving for those alone keeps more digits.
    active = multipliers > 0
    move = np.linalg.lstsq(normals[active], gaps[active], rcond=None)[0]
    return [float(f"{part:.12g}") for part in target + units * move]


def case(random: np.random.Generator, largest: float, has_plane: bool) -> dict[str, object]:
    """Amounts of at least 0, under budgets whose coefficients are from 1 to `largest`."""
    size = int(random.integers(2, 7))
    weights, target = random.uniform(1, 10, size).round(1), random.uniform(-2, 8, size).round(2)
    budgets = (largest ** random.uniform(0, 1, (int(random.integers(1, 4)), size))).round()
    totals = random.uniform(1, 20, len(budgets)).round(1)
    constraints: list[dict[str, object]] = [{"kind": "box", "low": [0] * size, "high": [50] * size}]
    for number, (normal, offset) in enumerate(zip(budgets, totals, strict=True)):
        kind = "plane" if has_plane and number == 0 else "half-space"
        constraints.append({"kind": kind, "normal": normal.tolist(), "offset": offset})
    opposite = int(has_plane)
    rows = np.vstack([-np.eye(size), np.eye(size), budgets, -budgets[:opposite]])
    limits = np.r_[np.zeros(size), np.full(size, 50), totals, -totals[:opposite]]
    found = optimum(weights, target, rows, limits)
    return {"weights": weights.tolist(), "target": target.tolist(), "constraints": constraints, "optimum": found}


if __name__ == "__main__":
    random = np.random.default_rng(0)
    groups = [(300, False, 100), (300, True, 30), (1e6, False, 30), (1e6, True, 30)]
    cases = [case(random, largest, has_plane) for largest, has_plane, count in groups for _ in range(count)]
    lines = ",\n".join(json.dumps(one, separators=(",", ":")) for one in cases)
    Path(__file__).with_suffix(".json").write_text(f"[\n{lines}\n]\n")
