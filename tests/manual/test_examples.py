"""The commands and the pieces of project files that the manual shows."""

import shutil
from pathlib import Path

import ezdxf
import pytest
import typer
from PIL import Image

import rcdraw
from manual.pages import PAGES, commands, examples
from places import SAMPLES
from rcdraw.cli import app
from rcdraw.cli.build import parse_overrides
from rcdraw.comparison.variants import parse_vary, variants_of


def extended(run, kind, block):
    """The project of `rcdraw init`, with that block at its end."""
    run("init", kind, "base.toml")
    Path("more.toml").write_text(Path("base.toml").read_text("utf-8") + "\n" + block, "utf-8")
    return rcdraw.load("more.toml")


def test_the_first_project_passes_as_it_is_written(run):
    init, check, *_ = commands("first-project.md")
    assert run(*init).status == 0
    done = run(*check)
    assert (done.status, done.err) == (0, ""), done.out


@pytest.mark.parametrize("page", ["first-project.md", "guida.md"])
def test_an_entry_added_to_the_first_project_changes_only_what_it_names(run, page):
    (block,) = examples(page, "toml")
    members = extended(run, "building", block).frame.structure.members
    assert {name for name, member in members.items() if member.profile.h == 450} == {"P1-B2", "P1-B3"}


@pytest.mark.parametrize(
    "page", ["first-project.md", "guida.md", "drawings.md", "own-bars.md", "torsion.md", "sections.md"]
)
def test_the_commands_of_a_page_run_in_their_order(run, page):
    """One beam stands in for the reader's building."""
    shutil.copytree(SAMPLES, "samples")
    for name in ("casa.toml", "project.toml"):
        run("init", "beam", name)
    quick = [command for command in commands(page) if command[0] != "init" and "samples/frame-opcm.toml" not in command]
    assert quick
    for command in quick:
        done = run(*command)
        assert (done.status, done.err) == (0, ""), (command, done.out)


def test_every_command_is_understood_and_its_keys_suit_its_project(run):
    shutil.copytree(SAMPLES, "samples")
    for name in ("casa.toml", "project.toml", "other.toml", "building.toml"):
        run("init", name)
    known, loaded = typer.main.get_command(app).commands, []
    for name, *arguments in (command for page in PAGES[1:] for command in commands(page.name)):
        given = known[name].make_context(name, arguments).params
        if given.get("overrides"):
            loaded.append(rcdraw.load(given["project"], parse_overrides(given["overrides"])))
        if name == "compare":
            variants = variants_of([*map(Path, given["projects"])], parse_vary(given["varied"]))
            loaded += [rcdraw.load(variant.path, variant.overrides) for variant in variants]
    assert len(loaded) > 10


@pytest.mark.parametrize("page", ["compare.md", "ifc.md", "drawings.md"])
def test_the_tables_of_a_page_are_accepted(run, page):
    Path("office").mkdir()
    Image.new("RGB", (40, 20)).save("office/logo.png")
    drawing = ezdxf.new(units=4)
    drawing.modelspace().add_lwpolyline([(0, 0), (190, 0), (190, 60), (0, 60)], close=True)
    for height, text in ((10, "{sheet}"), (25, "{title}"), (40, "{job} {checked_by}"), (50, "{logo}")):
        drawing.modelspace().add_text(text, height=3).set_placement((5, height))
    drawing.saveas("office/title-block.dxf")
    blocks = examples(page, "toml")
    assert blocks
    assert extended(run, "beam", "".join(blocks)).forces.members
