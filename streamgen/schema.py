"""The JSON that the HTTP API gives. /api/openapi.json is generated from these types.

Terms and other counts that can be large are decimal strings, since JavaScript rounds a number
above 2^53. A class's docstring is its description in the API.
"""

from collections.abc import Sequence
from typing import Any, Literal, NotRequired, Required, TypedDict, get_type_hints


class Layout(TypedDict):
    """Which T(n,k) of a triangle an entry has, and in which order."""

    first_row: int
    first_k: int | None
    last_k: str | None
    reversed: bool
    skips_empty_rows: bool
    skips_zeros: bool


class Match(TypedDict):
    """An OEIS entry that agrees with the sequence, and how their terms line up."""

    id: str
    name: str
    kind: Literal["exact", "tail"]
    terms_compared: int
    shift: int
    step: int
    offset: int | None
    complete: bool
    relation: str
    dead: bool
    rows_compared: NotRequired[int]
    layout: NotRequired[Layout]


class Transform(TypedDict):
    """An OEIS entry of which the sequence is a transform."""

    id: str
    name: str
    terms_compared: int
    complete: bool
    relation: str


class Oeis(TypedDict, total=False):
    """What the OEIS has of the sequence, and which copy of the OEIS was asked."""

    status: Required[Literal["pending", "match", "no-match"]]
    matches: Required[Sequence[Match]]
    unchecked: Sequence[Match]
    transforms: Sequence[Transform]
    source: Literal["dump", "clone", "search"]
    date: str
    entries: int
    attribution: str
    as_triangle: bool
    note: str


class Agreement(TypedDict):
    """How far a definition is known to give the terms of its record."""

    proved: bool
    terms: int
    unchecked: NotRequired[bool]


class Described(TypedDict):
    """A definition. `a0` is its count at n = 0, or null where that is a matter of convention."""

    family: str
    layer: int
    sentence: str
    name: str
    a0: str | None


class Definition(Described):
    agreement: Agreement | None


class ShiftOf(TypedDict):
    """This record's a(n) is a(n + `by`) of the record with the `id`."""

    id: str
    by: int


class Shift(ShiftOf, Described):
    """That record's a(n) is a(n + `by`) of this one, for so many `terms` from n = `start`."""

    start: int
    terms: int


class Record(Described):
    """A sequence of the catalogue, from n = 1. A triangle has `rows`, each from k = 0."""

    id: str
    terms: list[str]
    product_of: list[str] | None
    oeis: Oeis
    definitions: list[Definition]
    other_ids: list[str]
    interest: float
    shift_of: ShiftOf | None
    rows: NotRequired[list[list[str]]]


class Alignment(TypedDict):
    start: int
    terms_compared: int


class Section(TypedDict):
    """What the query is of a triangle. `terms` are those of a column or the like, from n = 1.

    `number` is the first k of the rows, a column's k, or how far before T(n,n) or the row's end.
    """

    kind: Literal["rows", "reversed-rows", "column", "diagonal", "from-end", "row-sums"]
    number: int
    terms: NotRequired[list[str]]


class Distributed(TypedDict):
    """The objects of a definition whose `statistic` has a `value` such as "k" or "n - k + 1"."""

    name: str
    statistic: str
    value: str
    text: str


class Equidistribution(TypedDict):
    """Its sides are as many for each n and k in so many `rows`, and if it is `proved` in all."""

    sides: list[Distributed]
    rows: int
    proved: bool


class Equidistributions(TypedDict):
    """They are not `complete` if the time for comparing ran out."""

    statistics: list[Equidistribution]
    complete: bool


class Coincidence(TypedDict):
    """Definitions of different natures that agree on so many `terms`, or a triangle's rows."""

    surprise: float
    definitions: list[Described]
    terms: int
    proved: bool
    equidistributed: NotRequired[Equidistributions]


class Matched(TypedDict):
    """The plainest name that has the words: a definition's, or else that of an OEIS `entry`."""

    name: str
    family: NotRequired[str]
    entry: NotRequired[str]


class Hit(Record):
    """A search result. `unchecked` says how far it was checked, if short of the query's end."""

    alignment: Alignment | None
    transform: NotRequired[str]
    section: NotRequired[Section]
    unchecked: NotRequired[str]
    shifts: list[Shift]
    coincidence: NotRequired[Coincidence]
    matched: NotRequired[Matched]


class Page(TypedDict):
    """In a list by `newest`, `start` is the cursor that gives this page again."""

    results: list[Hit]
    next: str | None
    start: NotRequired[str]
    read_as: NotRequired[str]
    note: NotRequired[str]


