"""Python's turns in ../peers.ts. The arguments are the clock, and any folder of the NumPy prototypes."""
import importlib
import json
import sys
import time
import warnings

import numpy as np
import sklearn
from sklearn import cluster, decomposition, discriminant_analysis, kernel_approximation, linear_model, neighbors, preprocessing, svm
from threadpoolctl import threadpool_info

warnings.simplefilter("ignore")
sys.path[:0] = sys.argv[2:]
clock = time.process_time if sys.argv[1] == "cpu" else time.perf_counter


def gamma(X, scale):
    """Our default RBF width: `scale` over the mean squared distance between rows."""
    return scale / (2 * X.var(0).sum())


# Exact solvers throughout, and of those the fastest that gives what ours gives.
CLASSICS = {
    "PCA": lambda X, nComponents: decomposition.PCA(nComponents, svd_solver="arpack" if min(X.shape) > 1000 else "full"),
    "LDA": lambda X: discriminant_analysis.LinearDiscriminantAnalysis(solver="eigen", shrinkage="auto"),
    "RidgeClassifier": lambda X: linear_model.RidgeClassifier(),
    "StandardScaler": lambda X: preprocessing.StandardScaler(),
    "KNeighborsClassifier": lambda X: neighbors.KNeighborsClassifier(),
    "SVC": lambda X, cost, tol: svm.SVC(C=cost, tol=tol, gamma=gamma(X, 2)),
    "KernelPCA": lambda X, nComponents: decomposition.KernelPCA(nComponents, kernel="rbf", gamma=gamma(X, 0.25)),
    "Nystroem": lambda X, nComponents: kernel_approximation.Nystroem(n_components=nComponents, gamma=gamma(X, 0.25), random_state=0),
    "KMeans": lambda X, nClusters: cluster.KMeans(nClusters, n_init=10, random_state=0),
    "SpectralClustering": lambda X, nClusters: cluster.SpectralClustering(nClusters, affinity="nearest_neighbors", random_state=0),
}


def create(peer, method, options, X):
    if peer == "sklearn":
        return CLASSICS[method](X, **options)
    for fixed in ("kernels", "decision"):  # SAGP's and RLAR's prototypes have only what ours are asked for
        options.pop(fixed, None)
    return getattr(importlib.import_module(peer), method)(**options)


def outputs(model, X, y, queries, roles):
    """Clusters of the training rows, or labels of the queries: the model's own, or their nearest training row's."""
    if "clusterer" in roles:
        return model.labels_
    if "classifier" in roles:
        return model.predict(queries)
    if "transformer" not in roles:
        return y[model.distances(queries, X).argmin(1)]
    return neighbors.KNeighborsClassifier(1).fit(model.transform(X), y).predict(model.transform(queries))


def fit(data, peer, method, options, roles, supervised, views, withPredict, isMatching, wantsOutputs):
    X, y, queries = data
    model = create(peer, method, options, X)
    if views:
        X, queries = ([np.ascontiguousarray(half) for half in np.hsplit(rows, [rows.shape[1] // 2])] for rows in (X, queries))
    start = clock()
    model.fit(X, y) if supervised else model.fit(X)
    if withPredict:
        model.predict(queries)
    seconds = clock() - start
    if isMatching and wantsOutputs:  # the first half of the queries is the gallery, and the second their partners
        return {"seconds": seconds, "outputs": model.distances(*np.vsplit(queries, 2)[::-1]).argmin(1).tolist()}
    history = next((getattr(model, name) for name in ("history", "history_", "objective_") if hasattr(model, name)), [])
    return {"seconds": seconds, "iterations": len(history) if isinstance(history, list) and all(np.isscalar(value) for value in history) else 0, "outputs": outputs(model, X, y, queries, roles).tolist() if wantsOutputs else None}


def predict_rows(data, method, calls):
    X, y, queries = data
    model, row = create("sklearn", method, {}, X).fit(X, y), queries[:1]
    start = clock()
    for _ in range(calls):
        model.predict(row)
    return clock() - start


A, B = np.random.default_rng(1).normal(size=(2, 512, 512))
C = A[:500, :500].copy()
S = C @ C.T
KERNELS = {"GEMM 512": lambda: A @ B, "eigendecomposition 500": lambda: np.linalg.eigh(S), "SVD 500": lambda: np.linalg.svd(C)}


def kernel(data, name):
    start = clock()
    KERNELS[name]()
    return clock() - start


def describe(data, peer, method, shape):
    """An image descriptor, on rows of height × width × 3."""
    images, model = data[0].reshape(-1, *shape, 3).astype(np.uint8), getattr(importlib.import_module(peer), method)()
    start = clock()
    model.transform(images)
    return clock() - start


def versions(data):
    blas = next(entry for entry in threadpool_info() if entry["user_api"] == "blas")
    return f"NumPy {np.__version__}, scikit-learn {sklearn.__version__}, {blas['internal_api']} {blas['version']} {blas.get('architecture')}"


current = None
for line in sys.stdin:
    request = json.loads(line)
    action = request.pop("action")
    if action == "load":
        with np.load(request["path"]) as arrays:
            X, y = arrays["X"].astype(float), arrays["y"].astype(int)
        current, answer = (X[: request["rows"]], y[: request["rows"]], X[request["rows"] :]), None
    else:
        answer = globals()[action](current, **request)
    print(json.dumps(answer), flush=True)
