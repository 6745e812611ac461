"""The pages hang together, and name what exists."""

import re

import pytest

from manual.pages import PAGES, prose
from places import DOCS, ROOT, SAMPLES
from rcdraw_symbols import words

pages = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def links(page):
    return [link.partition("#")[::2] for link in re.findall(r"\]\((?!https?:)([^)]+)\)", prose(page))]


def anchors(page):
    """As GitHub makes them from the headings."""
    return {
        re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in re.findall(r"(?m)^#+ (.+)", prose(page))
    }


@pages
def test_every_link_leads_somewhere(page):
    for path, anchor in links(page):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


@pages
def test_every_sample_and_test_that_is_named_exists(page):
    named = re.findall(r"(?<![\w/])(?:samples|tests)/[\w/.-]*\w", page.read_text(encoding="utf-8"))
    assert [path for path in named if not (ROOT / path).exists()] == []


def test_the_readme_leads_to_every_page_and_names_every_sample():
    readme, *others = PAGES
    assert set(others) <= {ROOT / path for path, _ in links(readme)}
    assert [path.name for path in SAMPLES.glob("*.toml") if f"`{path.name}`" not in prose(readme)] == []


def test_the_table_of_what_is_not_checked_has_every_topic_and_no_other():
    section = prose(DOCS / "assumptions.md").split("\n## ")[1]
    rows = [line.split("|")[-2] for line in section.splitlines() if line.startswith("|")]
    assert sorted(re.findall(r"`(\w+)`", " ".join(rows[2:]))) == sorted(words("omissions", "en"))
