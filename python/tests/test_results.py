import json
import pickle
import re
import shlex
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from astropy.table import Table

import frbbayes


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


def test_pandas_and_xarray_hold_the_same_draws_to_the_last_digit(fit):
    assert list(fit.draws) == ["a", "b", "scatter"]
    assert fit.draws.b.mean() == pytest.approx(fit.summary["posterior"]["parameters"]["b"]["mean"], rel=1e-12)
    np.testing.assert_array_equal(fit.draws.a.unstack("draw"), fit.to_xarray().a)
    assert fit.draws.a[3, 499] == fit.to_xarray().a.sel(chain=3, draw=499)


def test_arviz_is_handed_every_group(fit, monkeypatch):
    monkeypatch.setitem(sys.modules, "arviz", SimpleNamespace(__version__="0.22.0", InferenceData=dict))
    groups = fit.to_arviz()
    assert list(groups) == ["posterior", "sample_stats", "log_likelihood", "observed_data", "posterior_predictive"]
    assert groups["log_likelihood"].bursts.shape == groups["posterior_predictive"].bursts.shape == (4, 500, 12)
    assert groups["observed_data"].bursts.sel(group="Champion 2016") == 10


def test_each_draws_predicted_counts_are_negative_binomial_about_its_expected_counts(fit):
    mean = frbbayes.expected_counts(fit, fit.draws)
    counts = fit.to_xarray("posterior_predictive").bursts.sel(group=list(mean)).values.reshape(mean.shape)
    variance = fit.draws[["scatter"]].values ** 2
    chance_of_none = (1 + variance * mean.values) ** (-1 / variance)
    error = np.sqrt((chance_of_none * (1 - chance_of_none)).sum(axis=0))
    assert (abs((counts == 0).sum(axis=0) - chance_of_none.sum(axis=0)) < 4 * error).all()


def test_tables_and_figures_are_dataframes_of_the_summarys_numbers(fit):
    b = fit.tables["parameters"].loc["b"]
    assert [b.wald_low, b.wald_high] == fit.summary["mle"]["parameters"]["b"]["wald"]
    assert [b.interval_low, b.interval_high] == fit.summary["posterior"]["parameters"]["b"]["interval"]
    assert fit.tables["multipliers"].loc["Champion 2016", "median"] > 1
    line = fit.figures["rate"].data.query("series == 'maximum likelihood'")
    np.testing.assert_allclose(line.y, fit.tables["parameters"].estimate["a"] * line.x ** -b.estimate, rtol=1e-6)
    assert fit.figures["rate"].save("rate.pdf").read_bytes().startswith(b"%PDF")


def test_a_notebook_shows_the_table_and_one_figure(fit):
    html = fit._repr_html_()
    assert re.findall('<img alt="(.*?)"', html) == ["corner"]
    assert html.count("<table") == 1 and f'>{fit.tables["parameters"].estimate["scatter"]:.2f}</td>' in html
    assert "Estimates and 95% intervals" in repr(fit)
    assert pickle.loads(pickle.dumps(fit)).summary == fit.summary


def test_saving_writes_what_the_report_says_reproduces_it(table, bursts):
    frbbayes.fit(surveys=table, bursts=bursts, draws=200, seed=1).save("saved")
    command = re.search("<pre>frbbayes (.*?)</pre>", Path("saved/report.html").read_text())[1]
    saved = {path: content for path, content in contents("saved").items() if path.parts[0] != "inputs"}
    subprocess.run([sys.executable, "-m", "frbbayes", *shlex.split(command)], cwd="saved", check=True, capture_output=True)
    assert contents("saved/results") == saved


def test_saving_replaces_an_earlier_fit_and_nothing_else(fit):
    fit.save("out")
    Path("out/figures/mine.png").write_text("mine")
    bare = frbbayes.fit(sampler="none")
    bare.save("out")
    assert {path.as_posix() for path in contents("out")} == {*bare.files, "figures/mine.png"}
    with pytest.raises(frbbayes.FrbBayesError, match="no draws"):
        bare.draws

    Path("out/summary.json").write_text(json.dumps({"command": "check"}))
    before = contents("out")
    with pytest.raises(frbbayes.InputError, match="would be lost"):
        fit.save("out")
    assert contents("out") == before


def test_saving_does_not_replace_an_edited_file(fit):
    fit.save("out")
    Path("out/results.tex").write_text("mine")
    with pytest.raises(frbbayes.InputError, match="results.tex"):
        fit.save("out")
    assert Path("out/results.tex").read_text() == "mine"


@pytest.mark.filterwarnings("ignore::frbbayes.FrbBayesWarning")
@pytest.mark.parametrize("keep", [
    lambda **tables: frbbayes.fit(**tables, sampler="none").save("out"),
    lambda **tables: frbbayes.fit(**tables, sampler="none", out="out"),
])
def test_the_kept_tables_are_those_of_the_last_run_alone(keep, table, bursts):
    keep(surveys=table, bursts=bursts)
    keep(surveys=table)
    assert [path.name for path in Path("out/inputs").glob("[!.]*")] == ["surveys.ecsv"]
    assert not Path("out/replaced-1").exists()
    assert Table.read("out/inputs/surveys.ecsv")["sensitivity"].quantity[0] == table["sensitivity"].quantity[0]

    Path("out/inputs/surveys.ecsv").write_text("mine")
    with pytest.raises(frbbayes.InputError, match="in the way"):
        keep(surveys=table)


def test_a_simulation_does_not_replace_real_data():
    Path("surveys.ecsv").write_text("mine")
    with pytest.raises(frbbayes.InputError, match="surveys.ecsv"):
        frbbayes.simulate("lawrence2017").save(".")


def test_the_documented_examples_run(root):
    pages = [root / "README.md", root / "docs/python.md"]
    blocks = [block for page in pages for block in re.findall(r"```python\n(.*?)```", page.read_text(), re.DOTALL)]
    assert blocks
    names = {}
    for block in blocks:
        exec(block, names)
