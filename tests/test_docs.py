import re
from pathlib import Path

import pytest

from scripts.make_reference import parameters_page

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def test_the_parameter_reference_is_current():
    written = (ROOT / "docs" / "parameters.md").read_text(encoding="utf-8")
    assert written == parameters_page(), "run: python scripts/make_reference.py parameters"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_to_a_file(page):
    links = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_every_page_is_linked_from_another():
    text = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    assert [page.name for page in PAGES[1:] if f"/{page.name})" not in text] == []


@pytest.mark.parametrize("name", ["events", "threats", "tiger", "experiments"])
def test_the_python_in_a_page_runs(name):
    blocks = re.findall(
        r"```python\n(.*?)```",
        (ROOT / "docs" / f"{name}.md").read_text(encoding="utf-8"),
        re.DOTALL,
    )
    assert blocks
    for block in blocks:
        exec(block, {"__name__": "manual"})
