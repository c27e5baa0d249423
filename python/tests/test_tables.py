from pathlib import Path

import astropy.units as u
import pandas
import pytest
from astropy.table import MaskedColumn, QTable, Table

import frbbayes
from frbbayes import _process


def estimates(*data, **options):
    parameters = frbbayes.fit(*data, sampler="none", **options).summary["mle"]["parameters"]
    return [parameter["estimate"] for parameter in parameters.values()]


def test_astropy_tables_in_mjy_give_the_papers_rate(table, bursts):
    fluxes = QTable({"survey": list(bursts.survey), "flux": bursts.flux_jy.values * 1000 * u.mJy})
    a, b = estimates(surveys=table, bursts=fluxes)
    assert (round(a, 1), round(b, 2)) == (586.9, 0.91)


def test_tables_and_files_mix(table, surveys, bursts, root):
    paper = pytest.approx(estimates("lawrence2017"), rel=1e-9)
    assert estimates(surveys=table, bursts=bursts) == paper
    assert estimates(surveys.set_index("survey"), bursts=root / "data/lawrence2017/bursts.csv") == paper
    assert estimates(surveys=root / "data/lawrence2017/surveys.csv", bursts=bursts.sample(frac=1, random_state=1)) == paper


def test_awkward_names_and_missing_cells_survive():
    names = ["#3", 'a "b", c', "Denéva; 2009", "007"]
    columns = {"survey": names, "time_hr": [9000.0] * 4, "sensitivity_jy": [0.3] * 4, "fwhm_arcmin": [14] * 4}
    bursts = pandas.DataFrame({"survey": names, "flux_jy": [0.4, 1.125, ">3", 0.7], "offset_arcmin": [None] * 4})
    masked = Table({**columns, "freq_mhz": MaskedColumn([1400, 0, 0, 800], mask=[False, True, True, False])})
    for surveys in [pandas.DataFrame(columns), masked]:
        groups = frbbayes.check(surveys=surveys, bursts=bursts, draws=100, seed=1).summary["groups"]
        assert [(group["name"], group["observed"]) for group in groups] == [(name, 1) for name in names]


def test_beam_files_are_found_from_the_working_folder_and_the_table_is_untouched(root, monkeypatch):
    monkeypatch.chdir(root / "tests/cases/beams")
    expected = pytest.approx(estimates("."), rel=1e-12)
    for surveys in [pandas.read_csv("surveys.csv"), Table.read("surveys.csv")]:
        beams = list(surveys["beam"])
        assert estimates(surveys=surveys, bursts="bursts.csv") == expected
        assert list(surveys["beam"]) == beams


def test_a_bad_cell_is_refused_in_the_commands_words(surveys, bursts):
    surveys.loc[2, "time_hr"] = -1
    with pytest.raises(frbbayes.InputError, match=r"^surveys\.csv, .*time_hr"):
        frbbayes.fit(surveys=surveys, bursts=bursts)


def test_sessions_go_to_the_command_as_a_folder(monkeypatch):
    def list_the_folder(arguments):
        raise frbbayes.InputError(" ".join(sorted(path.name for path in Path(arguments[1]).iterdir())))

    monkeypatch.setattr(_process, "run", list_the_folder)
    with pytest.raises(frbbayes.InputError, match="^bursts.csv sessions.ecsv$"):
        frbbayes.fit(sessions=Table({"duration": [60] * u.s}), bursts=pandas.DataFrame({"mjd": [57000.5]}))


@pytest.mark.parametrize("options, message", [
    (dict(data="lawrence2017", surveys="surveys.csv"), "Give one"),
    (dict(bursts="bursts.csv"), "needs data"),
    (dict(surveys=[1, 2]), "surveys is a list"),
])
def test_unclear_data_are_refused(options, message):
    with pytest.raises(frbbayes.InputError, match=message):
        frbbayes.fit(**options)


def test_simulated_and_imported_results_are_data():
    mock = frbbayes.simulate("lawrence2017", truth={"a": 5000}, seed=1)
    assert estimates(mock) == estimates(mock.save("mock"))
    assert mock.summary["data"]["bursts"] == len(pandas.read_csv("mock/bursts.csv"))

    rows = [f"FRB2019010{i}A,-9999,0,0,{snr}" for i, snr in enumerate([11, 13, 15, 22, 40], 1)]
    Path("catalogue.csv").write_text("\n".join(["tns_name,repeater_name,sub_num,excluded_flag,bonsai_snr", *rows]))
    with pytest.warns(frbbayes.FrbBayesWarning):
        imported = frbbayes.import_("chime", "catalogue.csv", min_snr=14)
        assert frbbayes.fit(imported, sampler="none").summary["data"] == {"surveys": 1, "bursts": 3}
