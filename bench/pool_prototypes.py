"""The NumPy prototypes' turns in pool.ts, under joblib. The argument is the folder that holds them."""
import importlib
import json
import sys
import time

import numpy as np
from joblib import Parallel, delayed


def fit(folder, module, method, X, y):
    if folder not in sys.path:
        sys.path.insert(0, folder)
    return getattr(importlib.import_module(module), method)().fit(X, y)


sys.path.insert(0, sys.argv[1])
for line in sys.stdin:
    request = json.loads(line)
    sets = [(np.array(data["X"]), np.array(data["y"])) for data in request["sets"]]
    calls = [delayed(fit)(sys.argv[1], job["module"], job["method"], *sets[job["set"]]) for job in request["jobs"]]
    with Parallel(n_jobs=request["workers"]) as parallel:
        parallel(calls[: request["warmUp"]])
        start = time.perf_counter()
        parallel(calls)
        print(json.dumps({"seconds": time.perf_counter() - start}), flush=True)
