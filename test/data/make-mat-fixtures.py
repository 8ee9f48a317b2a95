"""Writes the .mat fixtures beside this file with SciPy, so that the reader is tested on another program's output."""

from pathlib import Path

import numpy as np
from scipy.io import savemat
from scipy.sparse import csc_matrix

X = np.array([[1.5, 0, -3], [0, 5, 6], [7, 0, 9], [0, 0, 12]])
y = np.array([2, 1, 2, 3])
names = ["cat", "émeu", "cat", "ox"]
types = "int8 uint8 int16 uint16 int32 uint32 int64 uint64 float32 float64 bool".split()


def save(name, variables, **options):
    savemat(Path(__file__).parent / name, variables, **options)


save("plain.mat", {"X": X, "Y": y})
save("columns-compressed.mat", {"par": {"size": 3}, "fea": X.T, "gnd": y}, do_compression=True)
save("level4.mat", {"X": X, "Y": y}, format="4")
save(
    "kinds.mat",
    {
        **{name: np.array([[0, 1, 100], [127, 0, 2]]).astype(name) for name in types},
        "dense": X,
        "sparse": csc_matrix(X),
        "mask": csc_matrix(X != 0),
        "complex": X * 1j,
        "cube": np.ones((4, 3, 2)),
        "onehot": np.eye(3)[y - 1],
        "signs": 2 * np.eye(3)[y - 1].T - 1,
        "chars": np.array(names),
        "cells": np.array(names, dtype=object),
    },
    do_compression=True,
)
