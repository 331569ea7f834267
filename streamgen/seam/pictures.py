"""An object as lines of text and as plain shapes, so that a terminal and the page know no family.

Coordinates are those of SVG, with y downwards, and the middle of the picture at (0, 0).
"""

from collections.abc import Mapping, Sequence
from math import cos, sin, tau
from typing import Any, Literal, NamedTuple, TypeAlias

Point: TypeAlias = tuple[float, float]
SPAN = 96
"""The width and height that the shapes may fill."""
SQUARE, STRIP = (-54, -52, 108, 104), (-54, -14, 108, 28)


class Shape(NamedTuple):
    """A cell is at x, y, width, height; a node at x, y, radius; a line at the x, y of its points.

    An arrow is at both its ends and how far it bows, and a text or a pointer at x, y.
    """

    shape: Literal["cell", "node", "line", "arrow", "text", "pointer"]
    at: Sequence[float]
    style: str = ""
    """Classes of the page's style sheet."""
    text: str = ""


class Picture(NamedTuple):
    text: Sequence[str]
    shapes: Sequence[Shape] = ()
    """Without any, the page draws the `atoms` of its `data` as a digraph."""
    title: str = ""
    """What a screen reader says, if that is not the text."""
    box: Sequence[int] = SQUARE
    labellings: int = 1
    """How many labelled objects have this shape."""
    data: Mapping[str, Any] = {"atoms": {}}
    """The object itself, for programs."""

    def as_json(self) -> dict[str, Any]:
        shapes = [s._asdict() | {"at": [round(x, 2) for x in s.at]} for s in self.shapes]
        drawn = {"title": self.title or " ".join(self.text), "box": self.box, "shapes": shapes}
        pictures = {"text": self.text, "picture": drawn if shapes else None}
        return {"labellings": self.labellings, **self.data, **pictures}


class Conventions(NamedTuple):
    """How all the pictures of one definition are to be read."""

    drawing: str | None = "object"
    """What they show, such as "necklace". None for the bare models of a sentence."""
    ordered: bool = True
    """Each object is shown by itself. Otherwise a picture stands for all that have its shape."""
    unlabelled: bool = False
    colours: Mapping[str, str] = {}
    """The colour in which each unary predicate is drawn."""
    relations: Sequence[str] = ()
    graphs: Sequence[str] = ()
    """The relations that are drawn without arrows."""
    notes: Sequence[str] = ()
    """What the marks in the text mean."""


def dot(centre: Point, colour: str = "") -> Shape:
    return Shape("node", (*centre, 5), f"vertex {colour}")


def label(centre: Point, text: object, style: str = "") -> Shape:
    return Shape("text", centre, f"letter {style}", str(text))


def on_circle(place: int, places: int, radius: float) -> Point:
    """Space points evenly round a circle, clockwise from the top.

    >>> [round(x) for x in on_circle(1, 4, 10)]
    [10, 0]
    """
    angle = tau * place / places
    return radius * sin(angle), -radius * cos(angle)
