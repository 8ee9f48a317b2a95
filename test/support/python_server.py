"""Answers the questions of python.ts, through two named pipes, until the test process closes them."""
import json
import os
import re
import sys
import traceback
import warnings

warnings.simplefilter("ignore")
sys.path.insert(0, sys.argv[3])
# Before NumPy is imported, so that its absence ends the test and does not leave it waiting.
source, sink = open(sys.argv[1], encoding="utf8"), open(sys.argv[2], "w")

import numpy as np  # noqa: E402


def answer(code, inputs):
    names = {"np": np, "json": json, "sys": sys}
    names.update({name: np.array(value) if isinstance(value, list) else value for name, value in inputs.items()})
    try:
        exec(code, names)
        return json.dumps({"result": names["result"]}, default=lambda array: array.tolist())
    except Exception:
        return json.dumps({"error": traceback.format_exc()})


with source, sink:
    for line in source:
        question = json.loads(line)
        # Imports are slow, so they stay. All else happens in a copy, and cannot reach the next question.
        for statement in re.findall(r"^(?:import|from) .*", question["code"], re.MULTILINE):
            answer(statement, {})
        if os.fork() == 0:
            print(answer(**question), file=sink, flush=True)
            os._exit(0)
        if os.wait()[1] != 0:
            print(json.dumps({"error": "Python crashed."}), file=sink, flush=True)
