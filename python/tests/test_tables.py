from pathlib import Path

import astropy.units as u
import numpy as np
import pandas
import pytest
from astropy.table import MaskedColumn, QTable, Table
from astropy.time import Time, TimeDelta
from astropy.utils.masked import Masked

import frbbayes
from frbbayes import _tables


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
    with pytest.raises(frbbayes.InputError, match=r"^surveys, row 2 .*time_hr"):
        frbbayes.fit(surveys=surveys, bursts=bursts)


def test_times_are_written_as_iso_text_to_the_nanosecond():
    text = "2016-08-23T17:51:23.921123456"
    instant = Time([text, text], scale="tdb")
    as_mjd = instant.replicate(format="mjd")
    as_date = Time(instant, out_subfmt="date")
    instant[1] = np.ma.masked
    naive = pandas.to_datetime([text, None])
    zoned = pandas.to_datetime(["2016-08-23T13:51:23.921123456", None]).tz_localize("America/Puerto_Rico")
    for table, rest in [
        (Table({"mjd": instant}), '""'),
        (Table({"mjd": naive.values}), '""'),
        (pandas.DataFrame({"mjd": naive}), '""'),
        (pandas.DataFrame({"mjd": zoned}), '""'),
        (pandas.DataFrame(index=zoned.rename("mjd")), '""'),
        (Table({"mjd": as_mjd[:1]}), None),
        (Table({"mjd": as_date[:1]}), None),
        (pandas.DataFrame({"mjd": [as_mjd[0]]}), None),
    ]:
        rows = _tables.write(table, Path(), "bursts").read_text().splitlines()[4:]
        assert rows == [f'"{text}"'] + ([rest] if rest else [])
    assert (as_mjd.format, as_mjd.precision, as_date.out_subfmt) == ("mjd", 3, "date")


def test_times_on_two_scales_are_refused():
    bursts = Table({"mjd": Time([57000.5], format="mjd", scale="tdb")})
    day = ["2014-12-09"]
    for start in [Table({"start": Time(day)}), pandas.DataFrame({"start": pandas.to_datetime(day, utc=True)})]:
        with pytest.raises(frbbayes.InputError, match="TDB and UTC"):
            frbbayes.fit(sessions=start, bursts=bursts)


def test_a_duration_keeps_its_unit(table, surveys, bursts):
    paper = pytest.approx(estimates("lawrence2017"), rel=1e-9)
    table["time"] = TimeDelta(table["time"].quantity)
    assert estimates(surveys=table, bursts=bursts) == paper
    hours = surveys.pop("time_hr")
    assert estimates(surveys=surveys.assign(time=pandas.to_timedelta(hours, unit="h")), bursts=bursts) == paper

    # astropy itself would write days here, without saying so.
    table.rename_column("time", "time_hr")
    with pytest.raises(frbbayes.InputError, match="its header says h"):
        frbbayes.fit(surveys=table, bursts=bursts)


@pytest.mark.filterwarnings("ignore::frbbayes.FrbBayesWarning")
@pytest.mark.parametrize("fluxes", [
    pandas.DataFrame({"flux_jy": [0.4, np.nan, 2]}),
    pandas.DataFrame({"flux_jy": [0.4, None, 2]}, dtype="Float64"),
    Table({"flux_jy": MaskedColumn([0.4, 77, 2], mask=[False, True, False])}),
    QTable({"flux": Masked([400, 77, 2000] * u.mJy, mask=[False, True, False])}),
])
def test_a_burst_without_a_flux_is_neither_lost_nor_unmasked(surveys, fluxes):
    survey = surveys.tail(1).drop(columns="n")
    expected = estimates(surveys=survey.assign(n=3, flux_jy="0.4; 2"))
    assert estimates(surveys=survey, bursts=fluxes, count_unmeasured=True) == pytest.approx(expected, rel=1e-12)
    with pytest.raises(frbbayes.InputError, match="the cell is empty"):
        frbbayes.fit(surveys=survey, bursts=fluxes)


def test_digits_do_not_depend_on_how_numpy_prints(surveys):
    survey = surveys.tail(1).drop(columns="n")
    expected = estimates(surveys=survey.assign(flux_jy="0.4321; 1.125; 2.5"))
    with np.printoptions(precision=1):
        assert estimates(surveys=survey.assign(flux_jy=[np.array([0.4321, 1.125, 2.5])])) == expected


def test_an_index_is_never_dropped_if_it_may_matter(surveys, bursts):
    twice = surveys.set_index(["survey", "time_hr"], drop=False).drop(columns="survey")
    assert estimates(twice, bursts=bursts) == estimates(surveys, bursts=bursts)
    with pytest.raises(frbbayes.InputError, match="means the same"):
        frbbayes.fit(surveys.set_index("sensitivity_jy").assign(sensitivity_jy=1.0), bursts=bursts)
    with pytest.raises(frbbayes.InputError, match="index of bursts"):
        frbbayes.fit(surveys.tail(1).drop(columns="n"), bursts=bursts.set_index("survey").rename_axis(None))


def test_a_catalogue_is_read_through_keywords(surveys, bursts):
    catalogue = bursts.rename(columns={"flux_jy": "peak"}).assign(name=[f"FRB {i}" for i in range(15)])
    twice = pandas.concat([catalogue, catalogue.assign(peak=99)])
    with pytest.warns(frbbayes.FrbBayesWarning):
        assert estimates(surveys, bursts=twice, map={"peak": "flux_jy"}, first_of_each_name=True) == estimates("lawrence2017")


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


def test_a_source_with_times_as_objects_has_its_bursts_per_day():
    start = Time(["2016-08-23T17:00:00", "2016-09-02T16:00:00"])
    sessions = Table({"session": ["one", "two"], "start": start, "duration": [1, 5] * u.hour})
    arrivals = pandas.to_datetime(["2016-08-23T17:51:23.921", "2016-08-23T17:51:23.951", "2016-09-02T20:59:59.000"])
    fit = frbbayes.fit(sessions=sessions, bursts=pandas.DataFrame({"toa": arrivals}), merge_s=0.1, sampler="none")

    # Two events, after each of which 0.1 s is dead time. The first also lasts 0.03 s.
    assert fit.summary["mle"]["parameters"]["rate"]["estimate"] == pytest.approx(2 * 86400 / (6 * 3600 - 0.23))


def test_a_dictionary_of_columns_is_a_table(surveys, bursts):
    columns = {"survey": list(surveys.survey), "time": surveys.time_hr.values * u.h, "fwhm_arcmin": surveys.fwhm_arcmin}
    columns["sensitivity"] = [1000 * value * u.mJy for value in surveys.sensitivity_jy]
    fit = frbbayes.fit(columns, bursts.to_dict("list"), sampler="none")
    assert fit.tables["parameters"].estimate["a"] == pytest.approx(586.88, abs=0.01)
    with pytest.raises(frbbayes.InputError, match="differ in length"):
        frbbayes.fit({**columns, "beams": [1, 2]}, bursts)


def test_a_bad_row_is_called_by_its_label_even_after_a_line_break_in_a_cell(surveys, bursts):
    surveys = surveys.assign(remark="two\nlines").set_index(surveys.index * 10)
    surveys.loc[30, "time_hr"] = -1
    with pytest.raises(frbbayes.InputError, match=r"^surveys, row 30 \(Siemion 2011\)"):
        frbbayes.fit(surveys, bursts)
