"""What the command's errors and warnings become."""
import warnings
from collections.abc import Iterable


class FrbBayesError(Exception):
    """The command failed. The message is its own."""


class InputError(FrbBayesError, ValueError):
    """The data, priors or options were refused. The message names the place and the cure."""


class FrbBayesWarning(UserWarning):
    """Something to know before quoting a result. Its text starts with its code in brackets, for filters to match.

    message is in the command's words, as the JSON has it. The text has keywords for options, and rows for lines.
    """

    def __init__(self, code: str, message: str, in_python: str = "") -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message
        self._text = in_python or message

    def __str__(self) -> str:
        return f"[{self.code}] {self._text}"


class FrbBayesNote(FrbBayesWarning):
    """A warning that puts no number in doubt, and only says how something was read or done."""


def raise_each_once(found: Iterable[FrbBayesWarning], said: set[str], stacklevel: int) -> None:
    """One cause can have two codes. Its message is shown under the first, unless it is among those already said."""
    for warning in found:
        if warning.message not in said:
            said.add(warning.message)
            warnings.warn(warning, stacklevel=stacklevel)
