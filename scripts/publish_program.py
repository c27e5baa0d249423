"""Builds the frbbayes command, with .NET's runtime and the licences, into a folder that runs without .NET.

usage: publish_program.py PLATFORM FOLDER
"""
import os
import subprocess
import sys
from pathlib import Path

import licence_notices

PROJECT = Path(__file__).resolve().parents[1] / "src" / "FrbBayes.Cli"


def main(platform: str, output: str) -> None:
    # Compiled ahead of time and left as separate files, so that it starts as fast as the installed tool and unpacks nothing.
    folder = Path(output).resolve()
    command = ["dotnet", "publish", str(PROJECT), "-c", "Release", "-r", platform, "--self-contained", "-o", str(folder)]
    options = ["--verbosity", "quiet", "--disable-build-servers", "-p:PublishReadyToRun=true", "-p:RunAnalyzers=false"]
    if subprocess.run(command + options, cwd=PROJECT, env={**os.environ, "DOTNET_NOLOGO": "1"}).returncode:
        sys.exit("The .NET SDK could not build FrbBayes, for the reason above. It needs to reach NuGet for its packages.")

    for path in [*folder.glob("*.pdb"), *folder.glob("*.xml")]:
        path.unlink()
    packages = str(PROJECT / "obj" / "project.assets.json")
    licence_notices.main(str(folder / "FrbBayes.Cli.deps.json"), packages, str(folder / "THIRD-PARTY-NOTICES.txt"))

    # The launcher finds its assembly by a name inside it, so it can itself be renamed.
    suffix = ".exe" if platform.startswith("win-") else ""
    (folder / f"FrbBayes.Cli{suffix}").rename(folder / f"frbbayes{suffix}")


if __name__ == "__main__":
    main(*sys.argv[1:])
