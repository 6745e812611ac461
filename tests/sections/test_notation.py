import pytest

from rcdraw.text.notation import parse_bars, parse_size, parse_stirrups
from rcdraw_design.errors import InputError
from rcdraw_design.model.structure import Profile


@pytest.mark.parametrize("text", ["30x50", " 30 X 50 ", "30×50", "30,0x50.0"])
def test_rectangle(text):
    assert parse_size(text) == Profile(300, 500)


@pytest.mark.parametrize("text", ["Ø40", "ø 40", "d40", "D40", "φ40", "fi40"])
def test_circle(text):
    assert parse_size(text) == Profile(400, 400, round=True)


@pytest.mark.parametrize("text", ["", "30", "30x", "30x50x20", "0x50", "-30x50", "0.3x0.5", "300x500", "d400"])
def test_bad_size_says_how_to_write_one(text):
    with pytest.raises(InputError, match="30x50"):
        parse_size(text)


@pytest.mark.parametrize("text", ["3d20+1d14", "3 Ø20 + 1 Ø14", "3Φ20+1fi14"])
def test_bars(text):
    assert parse_bars(text) == ((3, 20), (1, 14))


@pytest.mark.parametrize(
    ("text", "cure"), [("", "3d20"), ("d20", "3d20"), ("3d20+", "3d20"), ("0d20", "1 or more"), ("3d21", "20, 22")]
)
def test_bad_bars_give_the_cure(text, cure):
    with pytest.raises(InputError, match=cure):
        parse_bars(text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [("Ø8/10", (8, 100, None)), ("d10 / 12,5", (10, 125, None)), ("d8/15x4", (8, 150, 4)), ("Ø8/15 4br", (8, 150, 4))],
)
def test_stirrups(text, expected):
    assert parse_stirrups(text) == expected


@pytest.mark.parametrize(
    ("text", "cure"),
    [("8/15", "d8/15"), ("d8/150", "in cm"), ("d8/0", "in cm"), ("d9/15", "8, 10"), ("d8/9x0", "1 or")],
)
def test_bad_stirrups_give_the_cure(text, cure):
    with pytest.raises(InputError, match=cure):
        parse_stirrups(text)
