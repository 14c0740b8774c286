"""The text of a shapefile's .dbf, in the encoding that it has rather than the one that it declares."""

import codecs
import re
from collections.abc import Iterable
from contextlib import suppress

_CODE_PAGE_BYTE = 29
# dBASE's language drivers for each code page, as GDAL's shapefile driver reads them.
_DRIVERS = {
    "cp437": (1, 11, 13, 15, 17, 21, 24, 25, 27), "cp850": (2, 10, 14, 16, 18, 20, 22, 26, 29, 37, 55),
    "cp852": (31, 34, 35, 64, 100, 135), "cp860": (36,), "cp863": (28, 108), "cp865": (8, 23, 102),
    "cp866": (38, 101), "cp1250": (200,), "cp1251": (201,), "cp1253": (203,), "cp1254": (202,),
    "cp1256": (126,), "mac_roman": (4,),
}  # fmt: skip


def declared_encoding(cpg: bytes, dbf: bytes) -> str:
    """That of the .cpg file, or else of the code-page byte, or else Windows-1252."""
    name = cpg.decode("ascii", "ignore").strip()
    name = re.sub(r"(?i)^(?:iso)?\W?8859\W?(?=\d)", "iso8859-", name)
    name = re.sub(r"(?i)^(?:ansi|oem|windows)?\W?(?=\d+$)", "cp", name)
    with suppress(LookupError, ValueError):
        if b"Name".decode(name) == "Name":  # a .dbf is never in UTF-16 or the like
            return codecs.lookup(name).name
    return next((page for page, drivers in _DRIVERS.items() if dbf[_CODE_PAGE_BYTE] in drivers), "cp1252")


def decoded(texts: Iterable[str], declared: str) -> dict[str, str]:
    """What each text really says, of those that were read as Latin-1 and are not ASCII."""
    held = {text: text.encode("latin-1") for text in texts if not text.isascii()}
    as_utf8 = {text: raw.decode("utf-8", "replace") for text, raw in held.items()}
    # A field's width is in bytes, so a name may be cut in its last character. That counts for neither side.
    uncut = [text.removesuffix("\ufffd") for text in as_utf8.values()]
    votes = sum(-1 if "\ufffd" in text else not text.isascii() for text in uncut)
    # Text that is valid UTF-8 is hardly ever anything else, whatever the file declares.
    if votes > 0 or (declared == "utf-8" and all(raw.endswith(b"\xc3") for raw in held.values())):
        return as_utf8
    encoding = "cp1252" if declared in ("utf-8", "ascii") else declared
    return {text: raw.decode(encoding, "replace") for text, raw in held.items()}
