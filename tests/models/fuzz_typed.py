"""Coverage-guided fuzzing of the typed language. It needs atheris, which the project does not depend on:

    python -m tests.models.fuzz_typed CORPUS_FOLDER -max_total_time=600 -timeout=5

Any text must give a model or a `ModelError`, and a model's own text must load again.
"""

import sys
from pathlib import Path

import atheris

# Only what is first imported in this block guides the search, and the package loads its modules lazily.
with atheris.instrument_imports(include=["malaria_dash"]):
    from tests.exchange.examples import FRAGMENTS, seeds, survives


def mutate(data, most_bytes, seed):
    """Bytes alone seldom get past the parser, so half of the changes put in a piece of the language."""
    if seed % 2:
        return atheris.Mutate(data, most_bytes)
    marks = [place for place, byte in enumerate(data) if byte in b"*\n"] or [0]
    place = marks[seed // 2 % len(marks)]
    return (data[:place] + FRAGMENTS[seed // 2000 % len(FRAGMENTS)].encode() + data[place:])[:most_bytes]


if __name__ == "__main__":
    corpus = Path(sys.argv[1])
    corpus.mkdir(exist_ok=True)
    for number, text in enumerate(seeds()):
        (corpus / f"seed-{number}").write_text(text, encoding="utf-8")
    atheris.Setup(sys.argv, lambda data: survives(data.decode(errors="ignore")), custom_mutator=mutate)
    atheris.Fuzz()
