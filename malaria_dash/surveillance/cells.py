"""A file's bytes as rows of cells, however it was saved."""

import codecs
import csv
import io
import re
import zipfile
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from itertools import islice
from typing import Any

from malaria_dash.errors import InputError, quoted
from malaria_dash.language import N_, Wordings, _, in_every_language, localised, plain_text, spoken
from malaria_dash.surveillance.workbooks import Formatted, Worksheet, xls_sheets, xlsx_sheets

MOST_BYTES, MOST_CELLS = 20_000_000, 5_000_000
ZIP_MARK = b"PK\x03\x04"
_XLS_MARK = b"\xd0\xcf\x11\xe0"
Cell = str | float  # a workbook's numbers stay numbers, so they need no decimal mark
Row = tuple[int, list[Cell]]  # its number in the file, and its cells
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32", codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16",
}  # fmt: skip
_WESTERN = {"cp1252": "Windows-1252", "mac_roman": "Mac Roman", "cp850": "DOS code page 850"}
# Invisible characters go, and full-width digits become plain ones.
_PLAIN = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\x1a\0")) | {0xFF10 + n: str(n) for n in range(10)}
_LITERALS = re.compile(r'"[^"]*"|[\\_*].')  # in a number format
_ESCAPED = re.compile("_x00(?:0[9ADad]|20|[Aa]0)_")  # white space, as xlsx writes it; it gets into CSV too
_MOST_LISTED = 12
_UNCALCULATED = N_(
    "Formulas with no stored value were read as blank in the sheet {sheet}: {places}."
    " Open the workbook in Excel or LibreOffice, recalculate it, and save it again."
)
_HIDDEN = N_(
    "The sheet {sheet} has hidden rows (no. {places}), which were read too."
    " To leave them out, delete them in the workbook."
)


@dataclass(frozen=True)
class Sheet:
    rows: list[Row]  # without the empty ones
    separator: str = ""
    notes: list[Wordings] = field(default_factory=list)


def normalised(cell: Cell) -> str:
    """Text without case or accents, for comparing."""
    return plain_text(f"{cell:.12g}" if isinstance(cell, float) else cell)


def as_text(cell: Cell) -> str:
    return normalised(cell) if isinstance(cell, float) else cell


def forward_filled(cells: Iterable[Cell]) -> list[Cell]:
    """Each empty cell takes the last one before it, as a merged cell means it to."""
    found: list[Cell] = []
    for cell in cells:
        found.append(found[-1] if cell == "" and found else cell)
    return found


