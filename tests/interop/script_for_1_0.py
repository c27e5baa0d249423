"""A script for version 1.0 of the Python package, which passes on that version. Do not edit it to suit a later one."""
import pickle
import warnings
from pathlib import Path

import astropy.units as u
import pandas
from astropy.table import Table

import frbbayes


def near(found, released, tolerance=1e-4):
    assert abs(found / released - 1) < tolerance, (found, released)


with warnings.catch_warnings(record=True) as caught:
    warnings.simplefilter("always")
    paper = frbbayes.fit(data="lawrence2017", prior=["b = Normal(1.5, 0.3)"], rate_at=[2], draws=1000, seed=1)
assert [(each.category, each.message.code) for each in caught] == [(frbbayes.FrbBayesWarning, "below-threshold")]
assert caught[0].message.message == paper.summary["warnings"][0]["message"]
warnings.filterwarnings("ignore", category=frbbayes.FrbBayesWarning)

near(paper.summary["mle"]["parameters"]["a"]["estimate"], 586.875)
near(paper.summary["rates"][0]["mle"], 311.999)
near(paper.draws["b"].mean(), 1.111, 0.02)
assert paper.draws.index.names == ["chain", "draw"]
assert paper.to_xarray("log_likelihood")["bursts"].shape == (4, 1000, 12)
assert paper.files["figures/rate.pdf"].startswith(b"%PDF")
assert pickle.loads(pickle.dumps(paper)).summary == paper.summary
assert (paper.save("paper") / "report.html").is_file()

surveys = Table({
    "survey": ["deep", "wide"], "time": [400, 1200] * u.day, "sensitivity": [150, 900] * u.mJy, "fwhm": [14, 30] * u.arcmin,
})
bursts = pandas.DataFrame({"survey": ["deep", "deep", "deep", "wide", "wide"], "peak": [0.2, 0.31, 1.4, 1.1, 3.5]})
mine = dict(surveys=surveys, bursts=bursts, map={"peak": "flux_jy"}, seed=1)

compared = frbbayes.compare(alternatives=["default", "euclidean"], draws=200, **mine).summary["models"]
assert [model["name"] for model in compared] == ["default", "euclidean"]
near(compared[1]["log_evidence"], -7.6625, 1e-3)
near(frbbayes.check(draws=200, **mine).summary["groups"][0]["expected"], 2.40, 0.1)
near(frbbayes.plan("lawrence2017", surveys, seed=1).summary["surveys"][0]["posterior"]["p_detection"], 0.8705, 0.01)

mock = frbbayes.simulate("synthetic-repeater", truth={"rate": 8, "b": 1.2}, seed=1)
assert list(frbbayes.fit(mock, sampler="none").summary["mle"]["parameters"]) == ["rate", "b"]
assert frbbayes.calibrate("lawrence2017", ["default"], replicates=4, seed=1, out=Path("coverage")).summary["replicates"] == 4
assert "LogUniform" in frbbayes.priors()["default"]

try:
    frbbayes.fit("lawrence2017", level=95)
except frbbayes.InputError as error:
    assert isinstance(error, (ValueError, frbbayes.FrbBayesError))
else:
    raise AssertionError("A level of 95 was accepted.")
print("The script for version 1.0 ran.")
