"""What a tab wants shown, and the least that the browser must change to show it."""

import hashlib
import json
from base64 import b64encode
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Protocol

import pandas as pd
from dash.development.base_component import Component
from plotly.io.json import to_json_plotly

from malaria_dash.currency import DOLLAR, paying_in
from malaria_dash.errors import InputError, SolverError
from malaria_dash.exchange.tables import to_csv
from malaria_dash.figures.style import Figure
from malaria_dash.language import separators, speaking
from malaria_dash.ui.page.packing import packed

Table = Callable[[], pd.DataFrame]


def fingerprint(value: object) -> str:
    return hashlib.blake2b(repr(value).encode(), digest_size=8).hexdigest()


def components_in(node: Any) -> Iterator[Component]:
    if isinstance(node, list | tuple):
        for child in node:
            yield from components_in(child)
    elif isinstance(node, Component):
        yield node
        yield from components_in(getattr(node, "children", None))


def shape_of(controls: Sequence[Component]) -> object:
    """For a region that holds them. It follows their keys, labels and options, but not what is typed in."""
    names = ("id", "children", "data-choice", "data-options", "data-set")
    values = (getattr(node, name, None) for node in components_in(controls) for name in names)
    return [value for value in values if isinstance(value, str)]


class Workers(Protocol):
    """Those who can take shares of a job's work."""

    @property
    def cores(self) -> int: ...

    def spread(self, count: int, work: Callable[[int], str], progress: Callable[[float], None]) -> list[str]:
        """The result of `work` for each number below `count`. A share may be run elsewhere, or twice."""


@dataclass(frozen=True)
class Job:
    """A view's long work. `run` returns what to show; that is out of date once `inputs` differ."""

    @dataclass(frozen=True)
    class Context:
        screen: "Screen"  # for the result's charts and tables
        progress: Callable[[float], None]
        attachment: str  # the series to fit, which the browser keeps
        workers: Workers
        seconds_allowed: int

    kind: str
    inputs: object
    run: Callable[[Context], Any]

    @property
    def key(self) -> str:
        return fingerprint(self.inputs)


class Screen:
    def __init__(self, address: str = "") -> None:
        self.address = address  # of the page
        self.language, self.currency = "en", DOLLAR
        self.job: Job | None = None
        self._regions: dict[str, tuple[str, Callable[[], Any]]] = {}
        self._props: dict[str, dict[str, Any]] = {}
        self.tables: dict[str, Table] = {}  # the data behind each chart
        self.summary: Mapping[str, object] = {}
        self.notes: dict[str, str] = {}  # under a control
        self.marks: dict[str, float] = {}  # on a slider
        self.problem = ""  # why the results are out of date
        self.attachments: dict[str, str] = {}  # that a job hands to the browser
        self.extras: dict[str, Any] = {}  # a notice, a download or text to copy

    @contextmanager
    def in_readers_terms(self) -> Iterator[None]:
        """Its language and currency, for the regions, tables and jobs that are written after the drawing."""
        with speaking(self.language), paying_in(self.currency):
            yield

    def region(self, id_: str, shape: object, build: Callable[[], Any]) -> None:
        """A part that is rebuilt only when `shape` changes, so that its controls keep their focus.

        Declare a region before those inside it.
        """
        self._regions[id_] = fingerprint(shape), build

    def properties(self, id_: str, values: dict[str, Any]) -> None:
        self._props[id_] = values

    def text(self, id_: str, children: Any) -> None:
        self._props[id_] = {"children": children}

    def attribute(self, id_: str, name: str, value: object) -> None:
        """Data for a script to draw."""
        self._props[id_] = {name: json.dumps(value, ensure_ascii=False)}

    def table(self, id_: str, head: Sequence[Any], rows: Sequence[Sequence[Any]]) -> None:
        """Fill a `widgets.text_table`."""
        self.attribute(id_, "data-table", packed(head, rows))

    def chart(self, name: str, figure: Figure, table: Table) -> None:
        self._props[f"chart-{name}"] = {"figure": figure}
        self.tables[name] = table

    def start_job(self) -> None:
        """Have the page start the view's job, if it has one, as though the user had asked."""
        self.extras["startJob"] = True

    def download(self, name: str, content: str | bytes, kind: str) -> None:
        carried = (
            {"content": content} if isinstance(content, str) else {"base64": b64encode(content).decode()}
        )
        self.extras["download"] = {"name": name, "type": kind, **carried}

    @contextmanager
    def keeping_old_results(self) -> Iterator[None]:
        try:
            yield
        except (SolverError, InputError) as error:
            self.problem = str(error)

    @property
    def shapes(self) -> dict[str, str]:
        return {id_: shape for id_, (shape, _) in self._regions.items()}

    def updates(self, shown: Mapping[str, str]) -> dict[str, dict[str, Any]]:
        """Properties by component id, for a browser whose regions have the shapes in `shown`."""
        regions, props, rebuilt = dict(self._regions), dict(self._props), {}

        def fill(node: Any) -> Any:
            if isinstance(node, list | tuple):
                for child in node:
                    fill(child)
            elif isinstance(node, Component):
                id_ = str(getattr(node, "id", ""))
                own = {"children": regions.pop(id_)[1]()} if id_ in regions else props.pop(id_, {})
                for name, value in own.items():
                    setattr(node, name, value)
                fill(getattr(node, "children", None))
            return node

        for id_, (shape, build) in self._regions.items():
            if id_ in regions and shown.get(id_) != shape:
                rebuilt[id_] = {"children": fill(build())}
        return rebuilt | props

    def whole(self) -> Any:
        """The page, as a browser that shows nothing yet would get it."""
        return self.updates({})["page"]["children"]

    def keep_only(self, parts: Sequence[Component]) -> None:
        """Forget every region, and whatever was drawn outside these parts of the whole."""
        kept = {getattr(node, "id", None) for node in components_in(parts)}
        self._regions = {}
        self._props = {id_: props for id_, props in self._props.items() if id_ in kept}

    def csv(self, name: str) -> str:
        return to_csv(self.tables[name](), self.summary, decimal=separators()[0])

    def standalone(self, children: Any) -> dict[str, Any]:
        """`children` with their charts filled in, and each one's data, for the browser to keep."""
        self.region("standalone", None, lambda: children)
        filled = json.loads(to_json_plotly(self.updates({})["standalone"]))
        return filled | {
            "tables": {name: self.csv(name) for name in self.tables},
            "attachments": self.attachments,
        }
