import random
from collections import Counter
from functools import cache
from itertools import combinations

import pytest

from cage.bars import bent, put, straight
from rcdraw.cutting.pages import cutting_pages
from rcdraw.cutting.plan import Cut, cutting_plan
from rcdraw.cutting.solver import solve
from rcdraw.cutting.tables import cutting_tables
from rcdraw.sheets.primitives import Box, Text, bounds
from rcdraw.writers.schedule import schedule
from rcdraw_symbols import words
from writers.designs import small_design


def checked(pieces, stock):
    solution = solve(pieces, stock)
    assert all(sum(lengths) <= stock and bars > 0 for lengths, bars in solution.bars.items())
    assert Counter(length for lengths in solution.bars.elements() for length in lengths) == pieces
    return solution


def test_the_paper_rolls_of_the_textbook():
    """Chvátal, Linear Programming, chapter 13: the fractional plan takes 452.25 rolls, and the best 453."""
    solution = checked({45: 97, 36: 610, 31: 395, 14: 211}, 100)
    assert solution.bound == 453 and solution.bars.total() <= 454


def test_a_case_that_defeats_longest_first():
    """Longest first takes 11 bars; six of 51 + 26 + 23 and three of 27 + 27 + 23 + 23 leave nothing over."""
    solution = checked({5100: 6, 2700: 6, 2600: 6, 2300: 12}, 10_000)
    assert (solution.bars.total(), solution.bound) == (9, 9)


def test_the_bound_knows_more_than_the_total_length():
    assert checked({6001: 10, 12_000: 2}, 12_000).bound == 12


@cache
def fewest(pieces, stock):
    """By trying everything."""
    if not pieces:
        return 0
    rest = range(1, len(pieces))
    sets = (chosen for size in range(len(pieces)) for chosen in combinations(rest, size))
    fitting = (chosen for chosen in sets if pieces[0] + sum(pieces[i] for i in chosen) <= stock)
    return 1 + min(fewest(tuple(pieces[i] for i in rest if i not in chosen), stock) for chosen in fitting)


def test_small_cases_equal_an_exhaustive_search():
    rng = random.Random(3)
    for _ in range(60):
        pieces = tuple(sorted((rng.randrange(15, 65) for _ in range(9)), reverse=True))
        solution = checked(Counter(pieces), 100)
        assert solution.bound <= fewest(pieces, 100) == solution.bars.total()


def test_a_building_of_lengths_is_within_one_percent_in_any_order():
    rng = random.Random(5)
    pieces = {rng.randrange(30, 200) * 50: rng.randrange(1, 24) for _ in range(300)}
    solution = checked(pieces, 12_000)
    assert solution.bars.total() <= 1.01 * solution.bound
    assert solve(dict(reversed(pieces.items())), 12_000) == solution


def test_every_bar_of_the_schedule_is_cut_once():
    twin = bent(16, (1000, 500 - 20 * 3.14159), (90,))
    design = small_design(extra=[put(shape, (0, 0, 0), host="A") for shape in (twin, straight(20, 12_500))])
    orders, cut, listed = cutting_plan(design), Counter(), Counter()
    for order in orders:
        for pattern in order.patterns:
            assert pattern.offcut == order.stock - sum(c.length * c.pieces for c in pattern.cuts) >= 0
            for mark, length, pieces in pattern.cuts:
                cut[order.diameter, mark, length] += pattern.bars * pieces
    for row in schedule(design.cage):
        listed[row.shape.diameter, row.mark, row.length] += row.count
    assert cut == listed
    assert [(o.diameter, o.stock, o.bars) for o in orders] == [
        (8, 12000, 1),
        (16, 12000, 2),
        (20, 12000, 2),
        (20, 12500, 1),
    ]
    assert orders[2].patterns[0].cuts == (Cut(1, 10_000, 1),)


@pytest.mark.parametrize("language", ["it", "en"])
def test_the_order_list_has_the_mass_of_whole_bars(language):
    order, cutting = cutting_tables(small_design(language=language))
    # Two stock bars of Ø20 at 2.466 kg/m, each with 2 m left over.
    assert list(order.rows[-1].values()) == [20, 12000, 2, 2, 59.2, 9.9, 16.7]
    assert list(cutting.rows[-1].values()) == [20, 12000, 2, "1×10000 (1)", 2000]
    assert order.total["stock_bars"] == cutting.total["stock_bars"] == 5
    assert {order.name, cutting.name, *order.columns, *cutting.columns} <= words("schedule", language).keys()


def test_the_pages_show_every_pattern_inside_their_frame_and_no_texts_touch():
    lengths = [*range(6100, 9000, 50), *range(300, 330)]
    design = small_design(language="it", extra=[put(straight(12, n), (0, 0, 0), host="A") for n in lengths])
    body = Box(20.0, 24.0, 200.0, 270.0)
    pages = cutting_pages(design, body)
    assert [page.bookmark for page in pages] == ["Piano di taglio", ""]
    texts = [[item for item in page.items if isinstance(item, Text)] for page in pages]
    assert all(any(f"1×{n} (" in text.text for page in texts for text in page) for n in lengths)
    for page, own in zip(pages, texts, strict=True):
        assert body.grown(0.3).holds(bounds(page.items))
        assert not any(a.overlaps(b) for a, b in combinations([bounds([text]) for text in own], 2))