class TextReading(TypedDict):
    """How a text was understood. Other routes take its `query`, if it has one, for the text."""

    kind: Literal["terms", "triangle", "name", "sentence", "entry", "matches", "id", "words"]
    text: str
    query: str | None


class TextRefusal(TypedDict):
    kind: str
    error: str


class Readings(TypedDict):
    """The best reading comes first."""

    readings: list[TextReading]
    refusals: list[TextRefusal]


class Suggestion(TypedDict):
    """The whole text with its continuation, and whether that is a `complete` name."""

    text: str
    complete: bool


class Suggestions(TypedDict):
    suggestions: list[Suggestion]


class DumpEntry(TypedDict):
    """An entry of the daemon's copy of the OEIS. `terms[start:end]` are those of the query."""

    id: str
    name: str
    dead: bool
    terms: list[str]
    start: int
    end: int
    remark: str | None
    countable: bool


class Try(TypedDict):
    """What to try next: the query `q`, perhaps with `transforms`, or else the address `url`."""

    text: str
    reason: str
    q: NotRequired[str]
    transforms: NotRequired[bool]
    url: NotRequired[str]


class Miss(TypedDict):
    """What a search covers, what the OEIS has, and what to try if nothing is found."""

    kind: Literal["terms", "triangle", "entry", "id", "words"]
    searched: list[str]
    dump: str | None
    entries: list[DumpEntry]
    attribution: NotRequired[str]
    tries: list[Try]
    guess: str | None
    may_transform: bool


class Event(TypedDict):
    id: int
    event: Literal["sequence", "update"]
    data: Record


class LogPosition(TypedDict):
    log: str
    last_event: int


class LogEvent(TypedDict):
    """The first message to a subscriber that passed `log`."""

    id: int
    event: Literal["log", "reset"]
    data: LogPosition


class Notation(TypedDict):
    ascii: str
    unicode: str
    latex: str


class Reading(TypedDict):
    """A definition in English."""

    structures: str
    text: str
    objects: str
    lead: str
    changes: Sequence[str]
    legend: Sequence[str]
    parts: NotRequired[Sequence[str]]
    notation: NotRequired[Notation]


class Formula(TypedDict):
    """A closed form. `general` holds for every n but the `exceptions`, which are n and a(n)."""

    text: str
    latex: str
    general: str
    exceptions: Sequence[tuple[int, str]]
    mathml: Any
    family: NotRequired[str]


# A class cannot have a field that is called `from`.
Recurrence = TypedDict(
    "Recurrence",
    {
        "coefficients": list[str],
        "from": int,
        "proved": bool,
        "text": str,
        "terms_checked": int,
        "generating_function": str | None,
    },
)


class Exponential(TypedDict):
    text: str
    proved: bool


class GeneratingFunction(TypedDict):
    """Its `text` is an expression in x, or an equation for A(x)."""

    kind: Literal["ordinary", "exponential"]
    text: str
    is_equation: bool
    proved: bool


class Growth(TypedDict):
    """The `rate` is the limit of a(n)^(1/n), or of (a(n)/n!)^(1/n) for an exponential function."""

    rate: str
    text: str
    proved: bool


class Laws(TypedDict):
    recurrence: Recurrence | None
    exponential_generating_function: Exponential | None
    generating_function: GeneratingFunction | None
    growth: Growth | None
    extraction: str | None


class Feature(TypedDict):
    """A part of the score. `like` is the id of a simpler sequence that cost it these points."""

    name: str
    points: float
    like: str | None


class Explanation(Laws):
    notation: Notation
    reading: Reading
    formula: Formula | None
    identified_on: int | None
    largest_model: int
    largest_models: dict[str, int]
    statistics: list[str]
    others: list[str]
    factors: list[Record]
    features: list[Feature]
    shifts: list[Shift]
    coincidence: Coincidence | None


class Shape(TypedDict):
    shape: str
    style: str
    at: Sequence[float]
    text: str


class Picture(TypedDict):
    """A drawing. Its `box` is x, y, width and height."""

    title: str
    box: tuple[float, float, float, float]
    shapes: Sequence[Shape]


class Model(TypedDict):
    """One model or object, on the elements 0 … n - 1."""

    labellings: int
    atoms: dict[str, list[list[int]]]
    layout: NotRequired[list[Any] | None]
    text: Sequence[str]
    picture: Picture | None


class Models(TypedDict):
    n: int
    sentence: str
    total: str
    complete: bool
    colours: dict[str, str]
    relations: list[str]
    models: list[Model]
    graphs: list[str]
    ordered: bool
    unlabelled: bool
    drawing: str | None
    notes: list[str]
    name: NotRequired[str | None]
    family: NotRequired[str | None]
    warnings: NotRequired[list[str]]
    statistics: NotRequired[list[str]]
    statistic: NotRequired[str]


