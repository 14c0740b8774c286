"""The messages that the source marks for translation."""

from pathlib import Path

from babel.messages.extract import extract_from_dir

import malaria_dash


def marked_messages():
    methods = [("**.py", "python"), ("**.html", "jinja2.ext:babel_extract")]
    found = extract_from_dir(
        Path(malaria_dash.__file__).parent, methods, keywords={"_": None, "N_": None, "plural": (1, 2)}
    )
    return list(dict.fromkeys(message for _, _, message, _, _ in found))
