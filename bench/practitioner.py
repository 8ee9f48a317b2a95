"""A practitioner's turn in auto-wide.ts: scikit-learn's usual classifiers and preprocessing, chosen by cross-validation."""
import json
import sys
import warnings

import numpy as np
from scipy.signal import savgol_filter
from sklearn.base import clone
from sklearn.cross_decomposition import PLSRegression
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.feature_extraction.text import TfidfTransformer
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import StratifiedKFold
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer, Normalizer, StandardScaler
from sklearn.svm import SVC

warnings.simplefilter("ignore")


class PLSDA(PLSRegression):
    def fit(self, X, y):
        self.classes_, codes = np.unique(y, return_inverse=True)
        return super().fit(X, np.eye(len(self.classes_))[codes])

    def predict(self, X):
        return self.classes_[super().predict(X).argmax(1)]


MODELS = [
    *(LinearDiscriminantAnalysis(solver="lsqr", shrinkage=s) for s in (0.1, 0.5, 0.9, 0.01, 0.001)),
    *(LogisticRegression(C=cost) for cost in (10, 1000)),
    *(SVC(kernel="linear", C=cost) for cost in (1, 100)),
    *(SVC(gamma=gamma, C=10) for gamma in (0.1, 0.5, 2)),
    *(PLSDA(components, scale=False) for components in (2, 5, 10)),
]


def preprocessors(X):
    rowwise = lambda change: FunctionTransformer(change)
    yield from (StandardScaler(), rowwise(None), Normalizer())
    if X.min() >= 0:
        log = lambda A: np.log(np.maximum(A, 0) + X[X > 0].min() / 2)
        yield from (make_pipeline(rowwise(log), StandardScaler()), rowwise(lambda A: log(A) - log(A).mean(1)[:, None]))
        if (X == 0).mean() > 0.5:
            yield make_pipeline(TfidfTransformer(), rowwise(lambda A: A.toarray()))
    Z = StandardScaler().fit_transform(X)
    if (Z[:, 1:] * Z[:, :-1]).mean() > 0.9:
        yield rowwise(lambda A: (A - A.mean(1)[:, None]) / A.std(1)[:, None])
        yield from (rowwise(lambda A, k=k: savgol_filter(A, 15, 2, deriv=k)) for k in (1, 2))


def predictions(preprocessor, models, X, y, queries):
    """The rows are turned onto their principal axes, which saves time, and given a mean squared length of 1."""
    preprocessor = clone(preprocessor).fit(X)
    X, queries = preprocessor.transform(X), preprocessor.transform(queries)
    X, queries = X - X.mean(0), queries - X.mean(0)
    values, vectors = np.linalg.eigh(X @ X.T)
    kept = values > 1e-10 * values[-1]
    axes = X.T @ (vectors[:, kept] / np.sqrt(values[kept] * values.mean()))
    X, queries = X @ axes, queries @ axes
    return np.array([clone(model).fit(X, y).predict(queries) for model in models])


for line in sys.stdin:
    X, y, queries, truth = (np.array(part) for part in json.loads(line))
    X, queries = X.astype(float), queries.astype(float)
    folds = min(5, max(2, np.unique(y, return_counts=True)[1].min()))
    splits = list(StratifiedKFold(folds, shuffle=True, random_state=0).split(X, y))
    tried = list(preprocessors(X))
    hits = [sum((predictions(p, MODELS, X[a], y[a], X[b]) == y[b]).sum(1) for a, b in splits) for p in tried]
    preprocessor, model = np.unravel_index(np.argmax(hits), np.shape(hits))
    print(np.mean(predictions(tried[preprocessor], [MODELS[model]], X, y, queries) == truth), flush=True)
