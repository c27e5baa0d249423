#!/usr/bin/env python3
"""Writes the licence notices of everything in a published program, from the packages that it was built with.

usage: licence_notices.py PROGRAM.deps.json project.assets.json OUTPUT

A package that carries no licence file gets its copyright line and the standard text from scripts/licences. One whose licence
is in neither place stops the build.
"""
import json
import sys
from pathlib import Path
from xml.etree import ElementTree

HERE = Path(__file__).resolve().parent
FONT_LICENCE = HERE.parent / "src/FrbBayes.Reporting/Fonts/LICENSE"
NOTICE_NAMES = ("license", "licence", "notice", "notices", "third-party-notices", "thirdpartynotices")


def texts_of(package: Path) -> tuple[str, list[str]]:
    """A package's credit line, and the texts that must go with it."""
    nuspec = ElementTree.parse(next(package.glob("*.nuspec")))
    credit = nuspec.findtext(".//{*}copyright") or nuspec.findtext(".//{*}authors") or ""
    if "copyright" not in credit.lower() and "©" not in credit:
        credit = f"Copyright (c) {credit}"

    # The Mozilla licence asks that whoever gets the program be told where the source is.
    repository = nuspec.find(".//{*}repository[@url]")
    source = nuspec.findtext(".//{*}projectUrl") if repository is None else repository.get("url")
    if source:
        credit += f"\n  Source: {source}"

    # ScottPlot keeps its own licence, and those of the code that it includes, in a folder.
    candidates = [*package.iterdir(), *package.glob("Notices/*")]
    files = sorted(path for path in candidates if path.is_file() and path.stem.lower() in NOTICE_NAMES)
    if not any(path.stem.lower().startswith("licen") for path in files):
        expression = nuspec.findtext(".//{*}license") or ""
        choices = [HERE / "licences" / f"{name}.txt" for name in expression.split(" OR ")]
        known = [path for path in choices if path.is_file()]
        if not known:
            sys.exit(f"{package} is under '{expression}'. Check that it may be shipped, and add its text to scripts/licences.")
        files.insert(0, known[0])
    return credit, [path.read_text(encoding="utf-8-sig", errors="replace").strip() for path in files]


def main(deps: str, assets: str, output: str) -> None:
    caches = [Path(folder) for folder in json.loads(Path(assets).read_bytes())["packageFolders"]]

    # Each text is printed once, under all who share it.
    holders = {FONT_LICENCE.read_text(encoding="utf-8").strip(): ["The DejaVu Sans font"]}
    for library, details in sorted(json.loads(Path(deps).read_bytes())["libraries"].items()):
        if details["type"] == "project":
            continue
        name = library.removeprefix("runtimepack.")
        credit, texts = texts_of(next(cache / name.lower() for cache in caches if (cache / name.lower()).is_dir()))
        for text in texts:
            holders.setdefault(text, []).append(f"{name.replace('/', ' ')}: {credit}")

    rule = "=" * 100
    parts = ["\n".join([rule, *names, rule, "", text, ""]) for text, names in holders.items()]
    Path(output).write_text("\n".join(["FrbBayes includes the following, under these terms.", "", *parts]), encoding="utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
