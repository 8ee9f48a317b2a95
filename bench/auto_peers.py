"""scikit-learn's turns in auto.ts: the test accuracy of shrinkage LDA and of a grid-searched RBF SVC."""
import json
import sys
import warnings

import numpy as np
import scipy.linalg
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.metrics.pairwise import rbf_kernel
from sklearn.model_selection import GridSearchCV
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC

warnings.simplefilter("ignore")
least_squares = scipy.linalg.lstsq


def solve_quickly(covariance, means):
    """A shrunk covariance is positive definite, so Cholesky gives the SVD's answer, in seconds instead of minutes."""
    if len(covariance) < 2000:
        return least_squares(covariance, means)
    return (scipy.linalg.cho_solve(scipy.linalg.cho_factor(covariance), means),)


scipy.linalg.lstsq = solve_quickly


def searched_svc(X, y, queries):
    """On standardised columns. The kernel is computed once for each width, which only saves time."""
    scaler = StandardScaler().fit(X)
    X, queries = scaler.transform(X), scaler.transform(queries)
    folds = min(5, max(2, np.unique(y, return_counts=True)[1].min()))
    grid = {"C": [0.1, 1, 10, 100, 1000]}
    searches = {
        gamma: GridSearchCV(SVC(kernel="precomputed"), grid, cv=folds).fit(rbf_kernel(X, gamma=gamma), y)
        for gamma in np.array([0.01, 0.03, 0.1, 0.3, 1, 3]) / X.shape[1]
    }
    gamma = max(searches, key=lambda width: searches[width].best_score_)
    return searches[gamma].predict(rbf_kernel(queries, X, gamma=gamma))


for line in sys.stdin:
    X, y, queries, truth = (np.array(part) for part in json.loads(line))
    lda = LinearDiscriminantAnalysis(solver="lsqr", shrinkage="auto").fit(X, y).score(queries, truth)
    print(json.dumps({"lda": lda, "svc": float(np.mean(searched_svc(X, y, queries) == truth))}), flush=True)
