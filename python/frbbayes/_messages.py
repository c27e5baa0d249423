"""The command's messages in Python's terms: keywords for options, and a table's rows for the lines of its file."""
from __future__ import annotations

import json
import re
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ._keywords import ALL, Keyword

NUMBER = r"[-+]?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?"
QUOTED = r"""'(?:[^'\n]|'\\''|'(?=\w))*'(?![\w'])|"[^"\n]*\""""
WORD = r"[\w:/+-]+(?:[.,=][\w:/+-]+)*"
OPTION = re.compile(r"--([a-z][a-z-]*[a-z])(?![\w-])")
VALUE = re.compile(rf" ({QUOTED}|{WORD})")

# After --prior or --exclude these go on with the sentence. Any other word is a name.
PROSE = frozenset("a an and are as cannot each for gives has in is must needs on or so takes that the to with".split())


class Rows(NamedTuple):
    """A table from memory: what its caller calls it, the line on which each row starts, and each row's label."""

    name: str
    lines: Sequence[int]
    labels: Any

    def at(self, line: str) -> str:
        label = self.labels[max(bisect_right(self.lines, int(line)) - 1, 0)]
        return repr(str(label)) if isinstance(label, str) else str(label)


def in_python(message: str, tables: Mapping[str, Rows]) -> str:
    """Text in quotes is the user's own, and stays as it is."""
    message = re.sub(r"(?m)^(\w+) has no option '.*", _unknown_keyword, message)
    message = re.sub(r"\bfrbbayes (\w+) --help", lambda found: f"help(frbbayes.{_function(found[1])})", message)
    message = message.replace("See frbbayes priors.", "See frbbayes.priors().")
    message = message.replace("SURVEYS --bursts BURSTS", "surveys= and bursts=")
    return "\n".join(_with_keywords(_with_rows(line, tables)) for line in message.split("\n"))


def _function(command: str) -> str:
    return "import_" if command == "import" else command


def _unknown_keyword(found: re.Match[str]) -> str:
    text = re.sub(r"'--([\w-]+)[^']*'", lambda option: repr(option[1].replace("-", "_")), found[0])
    return text.replace(f"{found[1]} has no option", f"{_function(found[1])} has no keyword")


def _with_rows(message: str, tables: Mapping[str, Rows]) -> str:
    if not tables:
        return message
    current: Rows | None = None

    def replace(found: re.Match[str]) -> str:
        nonlocal current
        if found["file"]:
            current = tables.get(found["file"])
            return current.name if current else found[0]
        if not found["lines"] or current is None:
            return found[0]
        rows = current
        if not rows.lines or found["lines"] == str(rows.lines[0] - 1):
            return "" if found["comma"] else "the header"
        labels = re.sub(r"\d+", lambda line: rows.at(line[0]), found["lines"])
        return f"{found['comma'] or ''}row{'' if found['lines'].isdigit() else 's'} {labels}"

    files = "|".join(map(re.escape, tables))
    lines = r"(?P<comma>, )?\blines? (?P<lines>\d+(?:(?:, | and | to )\d+\b(?!,\d| more))*)"
    return re.sub(rf"(?<!\w)(?:{QUOTED})|(?P<file>(?<![\w/\\])(?:{files})|\S+\.\w+(?=, line))|{lines}", replace, message)


def _with_keywords(message: str) -> str:
    parts = []
    start = 0
    for found in re.finditer(rf"(?<!\w)(?:{QUOTED})|(?<![\w-]){OPTION.pattern}", message):
        if found[1] and found.start() >= start:
            given, end = _options_at(message, found.start())
            arguments = ", ".join(_argument(ALL[name], values) for name, values in given.items())
            parts += [message[start:found.start()], arguments.rstrip("=") if message.startswith(" is ", end) else arguments]
            start = end
    return "".join([*parts, message[start:]])


def _options_at(message: str, start: int) -> tuple[dict[str, list[str]], int]:
    """The options that follow one another from here, each with its values, and where they end."""
    given: dict[str, list[str]] = {}
    end = start
    while (option := OPTION.match(message, start)) and (keyword := ALL.get(option[1].replace("-", "_"))):
        values = given.setdefault(keyword.name, [])
        end = option.end()
        value = VALUE.match(message, end)
        if value and _is_value(keyword, value[1]):
            values.append(value[1][1:-1].replace("'\\''", "'") if value[1][0] in "'\"" else value[1])
            end = value.end()
        start = end + 1
    return given, end


def _is_value(keyword: Keyword, word: str) -> bool:
    if keyword.is_switch or word.startswith("--"):
        return False
    if keyword.takes_pairs:
        return "=" in word
    if "|" in keyword.value:
        return word in keyword.value.split("|")
    return word[0] in "'\"" or bool(re.fullmatch(NUMBER, word)) or (keyword.annotation == "Pairs" and word not in PROSE)


def _argument(keyword: Keyword, values: list[str]) -> str:
    def literal(text: str, is_name: bool = False) -> str:
        return text if re.fullmatch(NUMBER, text) and not is_name else json.dumps(text, ensure_ascii=False)

    if keyword.is_switch or not values:
        return f"{keyword.name}={'True' * keyword.is_switch}"
    if keyword.takes_pairs:
        pairs = [value.rpartition("=") if keyword.name == "map" else value.partition("=") for value in values]
        return f"{keyword.name}={{{', '.join(f'{literal(key, True)}: {literal(value)}' for key, _, value in pairs)}}}"
    literals = [literal(value, keyword.annotation == "Pairs") for value in values]
    return f"{keyword.name}={literals[0] if len(literals) == 1 else '[' + ', '.join(literals) + ']'}"
