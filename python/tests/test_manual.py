"""The sessions in the manual run as they are shown."""

import doctest
import re
from pathlib import Path

import pytest

DOCS = Path(__file__).parents[2] / "docs"


def blocks(page, language):
    text = (DOCS / page).read_text(encoding="utf-8")
    return "\n".join(re.findall(rf"(?ms)^```{language}\n(.*?)^```$", text))


def run_session(text, names, prepare=str):
    session = doctest.DocTestParser().get_doctest(text, names, "docs", None, 0)
    for example in session.examples:
        example.source = prepare(example.source)
    failed, tried = doctest.DocTestRunner().run(session)
    assert tried > 0 and failed == 0


@pytest.mark.parametrize("page", ["python.md", "tutorial.md"])
def test_python_sessions(page):
    run_session(blocks(page, "pycon"), {})


def test_sage_session():
    sage = pytest.importorskip("sage.all")
    text = re.sub(r"(?m)^sage: ", ">>> ", blocks("python.md", "sage"))
    run_session(text, dict(vars(sage)), sage.preparse)
