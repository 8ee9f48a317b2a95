"""Writes test/data/hdf5, in gzip since HDF5 files are mostly padding. Needs h5py, hdf5storage and anndata."""
import gzip
from pathlib import Path

import anndata
import h5py
import hdf5storage
import numpy as np
import pandas as pd
from scipy import sparse

HERE = Path(__file__).parent / "hdf5"
X = np.array([[1.5, 0, -3], [0, 5, 6], [7, 0, 9], [0, 0, 12]])
Y = np.array([2, 1, 2, 3])
NAMES = ["cat", "émeu", "cat", "ox"]
IDS = ["s1", "s2", "s3", "s4"]
TEXT = h5py.string_dtype()


def matlab(path):
    cells = np.array([np.str_(name) for name in NAMES], dtype=object).reshape(4, 1)
    variables = {
        "X": X, "y": Y.reshape(4, 1).astype("uint8"), "cells": cells, "mask": X > 0, "single": X.astype("float32"),
        "waves": X * 1j, "nothing": np.zeros((0, 0)), "settings": {"rate": 1.0},
    }
    hdf5storage.savemat(str(path), variables, format="7.3", store_python_metadata=False)
    # hdf5storage writes neither sparse matrices nor padded char matrices.
    with h5py.File(path, "a") as file:
        columns = sparse.csc_matrix(X)
        group = file.create_group("thin")
        group.attrs.update(MATLAB_class=np.bytes_("double"), MATLAB_sparse=np.uint64(4))
        group.update(data=columns.data, ir=columns.indices.astype("uint64"), jc=columns.indptr.astype("uint64"))
        file["chars"] = np.array([[ord(letter) for letter in name.ljust(4)] for name in NAMES], "uint16").T
        file["chars"].attrs["MATLAB_class"] = np.bytes_("char")


def plain(path):
    with h5py.File(path, "w") as file:
        file.create_dataset("X", data=X, chunks=(3, 2), compression="gzip", shuffle=True, fletcher32=True)
        file.create_dataset("kinds/lzf", data=X, compression="lzf")
        file.update({"y": Y, "sample_names": np.array(IDS, dtype=TEXT), "feature_names": np.array([b"a", b"b", b"c"])})
        file.update({"kinds/half": X.astype("f2"), "kinds/big": X.astype(">f4"), "kinds/stack": X.reshape(4, 1, 3)})
        file.update({"kinds/names": np.array(NAMES, dtype=TEXT), "kinds/signs": (-Y).astype(">i2")})
        file["kinds/loop"] = file["kinds"]
        file["elsewhere"] = h5py.ExternalLink("other.h5", "/X")


def split(path):
    with h5py.File(path, "w", libver="latest", userblock_size=512) as file:
        file.update({"train/x": X.T, "train/labels": Y, "test/x": X[2:].T, "test/labels": Y[2:]})


def slabs(path):
    with h5py.File(path, "w") as file:
        file["X"] = (np.arange(1100)[:, None] % 7 + np.arange(1000) % 5).astype("uint8")


def cells(path):
    obs = pd.DataFrame(
        {
            "animal": pd.Categorical(["cat", "émeu", None, "ox"]),
            "dose": pd.Categorical([10, 20, 10, 20]),
            "age": pd.array([3, None, 5, 6], dtype="Int64"),
            "ill": [True, False, True, False],
            "fed": pd.array([True, None, False, True], dtype="boolean"),
            "weight": [1.5, np.nan, 2, 3],
        },
        index=pd.Index(IDS, name="barcode"),
    )
    data = anndata.AnnData(X, obs, pd.DataFrame({"symbol": ["A", "B", "C"]}, index=["a", "b", "c"]), dtype=X.dtype)
    data.layers.update(by_row=sparse.csr_matrix(X), by_column=sparse.csc_matrix(X))
    data.obsm["X_pca"] = X[:, :2]
    data.raw = anndata.AnnData(sparse.csr_matrix(X[:, 1:]), var=pd.DataFrame(index=["b", "c"]), dtype=X.dtype)
    data.write_h5ad(path)


def cells_07(path):
    """The layout of anndata 0.7."""
    with h5py.File(path, "w") as file:
        file.update({"X": X, "obs/_index": np.array(IDS, dtype=TEXT), "obs/animal": np.int8([0, 1, -1, 2])})
        file["obs/__categories/animal"] = np.array(["cat", "émeu", "ox"], dtype=TEXT)
        file["obs/animal"].attrs["categories"] = file["obs/__categories/animal"].ref
        file["var/_index"] = np.array(["a", "b", "c"], dtype=TEXT)


def cells_06(path):
    """The layout of anndata 0.6."""
    with h5py.File(path, "w") as file:
        rows = sparse.csr_matrix(X)
        file.update({"X/data": rows.data, "X/indices": rows.indices, "X/indptr": rows.indptr})
        file["X"].attrs.update(h5sparse_format="csr", h5sparse_shape=X.shape)
        file["obs"] = np.array(list(zip(IDS, [0, 1, -1, 2])), dtype=[("index", "S2"), ("animal", "i1")])
        file["var"] = np.array([("a",), ("b",), ("c",)], dtype=[("index", "S1")])
        file["uns/animal_categories"] = np.array(["cat", "émeu", "ox"], dtype=TEXT)


def store(path):
    with h5py.File(path, "w") as file:
        file["table/block0_values"] = X
        file["table"].attrs["pandas_type"] = "frame"


WRITERS = {
    "v73.mat": matlab, "plain.h5": plain, "split.h5": split, "slabs.h5": slabs, "store.h5": store,
    "cells.h5ad": cells, "cells-0.7.h5ad": cells_07, "cells-0.6.h5ad": cells_06,
}
for name, write in WRITERS.items():
    path = HERE / name
    write(path)
    (HERE / f"{name}.gz").write_bytes(gzip.compress(path.read_bytes(), mtime=0))
    path.unlink()
