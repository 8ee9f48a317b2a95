"""The NumPy prototype's turns in lspe.ts. The argument is the folder that holds it."""
import json
import sys
import time

import numpy as np

sys.path.insert(0, sys.argv[1])
from lspe import LSPE

for line in sys.stdin:
    request = json.loads(line)
    X = np.array(request["X"])
    start = time.perf_counter()
    model = LSPE(**request["options"]).fit(X)
    answer = {"seconds": time.perf_counter() - start, "nIter": len(model.objective_), "selected": model.selected_.tolist()}
    print(json.dumps(answer), flush=True)
