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
from frbbayes._options import flags


def command(*words):
    return subprocess.run([sys.executable, "-m", "frbbayes", *words], capture_output=True, text=True, check=True).stdout


def listed(help_text, heading):
    section = help_text.split(f"{heading}:\n")[1].split("\n\n")[0] if f"{heading}:\n" in help_text else ""
    return [re.split(r"\s{2,}", line.strip())[0] for line in section.splitlines() if re.match(r"  \S", line)]


def test_every_command_argument_and_option_can_be_reached():
    names = [line.split()[0] for line in listed(command("--help"), "Commands")]
    assert "fit" in names
    mismatches = {}
    for name in names:
        help_text = command(name, "--help")
        options = {option for line in listed(help_text, "Options") for option in re.findall(r"--[\w-]+", line.split("<")[0])}
        parameters = inspect.signature(getattr(frbbayes, name, None) or getattr(frbbayes, name + "_")).parameters.values()
        keywords = {each.name: True for each in parameters if each.kind == each.KEYWORD_ONLY}
        for option in (set(flags(keywords)) - {"--surveys", "--sessions"}) ^ (options - {"--help", "--json"}):
            mismatches.setdefault(option, []).append(name)
        assert len(parameters) - len(keywords) == len(listed(help_text, "Arguments")), name
    assert not mismatches, f"Edit _options.py: {mismatches}"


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


def test_a_quantity_never_loses_its_unit_silently():
    with pytest.raises(frbbayes.InputError, match="--pivot is '500.0 mJy'"):
        frbbayes.fit(pivot=500 * u.mJy)
    with pytest.raises(frbbayes.InputError, match="--rate-at has '500.0 mJy'"):
        frbbayes.fit(rate_at=Column([500.0], unit="mJy"))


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

    by_keywords = frbbayes.plan("lawrence2017", time_hr=166, sensitivity_jy=0.12, fwhm_arcmin=30, seed=1).summary["surveys"]
    by_table = frbbayes.plan("lawrence2017", surveys[surveys.survey == "Law 2015"], seed=1).summary["surveys"]
    assert by_keywords[0]["posterior"] == by_table[0]["posterior"]


def test_shards_share_a_folder_and_a_last_call_reports():
    options = dict(replicates=6, seed=1, truth={"a": 2000, "b": 1.2}, out="run")
    assert frbbayes.calibrate("lawrence2017", shard="0/2", **options).summary["computed"] == 3
    summary = frbbayes.calibrate("lawrence2017", **options).summary
    assert (summary["replicates"], summary["truth"]) == (6, {"a": 2000, "b": 1.2})
    assert summary == json.loads(Path("run/summary.json").read_text())
    with pytest.raises(frbbayes.InputError, match="out="):
        frbbayes.calibrate("lawrence2017", shard="0/2")
