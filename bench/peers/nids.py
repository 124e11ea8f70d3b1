"""NIDS from tvopt, on a ring with Metropolis weights."""

import json
import sys
import time

import numpy as np
from tvopt import costs, distributed_solvers, networks


def main():
    given = json.load(sys.stdin)
    agents = [costs.Quadratic(np.array(one["a"]), -np.array(one["b"]).reshape(-1, 1)) for one in given["agents"]]
    problem = {"f": costs.SeparableCost(agents), "network": networks.Network(networks.circle_graph(len(agents)))}
    began = time.perf_counter()
    x = distributed_solvers.nids(problem, given["alpha"], num_iter=given["rounds"])
    json.dump({"time": 1000 * (time.perf_counter() - began), "result": x[:, 0, :].T.tolist()}, sys.stdout)


main()
