"""Builds the package around the frbbayes command, which the .NET SDK compiles from the rest of the repository.

FRBBAYES_BUILD_FOR names another platform than this machine's, or an archive from scripts/build-archives to take it from.
"""
import inspect
import os
import re
import shutil
import subprocess
import sys
import tempfile
from functools import cache
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:
    from wheel.bdist_wheel import bdist_wheel

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
TARGET = os.environ.get("FRBBAYES_BUILD_FOR", "")
ARCHIVE = re.fullmatch(r"(frbbayes-([0-9.]+)-([a-z]+-[a-z0-9]+))\.(?:tar\.gz|zip)", Path(TARGET).name)

# The oldest systems that .NET 10's binaries run on.
TAGS = {
    "linux-x64": "manylinux_2_27_x86_64",
    "linux-arm64": "manylinux_2_27_aarch64",
    "osx-x64": "macosx_12_0_x86_64",
    "osx-arm64": "macosx_12_0_arm64",
    "win-x64": "win_amd64",
}

NO_SOURCES = "FrbBayes is built from its whole repository, and this is only the folder python. Install it from a clone or by git."
NO_SDK = """FrbBayes cannot be built here: {}.
Its program is written in C#, and building it needs the .NET 10 SDK, from https://dotnet.microsoft.com/download.
Install that and try again, or install a wheel that was built on another machine (see docs/install.md), which needs no .NET."""


def version() -> str:
    if not (ROOT / "src" / "FrbBayes.Cli").is_dir():
        sys.exit(NO_SOURCES)
    own = re.findall(r"<Version>(.*?)</Version>", (ROOT / "Directory.Build.props").read_text(encoding="utf-8"))[0]
    if ARCHIVE and ARCHIVE[2] != own:
        sys.exit(f"{TARGET} is not of this version, {own}. Build the archive again.")
    return str(own)


def ask_sdk(*arguments: str) -> str:
    if shutil.which("dotnet") is None:
        sys.exit(NO_SDK.format("there is no dotnet on the PATH"))
    done = subprocess.run(["dotnet", *arguments], cwd=ROOT, capture_output=True, text=True)
    if done.returncode:
        sys.exit(NO_SDK.format("dotnet is on the PATH, but has no SDK of version 10"))
    return done.stdout.split()[-1]


@cache
def platform() -> str:
    if not ARCHIVE:
        ask_sdk("--version")
    own = "-getProperty:NETCoreSdkPortableRuntimeIdentifier"
    name = ARCHIVE[3] if ARCHIVE else TARGET or ask_sdk("msbuild", "src/FrbBayes.Cli", own)
    return name if name in TAGS else sys.exit(f"There is no wheel for {name}. The platforms are {', '.join(TAGS)}.")


def stub() -> str:
    """The commands with every keyword spelt out, for editors and type checkers, which do not run the package."""
    sys.path.insert(0, str(HERE))
    from frbbayes import _commands

    lines = ["from typing import Any", "import pandas", "from ._options import Number, Pairs, Path, Table, Texts"]
    lines.append("from ._result import Result")
    for name, function in inspect.getmembers(_commands, inspect.isfunction):
        if function.__module__ == _commands.__name__ and not name.startswith("_"):
            signature = str(inspect.signature(function)).replace("'", "")
            lines += [f"def {name}{signature}:", f"    {function.__doc__!r}"]
    return "\n".join([*lines, ""])


class BuildWithProgram(build_py):
    def run(self) -> None:
        # An editable install runs from these sources, so the program goes among them.
        package = HERE / "frbbayes" if self.editable_mode else Path(self.build_lib, "frbbayes")
        program = package / "program"
        shutil.rmtree(program if self.editable_mode else package, ignore_errors=True)
        super().run()
        if ARCHIVE:
            with tempfile.TemporaryDirectory() as unpacked:
                shutil.unpack_archive(TARGET, unpacked)
                shutil.move(Path(unpacked, ARCHIVE[1]), program)
        elif subprocess.run([sys.executable, ROOT / "scripts" / "publish_program.py", platform(), program]).returncode:
            sys.exit("FrbBayes's program could not be built.")
        if not self.editable_mode:
            (package / "_commands.pyi").write_text(stub(), encoding="utf-8")


class WheelForPlatform(bdist_wheel):
    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", TAGS[platform()]


sys.dont_write_bytecode = True
setup(
    version=version(),
    long_description=(ROOT / "docs" / "python.md").read_text(encoding="utf-8"),
    long_description_content_type="text/markdown",
    cmdclass={"build_py": BuildWithProgram, "bdist_wheel": WheelForPlatform},
)
