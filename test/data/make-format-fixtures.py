"""Writes the files in formats/ with NumPy, SciPy, scikit-learn and openpyxl: the readers are tested on others' output."""

import json
from pathlib import Path

import numpy as np
from openpyxl import Workbook
from scipy.io import savemat
from scipy.sparse import csr_matrix, save_npz
from sklearn.datasets import dump_svmlight_file

folder = Path(__file__).parent / "formats"
folder.mkdir(exist_ok=True)

X = np.array([[1.5, 0, -3], [0, 5, 6], [7, 0, 9], [0, 0, 12]])
y = np.array([2, 1, 2, 3])
names = np.array(["cat", "émeu", "cat", "ox"])
columns = ["a", "b", "c"]
types = [order + code for code in "i1 u1 i2 u2 i4 u4 i8 u8 f2 f4 f8 b1".split() for order in "<>"]
stack = np.arange(24).reshape(4, 2, 3)

np.save(folder / "samples.npy", X)
np.save(folder / "table.npy", np.asfortranarray(np.column_stack([X, y])).astype(">f4"))
np.save(folder / "labels.npy", names)
np.save(folder / "pickled.npy", np.array([{}, 1], dtype=object))
with open(folder / "version3.npy", "wb") as file:
    np.lib.format.write_array(file, X, version=(3, 0))
np.savez(folder / "positional.npz", X, y)
np.savez_compressed(folder / "named.npz", data=X, target=names, feature_names=columns)
np.savez_compressed(
    folder / "kinds.npz",
    **{code: np.array([[0, 1, 100], [127, 0, 2]]).astype(code) for code in types},
    halves=np.array([[2**-24, -65504], [0.333251953125, 2**-14]], dtype="f2"),
    dense=X,
    fortran=np.asfortranarray(X),
    stack=stack,
    fortran_stack=np.asfortranarray(stack),
    onehot=np.eye(3)[y - 1],
    unicode=names.astype(">U6"),
    bytes=np.char.encode(names),
    complex=X * 1j,
    objects=names.astype(object),
    records=np.zeros(4, dtype=[("a", "f8"), ("b", "i4")]),
)
save_npz(folder / "sparse.npz", csr_matrix(X))

np.savez_compressed(folder / "split.npz", x_train=X, y_train=y, x_val=X[:3], y_val=y[:3], x_test=X[:2] + 1, y_test=y[:2])
savemat(folder / "split.mat", {"traindata": X.T, "trainlabel": y, "testdata": X[:2].T + 1, "testlabel": y[:2]})

dump_svmlight_file(X, y, str(folder / "from0.libsvm"), comment="made by scikit-learn")
dump_svmlight_file(X, y, str(folder / "from1.libsvm"), zero_based=False, query_id=[1, 1, 2, 2])

(folder / "python.txt").write_text(json.dumps({"X": np.where(X == 5, np.nan, X).tolist(), "y": ["NaN!", "b", "c", "d"]}))

book = Workbook()
book.active.title = "About"
book.active.append(["Animals, weighed in 2024"])
hidden = book.create_sheet("Old")
hidden.sheet_state = "hidden"
for row in [["p", "q", "class"], [1, 2, "x"], [3, 4, "y"]]:
    hidden.append(row)
sheet = book.create_sheet("R&D <data>")
sheet["B2"] = "Measurements"
for i, row in enumerate([[*columns, "animal"], *[[*values, name] for values, name in zip(X.tolist(), names.tolist())]]):
    for j, value in enumerate(row):
        sheet.cell(4 + i, 2 + j, value)
unsaved = book.create_sheet("Formulas")
for row in [["a", "class"], ["=1+1", "x"]]:
    unsaved.append(row)
book.save(folder / "book.xlsx")
