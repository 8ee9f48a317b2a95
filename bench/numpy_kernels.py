"""NumPy's turns in kernels.ts."""
import json
import sys
import timeit

import numpy as np
from threadpoolctl import threadpool_info

random = np.random.default_rng(1)
A, B = random.normal(size=(2, 512, 512))
C = random.normal(size=(500, 500))
S = C @ C.T
KERNELS = {
    "GEMM 512": lambda: A @ B,
    "eigendecomposition 500": lambda: np.linalg.eigh(S),
    "SVD 500": lambda: np.linalg.svd(C, full_matrices=False),
}

for line in sys.stdin:
    request = json.loads(line)
    if "kernel" in request:
        answer = [1000 * seconds for seconds in timeit.repeat(KERNELS[request["kernel"]], number=1, repeat=request["repeats"])]
    else:
        blas = threadpool_info()[0]
        answer = f"NumPy {np.__version__} on {blas['internal_api']} {blas['version']} {blas.get('architecture')}"
    print(json.dumps(answer), flush=True)
