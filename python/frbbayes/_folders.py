"""Reads a run's files into memory, and writes them out again under the command's own rules."""
from __future__ import annotations

import hashlib
import json
import os
import shutil
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path

from ._errors import InputError

SUMMARIES = ("summary.json", "simulation.json")
INPUTS = "inputs"
AS_FITTED = "as-fitted"
STAGING = ".frbbayes-staging-"

# Each lists a run's files with their hashes, as sha256sum does. The first two are the command's, and the last is ours.
RESULTS_LIST = ".frbbayes-results"
DATA_LIST = ".frbbayes-data"
INPUTS_LIST = f"{INPUTS}/.frbbayes-inputs"

RESULT_FILES = ("summary.*", "report.html", "results.tex", "draws.csv", "posterior.nc", "figures/*", "stan/*", f"{AS_FITTED}/*")
DATA_FILES = ("simulation.*", "surveys.csv", "sessions.csv", "bursts.csv", "beam-*.csv", "efficiency-*.csv")


def stamps(folder: Path) -> dict[str, tuple[int, int]]:
    """Enough about each file that a command could write here to tell afterwards whether it did."""
    found = {}
    for path in [path for pattern in ("*", "figures/*", "stan/*", f"{AS_FITTED}/*") for path in folder.glob(pattern)]:
        try:
            if path.is_file():
                status = path.stat()
                found[path.relative_to(folder).as_posix()] = (status.st_ino, status.st_mtime_ns)
        except FileNotFoundError:
            pass  # Another shard has just renamed it.
    return found


def read(folder: Path, before: Mapping[str, tuple[int, int]]) -> dict[str, bytes]:
    """The files that are new or changed."""
    return {name: (folder / name).read_bytes() for name, stamp in sorted(stamps(folder).items()) if before.get(name) != stamp}


def read_all(folder: Path) -> dict[str, bytes]:
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in sorted(folder.rglob("*")) if path.is_file()}


def read_run(folder: Path) -> dict[str, bytes]:
    """A saved run's files, without whatever else its folder holds. If its list is lost, they are known by their names."""
    is_data = not (folder / "summary.json").is_file()
    patterns = DATA_FILES if is_data else RESULT_FILES
    names = {path.relative_to(folder).as_posix() for pattern in patterns for path in folder.glob(pattern)}
    if (folder / (DATA_LIST if is_data else RESULTS_LIST)).is_file():
        names = {"simulation.json" if is_data else "summary.json"}
    for list_name in (DATA_LIST if is_data else RESULTS_LIST, INPUTS_LIST):
        if (folder / list_name).is_file():
            names |= {list_name, *listed((folder / list_name).read_bytes())}
    return {name: (folder / name).read_bytes() for name in sorted(names) if _is_file_in(folder, name)}


def holds_fit(path: object) -> bool:
    return isinstance(path, (str, os.PathLike)) and "fit" in (_command_in(Path(path)), _command_in(Path(path, "summary.json")))


def write(files: Mapping[str, bytes], folder: Path) -> None:
    """Writes out of sight and then renames into place, so that no file is ever half written."""
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=STAGING, dir=folder) as staging:
        for name, content in files.items():
            path = Path(staging, name)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
        for name in files:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            os.replace(Path(staging, name), folder / name)


def stagings(folder: Path) -> set[Path]:
    return set(folder.glob(f"{STAGING}*"))


def discard(staging: Path) -> None:
    """Removes what a stopped command had half written. One with a plan holds earlier results, which the next run restores."""
    plan = staging / "plan"
    if not plan.is_file() or plan.stat().st_size == 0:
        shutil.rmtree(staging, ignore_errors=True)


def listing(files: Mapping[str, bytes], names: Iterable[str]) -> bytes:
    return "".join(f"{hashlib.sha256(files[name]).hexdigest()}  {name}\n" for name in names).encode()


def listed(content: bytes) -> dict[str, str]:
    """The hash of each file in a list."""
    return {name: digest for digest, _, name in (line.partition("  ") for line in content.decode(errors="replace").splitlines())}


def earlier_inputs(folder: Path) -> set[str]:
    """The tables that an earlier call kept. Any other would be read with the new ones when the run is reproduced."""
    ours = _unchanged(folder, INPUTS_LIST)
    for path in sorted(folder.glob(f"{INPUTS}/**/[!.]*")):
        if path.is_file() and path.relative_to(folder).as_posix() not in ours:
            raise InputError(f"{path} is in the way of the tables that are kept with the results. Give another folder.")
    return ours


def replace(earlier: set[str], files: Mapping[str, bytes], folder: Path) -> None:
    write(files, folder)
    for name in earlier - files.keys():
        (folder / name).unlink()


def save(files: Mapping[str, bytes], folder: Path, command: str) -> None:
    """Replaces an earlier run of the same command, and refuses to replace anything else, or a file that has been edited."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file. Give a folder.")
    is_data = "summary.json" not in files
    earlier = earlier_inputs(folder) if INPUTS_LIST in files else set()
    if _command_in(folder / ("simulation.json" if is_data else "summary.json")) == command:
        earlier |= _unchanged(folder, DATA_LIST if is_data else RESULTS_LIST)

    at_risk = [name for name in files if (folder / name).exists()]
    if is_data:
        at_risk += [path.name for table in ("surveys", "sessions", "bursts") for path in folder.glob(f"{table}.*")]
    lost = [name for name in at_risk if name not in earlier]
    if lost:
        raise InputError(f"{folder} holds {lost[-1]}, which is not as {command} left it and would be lost. Give another folder.")
    replace(earlier, files, folder)


def _unchanged(folder: Path, list_name: str) -> set[str]:
    """A list, and those of its files that are still as they were written."""
    if not (folder / list_name).is_file():
        return set()
    names = {list_name}
    for name, digest in listed((folder / list_name).read_bytes()).items():
        if _is_file_in(folder, name) and hashlib.sha256((folder / name).read_bytes()).hexdigest() == digest:
            names.add(name)
    return names


def _is_file_in(folder: Path, name: str) -> bool:
    is_plain = not Path(name).is_absolute() and ".." not in Path(name).parts
    return is_plain and folder.resolve() in (folder / name).resolve().parents and (folder / name).is_file()


def _command_in(summary: Path) -> object:
    try:
        return json.loads(summary.read_bytes())["command"]
    except (OSError, ValueError, KeyError, TypeError):
        return None
