"""A fit as the start of further work: in memory, saved, or saved by version 1.0."""
import math
import warnings
from pathlib import Path

import astropy.units as u
import numpy as np
import pandas
import pytest
from astropy.time import Time

import frbbayes

pytestmark = pytest.mark.filterwarnings("ignore::frbbayes.FrbBayesWarning")


def test_a_loaded_fit_is_the_fit_that_was_saved(fit):
    loaded = frbbayes.load(fit.save("run"))
    assert (loaded.summary, loaded.files, repr(loaded)) == (fit.summary, fit.files, repr(fit))
    with pytest.raises(frbbayes.InputError, match="no saved run"):
        frbbayes.load("nowhere")
    Path("run/summary.json").write_text("{")
    with pytest.raises(frbbayes.InputError, match="damaged"):
        frbbayes.load("run")


def test_check_takes_a_fits_data_and_priors_and_does_not_repeat_its_warnings(fit):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        check = frbbayes.check(fit)
    assert check.summary["priors"] == fit.summary["priors"]
    assert check.tables["groups"].observed.sum() == 15
    assert "below-threshold" in {each.code for each in check.warnings} - {each.message.code for each in caught}
    assert repr(check).startswith("Check of the model")


def test_fits_are_compared_by_their_own_evidences(fit, surveys, bursts):
    plain = frbbayes.fit("lawrence2017", sampler="exact", draws=100)
    models = frbbayes.compare({"plain": plain, "scattered": fit}).tables["models"]
    evidences = [each.summary["posterior"]["log_evidence"] for each in (plain, fit)]
    assert models.log_bayes_factor["scattered"] == pytest.approx(evidences[1] - evidences[0], abs=0.01)
    with pytest.raises(frbbayes.InputError, match="not the data"):
        frbbayes.compare([plain, frbbayes.fit(surveys, bursts[1:], sampler="none")])


def test_the_likelihood_on_a_grid_is_the_papers(fit, surveys, bursts):
    a, b = np.array([[300.0], [600], [900]]), np.array([0.7, 1.5])
    sky_days = surveys.time_hr / 24 * np.pi * (surveys.fwhm_arcmin / 120) ** 2 / math.log(2) / (4 * 180**2 / np.pi)
    expected = a / b * [(sky_days * surveys.sensitivity_jy**-each).sum() for each in b]
    by_hand = len(bursts) * np.log(a) - b * np.log(bursts.flux_jy).sum() - expected

    found = frbbayes.log_likelihood("lawrence2017", {"a": a, "b": b})
    np.testing.assert_allclose(found - found[0, 0], by_hand - by_hand[0, 0], atol=1e-8)
    np.testing.assert_allclose(frbbayes.expected_counts("lawrence2017", {"a": a, "b": b}).sum(axis=1), expected.ravel())
    with pytest.raises(frbbayes.InputError, match="lack scatter"):
        frbbayes.log_likelihood(fit, {"a": 600, "b": 1})


def test_a_fit_by_the_first_release_is_checked_against_its_data(root):
    run = root / "tests/saved-runs/fit-1.0"
    assert frbbayes.load(run).draws.shape == (200, 2)
    with pytest.raises(frbbayes.InputError, match="data="):
        frbbayes.check(frbbayes.load(run))
    with pytest.raises(frbbayes.InputError, match="hashes"):
        frbbayes.load(run, data=root / "data/examples/broken")

    whole = frbbayes.load(run, data="lawrence2017", flux_error=0.2)
    again = frbbayes.load(whole.save("with-data"))
    estimates = again.tables["parameters"].estimate
    assert frbbayes.log_likelihood(again, estimates) == pytest.approx(again.summary["mle"]["log_likelihood"], abs=1e-6)


def test_the_first_release_kept_the_tables_that_it_was_given_from_memory(root):
    saved = frbbayes.load(root / "tests/saved-runs/python-1.0")
    assert saved.to_xarray().b.shape == (2, 50)
    assert dict(frbbayes.check(saved).tables["groups"].observed) == {"deep": 3, "wide": 2}


def test_a_new_bursts_redshift_is_the_same_however_it_is_given(root):
    fixed = dict(volume_rate=3e4, gamma=-1, log_e_max=41.6, evolution=1, host_mean=2.1)
    fit = frbbayes.fit("synthetic-population", prior=["population", fixed], sampler="exact", draws=50, seed=1)
    assert len(fit.tables["redshifts"]) > 30

    new = pandas.DataFrame({"survey": "Wide", "dm": [300, 850], "dm_mw": 40, "fluence_jyms": 12})
    surveys = pandas.read_csv(root / "data/examples/population/surveys.csv").drop(columns="n")
    near, far = frbbayes.redshift(fit, new).tables["redshifts"]["median"]
    one = frbbayes.redshift(fit.save("run"), survey="Wide", dm=850 * u.pc / u.cm**3, dm_mw=40, fluence_jyms=12 * u.Jy * u.ms)
    assert near < far == pytest.approx(one.tables["redshifts"]["median"].item(), rel=1e-3)
    assert frbbayes.redshift(fit, new, surveys=surveys).tables["redshifts"]["median"][1] == pytest.approx(far, rel=1e-3)
    with pytest.raises(frbbayes.InputError, match="bursts, row 1"):
        frbbayes.redshift(fit, new.assign(fluence_jyms=[12, -1]))


def test_a_cycle_and_its_next_windows_are_tables():
    fit = frbbayes.fit("synthetic-periodic", prior="periodic", draws=200, seed=1)
    period = fit.summary["cycle"]["period_days"]
    assert list(fit.tables["cycle"].loc["period_days"]) == [period["value"], *period["interval"]]
    plan = frbbayes.plan(fit, time_hr=60 * u.min, start_mjd=Time(61000, format="mjd"), draws=200)
    assert np.diff(plan.tables["windows"].peak_mjd_value) == pytest.approx(period["value"], rel=0.01)
