"""The tests run on an installed frbbayes; tests/interop/python builds and installs one."""
import tempfile
import warnings
from pathlib import Path

import astropy.units as u
import pandas
import pytest
from astropy.table import Table

import frbbayes

ROOT = Path(__file__).resolve().parents[2]


def pytest_configure(config):
    config.addinivalue_line("filterwarnings", r"ignore:\[(below-threshold|interpreted-header|no-data)\]")


@pytest.fixture(autouse=True)
def leaves_no_temporary_files(tmp_path_factory, tmp_path, monkeypatch):
    """Every test works in an empty folder, and must leave the temporary folder empty."""
    temporary = tmp_path_factory.mktemp("temporary")
    monkeypatch.setenv("TMPDIR", str(temporary))
    monkeypatch.setattr(tempfile, "tempdir", None)
    monkeypatch.chdir(tmp_path)
    yield
    assert list(temporary.iterdir()) == []


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def surveys():
    return pandas.read_csv(ROOT / "data/lawrence2017/surveys.csv")


@pytest.fixture
def bursts():
    return pandas.read_csv(ROOT / "data/lawrence2017/bursts.csv")


@pytest.fixture
def table(surveys):
    """The paper's surveys in other units, which only the table knows."""
    return Table({
        "survey": list(surveys.survey),
        "time": surveys.time_hr.values / 24 * u.day,
        "sensitivity": surveys.sensitivity_jy.values * 1000 * u.mJy,
        "fwhm": surveys.fwhm_arcmin.values / 60 * u.deg,
    })


@pytest.fixture(scope="session")
def fit():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return frbbayes.fit("lawrence2017", prior=["b = Normal(1.5, 0.3)"], overdispersion=True, seed=1, draws=500)
