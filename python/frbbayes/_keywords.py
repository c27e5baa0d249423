"""Each command's options, as the command describes them. keywords.json is what `frbbayes --describe` prints."""
from __future__ import annotations

import inspect
import json
import textwrap
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

Function = TypeVar("Function", bound=Callable[..., Any])

ANNOTATIONS = {"Boolean": "bool", "Int32": "int", "Int64": "int", "Double": "Number"}
NUMBERS = ("S", "F", "T", "W", "N", "X")


class Keyword(NamedTuple):
    name: str
    heading: str
    kind: str
    value: str
    description: str

    @property
    def is_switch(self) -> bool:
        return self.kind == "Boolean"

    @property
    def is_repeatable(self) -> bool:
        return self.kind.endswith("[]")

    @property
    def takes_pairs(self) -> bool:
        return "=" in self.value

    @property
    def annotation(self) -> str:
        if self.kind in ANNOTATIONS:
            return ANNOTATIONS[self.kind]
        if self.value in NUMBERS:
            return "Number"
        if self.is_repeatable:
            return "Pairs"
        return {"DIR": "Path", "FILE": "Table", "TABLE": "Table", "DATA": "Table"}.get(self.value, "str")

    @property
    def help(self) -> str:
        if self.is_repeatable:
            form = f"A dictionary, as in {{{self.value.lower().replace('=', ': ')}}}." if self.takes_pairs else "One, or a list."
            return self.description.replace("Repeatable.", form)
        return self.description + (f" One of {', '.join(map(repr, self.value.split('|')))}." if "|" in self.value else "")


def _read() -> dict[str, dict[str, Keyword]]:
    described = json.loads(Path(__file__).with_name("keywords.json").read_bytes())
    return {command: {row[0]: Keyword(*row) for row in rows} for command, rows in described.items()}


COMMANDS = _read()
ALL = {name: keyword for keywords in COMMANDS.values() for name, keyword in keywords.items()}

# The command takes these two as its first argument, and the same words as data= for a fit that kept none.
TABLES = [
    Keyword("surveys", "Data", "String", "TABLE", "The surveys table, in place of the first argument."),
    Keyword("sessions", "Data", "String", "TABLE", "The same for the sessions of a repeating source."),
    Keyword("data", "Data", "String", "TABLE", "The first argument by name. After a fit that version 1.0 saved, its data."),
]


def keywords_of(command: str, leaving_out: tuple[str, ...] = ()) -> Callable[[Function], Function]:
    """Spells out a function's keywords in its signature and its docstring, for help() and for completion."""
    def describe(function: Function) -> Function:
        keywords = {name: keyword for name, keyword in COMMANDS[command].items() if name not in leaving_out}
        if "data" in keywords:
            keywords.update({table.name: table for table in TABLES})
        signature = inspect.signature(function)
        *own, _ = signature.parameters.values()
        further = [
            inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=f"{keyword.annotation} | None")
            for name, keyword in keywords.items() if name not in signature.parameters
        ]
        setattr(function, "__signature__", signature.replace(parameters=own + further))
        function.__doc__ = "\n".join([inspect.cleandoc(function.__doc__ or ""), *_explain(list(keywords.values()))])
        return function
    return describe


def _explain(keywords: list[Keyword]) -> list[str]:
    lines = []
    for heading in dict.fromkeys(keyword.heading for keyword in keywords):
        lines += ["", f"{heading}:"]
        for keyword in keywords:
            if keyword.heading == heading:
                text = f"{keyword.name}: {keyword.help}"
                lines += textwrap.wrap(text, 110, initial_indent="    ", subsequent_indent="        ")
    return lines
