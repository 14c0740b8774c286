"""The sheets of plans in the workbook that the product writes, among those of budgets and results."""

import io
import re
import zipfile
from functools import cache
from pathlib import PurePosixPath
from xml.etree.ElementTree import fromstring

from malaria_dash.language import _, in_every_language
from malaria_dash.surveillance.cells import MOST_BYTES, ZIP_MARK
from malaria_dash.surveillance.place_names import shown_name

_LONGEST_NAME = 31  # Excel's limit, in UTF-16 units
_FORBIDDEN = re.compile(r"[\\/?*:\[\]]")  # by Excel, in a sheet's name
_EMPTY_SHEET = b'<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"/>'
_CONTENTS, _LINKS = "xl/workbook.xml", "xl/_rels/workbook.xml.rels"


def plan_sheet_name(number: int, scenario_name: str) -> str:
    """Such as “Plan 2 - Strategic plan”. The number keeps it unique, however the name is cut."""
    name = f"{_('Plan {}').format(number)} - {shown_name(_FORBIDDEN.sub(' ', shown_name(scenario_name)))}"
    return name.encode("utf-16-le")[: 2 * _LONGEST_NAME].decode("utf-16-le", "ignore").rstrip(" '")


@cache
def _numbered() -> re.Pattern[str]:
    starts = in_every_language(lambda: re.escape(_("Plan {}").format(0)).replace("0", r"\d+"))
    return re.compile(rf"(?:{'|'.join(starts.values())}) -(?: |$)")


def is_plan_sheet(name: str) -> bool:
    return bool(_numbered().match(name))


def without_number(name: str) -> str:
    return name[found.end() :] if (found := _numbered().match(name)) else name


def only_plan_sheets(content: bytes) -> tuple[bytes, list[str]]:
    """If some sheets are named as we name plans: the workbook with the others emptied, and their names.

    A large country's quantities would take far longer to read than its plans, or pass the limit on size.
    """
    if not content.startswith(ZIP_MARK):
        return content, []
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as book:
            files = _files_of_sheets(book)
            others = {name: file for name, file in files.items() if not is_plan_sheet(name)}
            if len(others) in (0, len(files)):
                return content, []
            return _emptied(book, set(others.values())), list(others)
    except Exception:  # whatever is wrong with it, the reader of cells then says
        return content, []


def _files_of_sheets(book: zipfile.ZipFile) -> dict[str, str]:
    contents, links = (fromstring(book.open(name).read(MOST_BYTES)) for name in (_CONTENTS, _LINKS))
    files = {link.get("Id"): PurePosixPath(link.get("Target", "")).name for link in links}
    return {
        sheet.get("name", ""): f"xl/worksheets/{files[link]}"
        for sheet in contents.iterfind("{*}sheets/{*}sheet")
        for attribute, link in sheet.items()
        if attribute.endswith("}id")
    }


def _emptied(book: zipfile.ZipFile, unwanted: set[str]) -> bytes:
    parts = {part.filename: part for part in book.infolist()}
    if sum(part.file_size for name, part in parts.items() if name not in unwanted) > MOST_BYTES:
        raise ValueError("The plans alone pass the limit.")
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as smaller:
        for name, part in parts.items():
            smaller.writestr(name, _EMPTY_SHEET if name in unwanted else book.read(part))
    return saved.getvalue()