def require_within_size(content: bytes) -> None:
    if len(content) > MOST_BYTES:
        raise InputError(
            _("The file is larger than the limit of {size} MB.").format(size=MOST_BYTES // 10**6)
        )


def read_sheets(
    content: bytes, *, percent_signs: bool = False, most_rows: int | None = None
) -> dict[str, Sheet]:
    """With `percent_signs`, a workbook's cell that shows 42% is that text, not the 0.42 that it holds."""
    require_within_size(content)
    if content.startswith((b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"\x1f\x8b")):
        raise _not_a_table()
    if content.startswith((ZIP_MARK, _XLS_MARK)):
        sheets = _read_workbook(content, percent_signs, most_rows)
    else:
        sheets = {"": _read_text(content, most_rows)}
    if not (used := {name: sheet for name, sheet in sheets.items() if sheet.rows}):
        notes = [spoken(note) for sheet in sheets.values() for note in sheet.notes]
        raise InputError(" ".join([_("The file is empty."), *notes]))
    return used


def _not_a_table() -> InputError:
    return InputError(
        _(
            "This is not a CSV, TSV, xlsx or xls file. If it is damaged or has a password, save it again as"
            " one of those."
        )
    )


def tidy(cell: Any) -> Cell:
    if isinstance(cell, str):
        cell = _ESCAPED.sub(" ", cell) if "_x00" in cell else cell
        cell = " ".join((cell if cell.isascii() and cell.isprintable() else cell.translate(_PLAIN)).split())
        return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell.removeprefix("'")
    if isinstance(cell, date):
        return cell.isoformat()[:10]
    return float(cell) if type(cell) in (int, float) else "" if cell is None else str(cell)


def _rows(lines: Any, most: int | None) -> list[Row]:
    rows, count = [], 0
    for number, line in enumerate(lines, 1):
        if (count := count + len(line) + 1) > MOST_CELLS:
            raise InputError(
                _(
                    "The file has more than {count} cells. Keep only the rows and columns that you need."
                ).format(count=localised(f"{MOST_CELLS:,}"))
            )
        cells = [tidy(cell) for cell in line]
        while cells and cells[-1] == "":
            cells.pop()
        if cells:
            rows.append((number, cells))
        if len(rows) == most:
            break
    return rows


def _with_percent_sign(value: Any, number_format: str) -> Any:
    if type(value) not in (int, float) or "%" not in number_format:
        return value
    # A sign in quotation marks is only shown: it does not multiply.
    factor = 100 if "%" in _LITERALS.sub("", number_format) else 1
    return f"{value * factor:.12g}%"


def _read_workbook(content: bytes, percent_signs: bool, most_rows: int | None) -> dict[str, Sheet]:
    def values(line: list[Formatted]) -> list[Any]:
        return [_with_percent_sign(value, shown) if percent_signs else value for value, shown in line]

    sheets = {}
    try:
        if is_zip := content.startswith(ZIP_MARK):
            _require_unpacked_within_size(content)
        for sheet in xlsx_sheets(content) if is_zip else xls_sheets(content):
            rows = _rows(map(values, sheet.lines), most_rows)
            sheets[sheet.name] = Sheet(rows, notes=_notes_on(sheet, rows))
    except InputError:
        raise
    except Exception:  # a damaged workbook can fail in any of its parsers
        if not is_zip:  # Word's files and workbooks with a password start with the same mark as xls
            raise _not_a_table() from None
        raise InputError(
            _("The file is a damaged workbook, or a zip file that is not xlsx. Save it again as xlsx or CSV.")
        ) from None
    return sheets


def _require_unpacked_within_size(content: bytes) -> None:
    if sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(content)).infolist()) > MOST_BYTES:
        message = _(
            "The workbook unpacks to more than the limit of {size} MB. Save the sheet that you need as CSV."
        )
        raise InputError(message.format(size=MOST_BYTES // 10**6))


def _notes_on(sheet: Worksheet, rows: list[Row]) -> list[Wordings]:
    def note(message: str, places: list[str]) -> Wordings:
        listed = ", ".join(places[:_MOST_LISTED]) + ", …" * (len(places) > _MOST_LISTED)
        return in_every_language(lambda: _(message).format(sheet=quoted(sheet.name), places=listed))

    hidden = [str(number) for number, _cells in rows if number in sheet.hidden_rows]
    found = {_UNCALCULATED: sheet.uncalculated, _HIDDEN: hidden}
    return [note(message, places) for message, places in found.items() if places]


def decode(content: bytes) -> tuple[str, list[Wordings]]:
    encoding = next((name for mark, name in _MARKS.items() if content.startswith(mark)), "utf-8")
    head = content[:400]
    if encoding == "utf-8" and head.count(0) > len(head) / 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        return content.decode(encoding), []
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise InputError(
                _("The file is damaged or cut short: it is not whole {encoding}.").format(
                    encoding=encoding.upper()
                )
            ) from None
    patched = content.decode("utf-8-sig", "replace")
    if 2 * patched.count("\ufffd") < len(re.findall("[^\0-\x7f]", patched[:1_000_000])):
        return patched, [in_every_language(lambda: _("The text is UTF-8 with some damaged characters."))]
    if re.search(rb"[\x80-\xff]{4}", content):  # whole words outside ASCII: not a Western language
        from charset_normalizer import from_bytes

        if guess := from_bytes(content[:200_000]).best():
            return content.decode(guess.encoding, "replace"), [_read_as(guess.encoding)]
    texts = {name: content.decode(encoding, "replace") for encoding, name in _WESTERN.items()}
    name = max(texts, key=lambda name: len(re.findall("[éèêàâçôûîïãõñáíóúäöüÉ\xa0]", texts[name][:200_000])))
    return texts[name], [_read_as(name)]


def _read_as(encoding: str) -> Wordings:
    return in_every_language(lambda: _("The text was read as {encoding}.").format(encoding=encoding))


def _read_text(content: bytes, most_rows: int | None) -> Sheet:
    text, notes = decode(content)
    text = text.lstrip("\ufeff")  # or the first heading's quotation marks would be part of it

    def lines(separator: str, strict: bool = False) -> Any:
        return csv.reader(
            io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=strict
        )

    def regularity(separator: str) -> int:
        try:
            widths = Counter(len(line) for line in islice(lines(separator), 300) if len(line) > 1)
        except csv.Error:
            return 0
        return widths.total() + max(widths.values(), default=0)

    separator = max("\t;|,", key=regularity)  # in a tie, a comma is more likely a decimal mark
    try:
        try:
            return Sheet(_rows(lines(separator, strict=True), most_rows), separator, notes)
        except csv.Error as error:
            if "expected after" not in str(error) or text.count('"') % 2:
                raise
            return Sheet(_rows(lines(separator), most_rows), separator, notes)
    except csv.Error:
        line = next((n for n, line in enumerate(text.splitlines(), 1) if line.count('"') % 2), None)
        raise InputError(
            _("A quotation mark on line {line} is never closed.").format(line=line)
            if line
            else _("The file is not a table of text.")
        ) from None
