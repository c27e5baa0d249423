#!/usr/bin/python3
"""Runs a notebook in the working folder, and checks what a reader would see.

usage: tutorial.py NOTEBOOK. The notebook is saved with its outputs as executed.ipynb.
"""
import sys

import nbformat
from nbclient import NotebookClient

# Run after the tutorial's own cells. Each truth must lie within four posterior standard deviations.
CHECKS = """
for fit, true in (universe, truth), (source, cycle):
    assert fit.summary["posterior"]["converged"]
    for name, found in fit.tables["parameters"].iterrows():
        assert abs(found["median"] - true[name]) < 4 * found["sd"], name
assert 0.4 < new.tables["redshifts"]["median"].item() < 1.1
"""
WARNS = "frbbayes.fit('lawrence2017', sampler='none')"

notebook = nbformat.read(sys.argv[1], as_version=4)
notebook.cells += [nbformat.v4.new_code_cell(CHECKS), nbformat.v4.new_code_cell(WARNS)]
try:
    NotebookClient(notebook, timeout=600).execute()
finally:
    nbformat.write(notebook, "executed.ipynb")

*own, _, warned = [cell.outputs for cell in notebook.cells if cell.cell_type == "code"]
outputs = [output for cell in own for output in cell]
assert sum("image/png" in output.get("data", {}) for output in outputs) == 3, "Each model should show a figure."

# What the cell printed, and the HTML of its result.
seen = "".join(output.get("text") or output.data["text/html"] for output in warned)
assert seen.count("bursts below threshold") == 1, "A notebook should show a warning once."
print(f"The tutorial's {len(own)} cells ran.")
