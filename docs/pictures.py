"""Makes the pictures of the README from the samples: `python docs/pictures.py [NAME]...`. It needs the test extra."""

import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import pairwise
from pathlib import Path

import numpy as np
import pypdfium2
from PIL import Image, ImageDraw, ImageOps
from scipy.ndimage import gaussian_filter, maximum_filter
from scipy.spatial import ConvexHull

import rcdraw
from rcdraw.cage.model import LINKS
from rcdraw.model import Design
from rcdraw.report import write_report
from rcdraw.sheets import compose
from rcdraw.sheets.pdf import write_pdf
from rcdraw_design.model.structure import Array

HERE = Path(__file__).parent
SAMPLES, FOLDER = HERE.parent / "samples", HERE / "pictures"
WIDTH = 1800
CAGE_SIZE, OVERSAMPLING = (1400, 1000), 2
TURN, TILT = np.radians(33), np.radians(21)
LIGHT = np.array([-0.45, 0.65, 0.61])
"""To the right, upwards and towards the eye."""
COLOURS = {"beam": (208, 72, 40), "column": (36, 98, 178), "wall": (36, 98, 178)}
LINK_COLOURS = {"beam": (236, 176, 84), "column": (112, 176, 150), "wall": (112, 176, 150)}
CONCRETE, EDGE = (236, 238, 241), (150, 157, 166)


def main(names: Sequence[str]) -> None:
    makers = {
        "beam-sheet": lambda: (sheet(designed("frame", paper="A3"), "beam"), 32),
        "wall-sheet": lambda: (sheet(designed("wall", paper="A1"), "wall"), 32),
        "cage": lambda: (cage(designed("tower"), "P1-A1"), 128),
        "report": lambda: (report(designed("frame"), ("1 Verdict", "Beam line", "Column A2")), 128),
    }
    if unknown := set(names) - set(makers):
        sys.exit(f"No picture is called {', '.join(sorted(unknown))}. Choose among {', '.join(makers)}.")
    FOLDER.mkdir(exist_ok=True)
    for name in names or makers:
        (image, colours), path = makers[name](), FOLDER / f"{name}.png"
        image.convert("RGB").quantize(colours, Image.Quantize.MAXCOVERAGE, kmeans=1).save(path, optimize=True)
        print(f"{path.name}: {path.stat().st_size // 1000} kB")


def designed(sample: str, **overrides: str) -> Design:
    return rcdraw.design(rcdraw.load(SAMPLES / f"{sample}.toml", {"language": "en", **overrides}))


def printed(write: Callable[[Path], None]) -> pypdfium2.PdfDocument:
    with tempfile.TemporaryDirectory() as folder:
        write(path := Path(folder) / "printed.pdf")
        return pypdfium2.PdfDocument(path.read_bytes())


def rendered(page: pypdfium2.PdfPage, width: int) -> Image.Image:
    return page.render(scale=OVERSAMPLING * width / page.get_width()).to_pil().reduce(OVERSAMPLING)


def sheet(design: Design, series: str) -> Image.Image:
    """The first sheet of a series."""
    first = next(s for s in compose(design) if s.issued and any(key.startswith(series) for key in s.issued.contents))
    return rendered(printed(partial(write_pdf, [first]))[0], WIDTH)


