import ast
import inspect
import json
import re
import subprocess
import sys
from pathlib import Path

import astropy.units as u
import numpy as np
import pytest
from astropy.table import Column

import frbbayes


def command(*words):
    return subprocess.run([sys.executable, "-m", "frbbayes", *words], capture_output=True, text=True, check=True).stdout


def test_every_command_has_a_function_whose_help_explains_each_option():
    commands = re.findall(r"^  (\w+) <", command("--help").split("Commands:")[1].split("Examples:")[0], re.MULTILINE)
    assert "fit" in commands
    for name in commands:
        function = getattr(frbbayes, name, None) or getattr(frbbayes, name + "_")
        options = set(re.findall(r"^  --([\w-]+)", command(name, "--help"), re.MULTILINE)) - {"json"}
        for keyword in (option.replace("-", "_") for option in options):
            assert keyword in inspect.signature(function).parameters, (name, keyword)
            assert f"\n    {keyword}: " in function.__doc__, (name, keyword)
    assert "seed: Fixes every random number." in frbbayes.fit.__doc__


def test_an_editor_finds_the_keywords_without_running_the_package():
    stub = ast.parse(Path(frbbayes.__file__).with_name("_commands.pyi").read_text())
    keywords = {each.name: [word.arg for word in each.args.kwonlyargs] for each in stub.body if isinstance(each, ast.FunctionDef)}
    assert "target_accept" in keywords["fit"] and "dm_mw" in keywords["redshift"]


def test_a_summary_is_the_commands_json(fit):
    options = ["--prior", "b = Normal(1.5, 0.3)", "--overdispersion", "--seed", "1", "--draws", "500"]
    assert fit.summary == json.loads(command("fit", "lawrence2017", *options, "--json"))


def test_lists_dictionaries_paths_and_numpy_values_become_options():
    Path("-odd name.prior").write_text("b = 1.25\n")
    summary = frbbayes.fit(
        "lawrence2017", where={"high_latitude": 1}, exclude=("Law 2015", "Ravi 2015"), rate_at=np.array([2, 1 / 3]),
        prior=Path("-odd name.prior"), overdispersion=np.False_, seed=np.int64(-5), sampler="none", level=None,
    ).summary
    assert summary["data"] == {"surveys": 3, "bursts": 12}
    assert [rate["flux"] for rate in summary["rates"]] == [2, 1 / 3]
    assert (summary["fixed"], summary["seed"], list(summary["priors"])) == ({"b": 1.25}, -5, ["a", "b"])


def test_a_quantity_is_converted_to_its_keywords_unit():
    summary = frbbayes.fit(pivot=500 * u.mJy, rate_at=Column([250.0], unit="mJy"), sampler="none").summary
    assert (summary["pivot"], summary["rates"][0]["flux"]) == (0.5, 0.25)


@pytest.mark.parametrize("options, message", [
    (dict(pivot=2 * u.Jy * u.ms), "Jy ms"),
    (dict(pivot=2 * u.h), "cannot be converted"),
    (dict(width_ms=2 * u.Jy), "cannot be converted to ms"),
    (dict(level=2 * u.h), "takes no unit"),
])
def test_a_quantity_never_loses_its_unit_silently(options, message):
    with pytest.raises(frbbayes.InputError, match=message):
        frbbayes.fit("lawrence2017", **options)


@pytest.mark.parametrize("options, message", [
    (dict(prior={"b": (1, 2)}), "is a list"),
    (dict(where={"high_latitude": []}), "is a list"),
    (dict(where={"high_latitude": None}), "No survey has"),
])
def test_a_dictionary_has_one_value_for_each_name(options, message):
    with pytest.raises(frbbayes.InputError, match=message):
        frbbayes.fit("lawrence2017", **options)


def test_arguments_reach_the_command_as_text():
    with pytest.raises(frbbayes.InputError, match=re.escape("$(echo > made); 'x' *")):
        frbbayes.fit(exclude="$(echo > made); 'x' *")
    with pytest.raises(frbbayes.InputError, match="no file"):
        frbbayes.fit("--help")
    assert list(Path().iterdir()) == []


def test_the_other_commands_run(surveys):
    compared = frbbayes.compare("lawrence2017", ["default", "b = 1.5"], draws=200, seed=1).summary
    assert [model["name"] for model in compared["models"]] == ["default", "b = 1.5"]
    assert len(frbbayes.check("lawrence2017", draws=200, seed=1).summary["groups"]) == 12
    assert "LogUniform" in frbbayes.priors("default")["default"] and "broken" in frbbayes.priors()

    with_units = dict(time_hr=9960 * u.min, sensitivity_jy=120 * u.mJy, fwhm_arcmin=0.5 * u.deg)
    by_keywords = frbbayes.plan("lawrence2017", **with_units, seed=1).summary["surveys"]
    by_table = frbbayes.plan("lawrence2017", surveys[surveys.survey == "Law 2015"], seed=1).summary["surveys"]
    assert by_keywords[0]["posterior"]["p_detection"] == pytest.approx(by_table[0]["posterior"]["p_detection"], rel=1e-12)


def test_shards_share_a_folder_and_a_last_call_reports():
    options = dict(replicates=6, seed=1, truth={"a": 2000, "b": 1.2}, out="run")
    assert frbbayes.calibrate("lawrence2017", shard="0/2", **options).summary["computed"] == 3
    summary = frbbayes.calibrate("lawrence2017", **options).summary
    assert (summary["replicates"], summary["truth"]) == (6, {"a": 2000, "b": 1.2})
    assert summary == json.loads(Path("run/summary.json").read_text())
    with pytest.raises(frbbayes.InputError, match="out="):
        frbbayes.calibrate("lawrence2017", shard="0/2")
