"""The rate of fast radio bursts, by maximum likelihood and Bayesian inference.

Each function runs the frbbayes command of its name, and each keyword is one of its options:

    fit = frbbayes.fit("lawrence2017", overdispersion=True, seed=1)
    fit.tables["parameters"]
    frbbayes.check(fit)

help(frbbayes.fit) explains the keywords.
"""
from ._commands import (
    calibrate, check, compare, evaluate, expected_counts, fit, import_, log_likelihood, plan, priors, redshift, simulate,
)
from ._errors import FrbBayesError, FrbBayesNote, FrbBayesWarning, InputError
from ._figure import Figure
from ._result import Result
from ._saved import load

__all__ = [
    "Figure", "FrbBayesError", "FrbBayesNote", "FrbBayesWarning", "InputError", "Result",
    "calibrate", "check", "compare", "evaluate", "expected_counts", "fit", "import_", "load", "log_likelihood", "plan",
    "priors", "redshift", "simulate",
]


def __getattr__(name: str) -> str:
    # Looked up only when asked for, since importlib.metadata is slow to load.
    if name == "__version__":
        from importlib.metadata import version
        return version("frbbayes")
    raise AttributeError(f"module 'frbbayes' has no attribute {name!r}")