def report(design: Design, headings: Sequence[str]) -> Image.Image:
    """The pages on which those headings first stand, side by side."""
    document = printed(partial(write_report, design))
    marks = [(mark.get_title(), mark.get_dest().get_index()) for mark in document.get_toc()]
    numbers = [next(number for title, number in marks if heading in title) for heading in headings]
    pages = [ImageOps.expand(rendered(document[number], WIDTH // len(numbers)), 1, EDGE) for number in numbers]
    return Image.fromarray(np.hstack(pages))


class Camera:
    """A parallel view with a depth buffer. A pixel's depth grows towards the eye."""

    def __init__(self, centre: Array, across: float) -> None:
        self.width, self.height = (OVERSAMPLING * side for side in CAGE_SIZE)
        right = np.array([np.cos(TURN), -np.sin(TURN), 0.0])
        eye = np.array([-np.sin(TURN) * np.cos(TILT), -np.cos(TURN) * np.cos(TILT), np.sin(TILT)])
        self.centre, self.scale = centre, self.width / across
        self.axes = np.array([right, np.cross(right, eye), eye])
        self.colour = np.full((self.height, self.width, 3), 255.0)
        self.depth = np.full((self.height, self.width), -np.inf)

    def seen(self, points: Array) -> Array:
        """In pixels: to the right, downwards and towards the eye."""
        return (points - self.centre) @ self.axes.T * self.scale + (self.width / 2, self.height / 2, 0)

    def backdrop(self, solids: Iterable[Array]) -> None:
        """The silhouette of convex solids, each given by its corners."""
        mask = Image.new("1", (self.width, self.height))
        for corners in (self.seen(solid)[:, :2] for solid in solids):
            ImageDraw.Draw(mask).polygon(corners[ConvexHull(corners).vertices].ravel().tolist(), 1)
        self.colour[np.array(mask)] = CONCRETE

    def rod(self, start: Array, end: Array, radius: float, colour: tuple[int, ...], shaded: bool = True) -> None:
        """Between two points that are already `seen`."""
        low = np.maximum(np.floor(np.minimum(start, end)[:2] - radius), 0).astype(int)
        high = np.minimum(np.ceil(np.maximum(start, end)[:2] + radius), (self.width, self.height)).astype(int)
        if (high <= low).any():
            return
        window, step = np.s_[low[1] : high[1], low[0] : high[0]], end - start
        offset = np.moveaxis(np.mgrid[window][::-1], 0, -1) - start[:2]
        share = np.clip(offset @ step[:2] / max(step[:2] @ step[:2], 1e-9), 0, 1)
        side = (offset - share[..., None] * step[:2]) / radius
        bulge = np.sqrt(np.maximum(1 - (side**2).sum(axis=-1), 0))
        # The round ends are set back, so that they show only in the gap at a bend.
        depth = start[2] + share * step[2] + (bulge - 0.6 * (share % 1 == 0)) * radius
        front = (bulge > 0) & (depth > self.depth[window])
        lit = np.maximum(side[front] @ (LIGHT[:2] * (1, -1)) + bulge[front] * LIGHT[2], 0)[:, None]
        self.depth[window][front] = depth[front]
        self.colour[window][front] = np.multiply(colour, 0.42 + 0.66 * lit) + 70 * lit**24 if shaded else colour

    def picture(self) -> Image.Image:
        """What lies close behind something else is darkened, and what is far off is paled."""
        drawn = np.isfinite(self.depth)
        depth = np.where(drawn, self.depth, self.depth[drawn].min())
        nearer = np.clip((maximum_filter(depth, 7) - depth) / (40 * self.scale), 0, 1)
        colour = self.colour * (1 - 0.45 * gaussian_filter(nearer, 2) * drawn)[..., None]
        haze = (0.3 * drawn * (depth.max() - depth) / np.ptp(depth))[..., None]
        image = Image.fromarray(np.clip(colour * (1 - haze) + 255 * haze, 0, 255).astype(np.uint8))
        return image.resize(CAGE_SIZE, Image.Resampling.LANCZOS)


def cage(design: Design, column: str) -> Image.Image:
    """The joint at the head of a column, with the members that meet in it."""
    frame = design.project.frame
    stack, index = frame.lifts[column]
    lift = stack.lifts[index]
    hosts = {stack.name, *(arm.line for arm in lift.arms)}
    joint = np.array([*lift.upright.centre, (lift.soffit + lift.upright.top) / 2])
    camera = Camera(joint + np.array([150.0, 0.0, 130.0]), 3000.0)
    prisms = [prism for solid in design.cage.solids if solid.host in hosts for prism in solid.prisms]
    rings = [[np.pad(p.outline, ((0, 0), (0, 1)), constant_values=z) for z in (p.bottom, p.top)] for p in prisms]
    camera.backdrop(np.vstack(both) for both in rings)
    for start, end in (edge for low, high in rings for edge in _edges(low, high)):
        for first, second in pairwise(camera.seen(np.linspace(start, end, 24))):
            camera.rod(first, second, 1.3, EDGE, shaded=False)
    for bars in (bars for host in sorted(hosts) for bars in design.cage.by_host[host]):
        colour = (LINK_COLOURS if bars.role in LINKS else COLOURS)[frame.assemblies[bars.host].members[0].kind]
        for points in camera.seen(bars.points):
            for start, end in pairwise(points):
                pieces = np.linspace(start, end, int(np.linalg.norm(end - start) // 120) + 2)
                for first, second in pairwise(pieces):
                    camera.rod(first, second, bars.shape.diameter / 2 * camera.scale, colour)
    return camera.picture()


def _edges(low: Array, high: Array) -> Iterator[tuple[Array, Array]]:
    yield from zip(low, high, strict=True)
    for ring in (low, high):
        yield from zip(ring, np.roll(ring, 1, axis=0), strict=True)


if __name__ == "__main__":
    main(sys.argv[1:])
