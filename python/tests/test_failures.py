import json
import os
import pickle
import re
import signal
import subprocess
import sys
import time
import warnings
from pathlib import Path

import pytest

import frbbayes


def test_bad_input_raises_the_commands_message_with_keywords_for_options():
    with pytest.raises(frbbayes.InputError, match=r"^fit has no keyword 'sed'. Did you mean 'seed'\? See help\(frbbayes.fit\)"):
        frbbayes.fit(sed=True)
    with pytest.raises(ValueError, match="^chains is 0.*\nlevel is 2"):
        frbbayes.fit(level=2, chains=0)


def test_the_keyword_that_a_message_suggests_works(surveys, bursts):
    renamed = bursts.rename(columns={"flux_jy": "peak"})
    with pytest.raises(frbbayes.InputError, match="^bursts: ") as caught:
        frbbayes.fit(surveys, renamed)
    advice = re.search(r"map=(\{.*?\})", str(caught.value))[1].replace("THEIRS", "peak")
    assert frbbayes.fit(surveys, renamed, map=json.loads(advice), sampler="none").summary["data"]["bursts"] == 15


def test_a_users_own_text_is_not_reworded():
    with pytest.raises(frbbayes.InputError, match="'--seed 3, line 5'"):
        frbbayes.fit("lawrence2017", exclude="--seed 3, line 5")


def test_warnings_carry_their_codes_and_point_at_the_caller():
    with pytest.warns(frbbayes.FrbBayesWarning) as caught:
        summary = frbbayes.fit("lawrence2017", draws=20, seed=1).summary
    assert [{"code": each.message.code, "message": each.message.message} for each in caught] == summary["warnings"]
    assert {each.filename for each in caught} == {__file__}
    assert pickle.loads(pickle.dumps(caught[0].message)).code == summary["warnings"][0]["code"]
    with warnings.catch_warnings(), pytest.raises(frbbayes.FrbBayesWarning):
        warnings.filterwarnings("error", r"\[below-threshold\]")
        frbbayes.fit(sampler="none")


def test_doubts_come_worst_first_and_notes_are_a_kind_of_their_own():
    with pytest.warns(frbbayes.FrbBayesWarning) as caught:
        frbbayes.fit("lawrence2017", prior="b = 4", sampler="none", draws=100)
    assert [(each.message.code, each.category) for each in caught] == [
        ("misfit", frbbayes.FrbBayesWarning),
        ("below-threshold", frbbayes.FrbBayesWarning),
        ("unused-option", frbbayes.FrbBayesNote),
    ]


def test_falling_back_on_the_papers_data_is_never_silent():
    with pytest.warns(frbbayes.FrbBayesWarning, match=r"\[no-data\]"):
        frbbayes.fit(surveys=None, sampler="none")


def test_a_crash_is_not_blamed_on_the_input(monkeypatch):
    Path("crash").write_text("#!/bin/sh\nkill -9 $$\n")
    Path("crash").chmod(0o755)
    monkeypatch.setenv("FRBBAYES_PROGRAM", "./crash")
    with pytest.raises(frbbayes.FrbBayesError, match="signal 9") as caught:
        frbbayes.fit()
    assert not isinstance(caught.value, frbbayes.InputError)


def test_an_interrupt_stops_the_command():
    # Only Python is signalled, so the command stops only if Python stops it.
    script = (
        "import frbbayes, signal; signal.signal(signal.SIGINT, signal.default_int_handler);"
        "frbbayes.calibrate('lawrence2017', replicates=1_000_000)"
    )
    with subprocess.Popen([sys.executable, "-c", script], stderr=subprocess.PIPE, text=True) as python:
        while not list(Path(os.environ["TMPDIR"]).glob("*/out/*")):
            assert python.poll() is None
            time.sleep(0.05)
        child = Path(f"/proc/{python.pid}/task/{python.pid}/children").read_text().strip()
        assert Path("/proc", child, "exe").exists()
        python.send_signal(signal.SIGINT)
        assert "KeyboardInterrupt" in python.communicate(timeout=60)[1]
    assert not Path("/proc", child).exists()


def test_an_interrupt_while_the_command_starts_stops_it(monkeypatch):
    children = []

    class Interrupted(subprocess.Popen):
        def __init__(self, *arguments, **options):
            super().__init__(*arguments, **options)
            children.append(self)
            signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(subprocess, "Popen", Interrupted)
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            frbbayes.fit("lawrence2017")
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, previous)
    assert children[0].returncode not in (None, 0)


def test_an_interrupt_while_the_command_writes_leaves_nothing_half_written():
    script = (
        "import frbbayes, signal; signal.signal(signal.SIGINT, signal.default_int_handler);"
        "frbbayes.fit('lawrence2017', draws=100_000, out='out')"
    )
    with subprocess.Popen([sys.executable, "-c", script], stderr=subprocess.PIPE, text=True) as python:
        while not list(Path().glob("out/.frbbayes-staging-*")):
            assert python.poll() is None
            time.sleep(0.01)
        python.send_signal(signal.SIGINT)
        assert "KeyboardInterrupt" in python.communicate(timeout=60)[1]
    assert list(Path("out").iterdir()) == []


def test_importing_needs_only_the_standard_library():
    script = "import sys; before = set(sys.modules); import frbbayes; print(*set(sys.modules) - before)"
    modules = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert {module.split(".")[0] for module in modules} - sys.stdlib_module_names == {"frbbayes"}
