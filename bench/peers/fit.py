"""scikit-learn loads a LIBSVM file and fits it, with whichever solver gets to our optimum soonest."""

import json
import sys
import time
import warnings

import numpy as np
from scipy import sparse
from sklearn.datasets import load_svmlight_file
from sklearn.linear_model import LogisticRegression

# In any coordinate.
ACCURACY = 1e-8
# In seconds. A solver that takes longer without getting there is not the quickest.
PATIENCE = 1


def fitted(file, solver, tolerance):
    began = time.perf_counter()
    x, y = load_svmlight_file(file)
    # Our constant is a feature like any other, under the same ridge of ‖x‖².
    x = sparse.hstack([np.ones((len(y), 1)), x], format="csr")
    model = LogisticRegression(C=0.5, fit_intercept=False, solver=solver, tol=tolerance, max_iter=10_000).fit(x, y)
    return time.perf_counter() - began, model.coef_[0]


def main():
    given, found = json.load(sys.stdin), []
    warnings.simplefilter("ignore")
    for solver in ["newton-cholesky", "newton-cg", "liblinear", "lbfgs"]:
        # The loosest tolerance that is enough.
        for digits in range(5, 14):
            seconds, weights = fitted(given["file"], solver, 10.0**-digits)
            if np.abs(weights - given["optimum"]).max() <= ACCURACY:
                found.append((seconds, solver))
                break
            if seconds > PATIENCE:
                break
    seconds, solver = min(found)
    json.dump({"time": 1000 * seconds, "solver": solver}, sys.stdout)


main()