class Draft(TypedDict):
    """A whole entry for the OEIS, or the lines to add to the entry `a_number`."""

    entry: str
    bfile: str | None
    bfile_name: str | None
    a_number: str | None
    notes: Sequence[str]
    sentence: NotRequired[str]
    name: NotRequired[str | None]
    family: NotRequired[str | None]
    warnings: NotRequired[list[str]]
    statistics: NotRequired[list[str]]
    statistic: NotRequired[str]


class AsRead(TypedDict):
    """The definition as it was read. `name` and `family` are null for a typed sentence."""

    sentence: str
    name: str | None
    family: str | None
    warnings: list[str]
    statistics: list[str]
    statistic: NotRequired[str]


class SentenceReply(AsRead):
    timed_out: bool


class Count(SentenceReply, total=False):
    """A triangle has `rows`, and its `terms` are those in one list."""

    terms: Required[list[str]]
    rows: list[list[str]]
    refused: str
    a0: str | None
    at: int
    out_of_memory: bool
    recurrence: Recurrence | None
    exponential_generating_function: Exponential | None
    generating_function: GeneratingFunction | None
    growth: Growth | None
    extraction: str | None


class ListedObject(TypedDict):
    """One object, as nested lists and in its usual notation."""

    object: Sequence[Any]
    text: str


class Objects(SentenceReply):
    size: int
    objects: list[ListedObject]
    complete: bool


class SentenceExplanation(SentenceReply, Laws):
    """A field is null if there is nothing to say, or if there was no time for it."""

    notation: Notation | None
    reading: Reading | None
    largest_model: int | None
    formula: Formula | None
    oeis: Oeis | None


class Counterpart(Record):
    """A record whose a(n) is the typed a(n + `by`).

    It is the `same` if it has that definition, and its `own` if that is its first.
    """

    same: bool
    own: bool
    by: int
    agreement: Agreement


class Equinumerous(AsRead):
    """So many terms or rows were `counted`. A `note` says why nothing was sought."""

    counted: int
    results: list[Counterpart]
    complete: bool
    note: NotRequired[str]


class BFile(AsRead):
    bfile: str
    bfile_name: str
    notes: list[str]


class Line(TypedDict, total=False):
    """A line of a streamed reply. The last has `timed_out`, or else `error` and `status`."""

    sentence: str
    name: str | None
    family: str | None
    warnings: list[str]
    statistics: list[str]
    statistic: str
    timed_out: bool
    error: str
    status: int


class CountLine(Line, total=False):
    """A record has so many terms `stored`, and those that follow start at n = `first`."""

    a0: str | None
    term: str
    row: list[str]
    refused: str
    out_of_memory: bool
    id: str
    stored: int
    first: int
    not_stored: str


# A subclass cannot make fields optional, and mypy cannot follow fields that are computed.
ExplanationLine = TypedDict(  # type: ignore[misc]
    "ExplanationLine",
    get_type_hints(Explanation) | get_type_hints(Line) | {"oeis": Oeis},
    total=False,
)
ExplanationLine.__doc__ = "A line of a streamed explanation, which has some of its fields."


class Progress(TypedDict):
    """The sentences that a search has made, and what has become of them."""

    generated: int
    waiting: int
    counted: int
    timeouts: int
    sequences: int


class LayerStatus(Progress):
    layer: int
    deleted: dict[str, int]
    hidden: dict[str, int]
    zero: int
    products: int


class FamilyStatus(Progress):
    name: str
    max_layer: int | None
    refining_layer: int | None
    seconds: float | None
    layers: list[LayerStatus]
    revision: int


class Status(TypedDict):
    format: int
    daemon_running: bool
    complete: bool
    paused: str | None
    bytes_on_disk: int
    max_size: int | None
    log: str | None
    settings: dict[str, Any]
    checkpoint: str
    refining_layer: int | None
    sequences: int
    products: int
    events: int
    frontier: int
    timeouts: int
    oeis: dict[str, int]
    oeis_exact_matches: int
    oeis_tasks: int
    cursors: dict[str, Any]
    backlog: dict[str, int]
    layers: list[LayerStatus]
    families: list[FamilyStatus]


class Family(TypedDict):
    """How a family is shown: by name or by sentence, and at which n an object is drawn."""

    name: str
    is_default: bool
    goes_by_name: bool
    sample_size: int


class Families(TypedDict):
    families: list[Family]


class Example(TypedDict):
    family: str
    definition: str
    drawn: Models


class Examples(TypedDict):
    examples: list[Example]


class Health(TypedDict):
    status: Literal["ok", "stuck"]
    problems: list[str]
    mining: bool


class Error(TypedDict):
    error: str
