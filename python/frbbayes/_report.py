"""The top of a run's report.html, which holds its answer, warnings, main table and main figure."""
from __future__ import annotations

import html
import re
from collections.abc import Callable, Sequence

NOTEBOOK_STYLE = """<style>
.frbbayes h1 { font-size: 1.2em !important; }
.frbbayes summary, .frbbayes .alarm { font-weight: bold; }
.frbbayes .alarm { color: #d0342c; }
.frbbayes .warning { border-left: 3px solid #e69f00; padding-left: .6em; }
.frbbayes .note, .frbbayes figcaption { font-size: .85em; margin: 0; opacity: .75; }
.frbbayes table { margin-left: 0 !important; }
.frbbayes .name { text-align: left; }
.frbbayes figure { margin: 1em 0; width: calc(var(--width) * 1.15px); max-width: 100%; }
.frbbayes img { width: 100%; }
</style>"""


def for_notebook(report: bytes, doubts: Sequence[str], reword: Callable[[str], str]) -> str | None:
    """Python has shown the warnings, so only their codes stand beside the answer."""
    header = re.search(r'<header id="answer">(.*?)</header>', report.decode(), re.DOTALL)
    if header is None:
        return None
    codes = ", ".join(f"<code>{html.escape(code)}</code>" for code in dict.fromkeys(doubts))
    reminder = f'<p class="warning">Before quoting this, read its <code>.warnings</code>: {codes}.</p>' if doubts else ""

    # The warnings lie between the answer and the end of the block that holds both.
    title, _, rest = header[1].partition('<div class="answer">')
    answer = rest.partition("</div>")[0]
    numbers = rest[rest.find('<div class="numbers">'):]

    # The report holds a table again for narrow screens, hidden in a way that an untrusted notebook may not keep.
    numbers = re.sub(r'<div class="scroll[^"]*" hidden>.*?</div>', "", numbers, flags=re.DOTALL)
    title = re.sub(r'<p class="status.*?</p>', "", title)
    answer = re.sub(r"(?<=>)[^<]+", lambda text: html.escape(reword(html.unescape(text[0]))), answer)
    return f'{NOTEBOOK_STYLE}<div class="frbbayes">{title}{answer}{reminder}</div>{numbers}</div>'


def as_text(report: bytes) -> str:
    """The title and the answer, for a run that kept no text."""
    found = re.search(r'<header id="answer">.*?(<h1>.*?</h1>).*?<div class="answer">(.*?)</div>', report.decode(), re.DOTALL)
    return "" if found is None else html.unescape(re.sub(r"<[^>]*>", "", f"{found[1]}\n{found[2]}"))
