"""SBML as a source of typed text, once it is known which species are people, mosquitoes and infected."""

from collections.abc import Iterable, Sequence
from contextlib import suppress

from malaria_dash.errors import quoted
from malaria_dash.exchange.model_text import commented, joined
from malaria_dash.exchange.sbml_import.document import open_document, require_supported
from malaria_dash.exchange.sbml_import.dynamics import Dynamics, moves
from malaria_dash.exchange.sbml_import.guessing import Answers, guess
from malaria_dash.exchange.sbml_import.mathml import numeral
from malaria_dash.exchange.sbml_import.quantities import Quantities
from malaria_dash.exchange.sbml_import.screening import screened
from malaria_dash.exchange.sbml_import.time_units import days_per_unit
from malaria_dash.exchange.sbml_import.timing import take_timing
from malaria_dash.models.typed.faults import MOST_TEXT_BYTES, CarrierError, ModelError, nearest
from malaria_dash.models.typed.reading import DAYS_IN, read_text
from malaria_dash.models.typed.tokens import decoded, one_line

Names = Iterable[str] | None


def read_sbml(content: bytes | str) -> "Sbml":
    return Sbml(decoded(content) if isinstance(content, bytes) else content)


class Sbml:
    """`species` gives a name for the id of each species, or other variable, that changes in time.

    `timing` holds the season and the changes of an export of ours, as fields of a scenario.
    """

    def __init__(self, content: str) -> None:
        xml, annotation = screened(content)
        self._said = {
            heading.strip(): " ".join(rest.split())
            for heading, _, rest in (" ".join(line.split()).partition(":") for line in annotation.lines)
        }
        self._document = open_document(xml)  # it owns the memory of all its parts
        model = self._document.getModel()
        self.timing = take_timing(model, annotation) if self._said else {}
        require_supported(model)
        self._quantities = quantities = Quantities(model, annotation)
        self._title, days = one_line(model.getName()).replace("#", ""), days_per_unit(model)
        self._time = next((w for w, d in DAYS_IN.items() if d == days), "days") if days else ""
        self._time = self._said["time"] if self._said.get("time") in DAYS_IN else self._time
        scale = numeral(DAYS_IN[self._time] / days if days else 1)
        self._dynamics = Dynamics(quantities.reactions(), quantities.rate_rules(), quantities.name, scale)
        self._values = dict(quantities.values())
        self._unread = set(quantities.states) - quantities.read
        self._starts = {key: quantities.start(key).words for key in quantities.states}
        self.species = {key: quantities.label(key) or key for key in quantities.states}
        self._known = self._annotated()
        self.needs_answers = self._known is None
        self.guess = self._known or self._guessed()

    def to_text(self, people: Names = None, mosquitoes: Names = None, infected: Names = None) -> str:
        given = [None if names is None else self._ids(names) for names in (people, mosquitoes, infected)]
        if self.needs_answers and None in given:
            guessed = "; ".join(
                f"{heading} {', '.join(ids)}" for heading, ids in self.guess._asdict().items()
            )
            raise ModelError(
                f"The SBML does not say which species are people, mosquitoes and infected. Give all three."
                f" A guess: {guessed}.",
                field=Answers._fields[given.index(None)],
            )
        text = self._text(
            Answers(*(known if ids is None else ids for ids, known in zip(given, self.guess, strict=True)))
        )
        if len(text.encode()) > MOST_TEXT_BYTES:
            raise ModelError(f"As typed text, the SBML passes the limit of {MOST_TEXT_BYTES // 1000} kB.")
        return text

    def _ids(self, names: Iterable[str]) -> list[str]:
        known = {self._quantities.name(key): key for key in self.species} | {key: key for key in self.species}
        for name in (names := list(names)):
            if name not in known:
                raise ModelError(
                    f"{quoted(name)} is not a species that changes in time.{nearest(name, known)}"
                    " Choose from:"
                    f" {', '.join(self.species)}."
                )
        return [known[name] for name in names]

    def _annotated(self) -> Answers | None:
        """Another program may have edited our export, and left the annotation behind."""
        with suppress(KeyError, ModelError):
            said = Answers(*(self._ids(self._said[h].replace(",", " ").split()) for h in Answers._fields))
            if {*said.people, *said.mosquitoes} == set(self.species):
                return said
        return None

    def _guessed(self) -> Answers:
        pairs = [(s, t) for r in self._dynamics.reactions for s, t, _ in moves(r, self.species) if s and t]
        places = {key: self._quantities.place(key) for key in self.species}
        answers = guess(self.species, places, pairs, self._unread)
        for _ in range(
            3
        ):  # a name does not tell that the recovered still infect mosquitoes, but the rates do
            try:
                read_text(self._text(answers))
            except CarrierError as error:
                carriers = {*answers.infected, *self._ids([error.carrier])}
                answers = answers._replace(infected=[key for key in self.species if key in carriers])
                continue
            except ModelError:
                pass  # it is reported when the answers are given
            break
        return answers

    def _text(self, answers: Answers) -> str:
        name, label = self._quantities.name, self._quantities.label
        hosts = [*answers.people, *answers.mosquitoes]
        # The annotation's other lines are about the answers that it gave.
        said = self._said if answers == self._known else {}
        lists = {heading: ", ".join(map(name, ids)) for heading, ids in answers._asdict().items()}
        headings = {"title": self._title} | said | lists | {"time": self._time}
        opening = [f"{heading}: {value}" for heading, value in headings.items() if value]
        if not self._time:
            opening.append("time: days  # The SBML declares no unit of time")
        return joined(
            [
                opening,
                list(self._dynamics.lines(answers.people, answers.infected)),
                list(self._dynamics.lines(answers.mosquitoes, answers.infected)),
                self._tallies(hosts),
                commented(self._values),
                commented({f"{name(key)}(0) = {self._starts[key]}": label(key) for key in hosts}),
            ]
        )

    def _tallies(self, hosts: Sequence[str]) -> list[str]:
        """What is in neither host must be a counter, such as of cases, which a run adds up."""
        others = [key for key in self.species if key not in hosts]
        for key in others:
            if key not in self._unread or self._starts[key] != "0":
                raise ModelError(
                    f"Say whether {quoted(key)} is among the people or the mosquitoes.", field="people"
                )
        return [f"tally {self._quantities.name(key)}: {self._dynamics.net_rate(key)}" for key in others]
