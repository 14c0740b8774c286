"""Sheets as a workbook: a zip file of XML parts that name each other."""

import io
import zipfile
from collections.abc import Iterable, Iterator, Sequence

from malaria_dash.exchange.xlsx.content import Sheet
from malaria_dash.exchange.xlsx.shared import MAIN, Shared, in_xml
from malaria_dash.exchange.xlsx.worksheet import Worksheet

_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_TYPES = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_COMPRESSION = 3  # of 9. Higher levels take twice as long, to save a tenth


def write_workbook(sheets: Sequence[Sheet]) -> bytes:
    """The sheets' names must be ones that Excel allows, and all different."""
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED, compresslevel=_COMPRESSION) as archive:
        for name, pieces in _parts(sheets):
            with archive.open(name, "w") as part:
                part.write(_DECLARATION.encode())
                for piece in pieces:
                    part.write(piece.encode())
    return saved.getvalue()


def _parts(sheets: Sequence[Sheet]) -> Iterator[tuple[str, Iterable[str]]]:
    files = [f"worksheets/sheet{number}.xml" for number in range(1, len(sheets) + 1)]
    kinds = dict.fromkeys(files, "worksheet") | {"styles.xml": "styles", "sharedStrings.xml": "sharedStrings"}
    yield "[Content_Types].xml", [_content_types({"workbook.xml": "sheet.main"} | kinds)]
    yield "_rels/.rels", [_relations({"xl/workbook.xml": "officeDocument"})]
    yield "xl/_rels/workbook.xml.rels", [_relations(kinds)]
    shared, ranges = Shared(), []
    for position, (sheet, file) in enumerate(zip(sheets, files, strict=True)):
        worksheet = Worksheet(sheet, shared)
        yield f"xl/{file}", worksheet.xml()
        ranges += _ranges(position, sheet, worksheet)
    yield "xl/workbook.xml", [_contents(sheets, "".join(ranges))]
    yield "xl/styles.xml", [shared.styles_xml()]
    yield "xl/sharedStrings.xml", [shared.texts_xml()]


def _content_types(kinds: dict[str, str]) -> str:
    parts = (f'<Override PartName="/xl/{f}" ContentType="{_TYPES}.{kind}+xml"/>' for f, kind in kinds.items())
    return (
        f'<Types xmlns="{_PACKAGE}/content-types"><Default Extension="xml" ContentType="application/xml"/>'
        '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        f"{''.join(parts)}</Types>"
    )


def _relations(kinds: dict[str, str]) -> str:
    links = (
        f'<Relationship Id="rId{number}" Type="{_RELATIONS}/{kind}" Target="{file}"/>'
        for number, (file, kind) in enumerate(kinds.items(), 1)
    )
    return f'<Relationships xmlns="{_PACKAGE}/relationships">{"".join(links)}</Relationships>'


def _ranges(position: int, sheet: Sheet, worksheet: Worksheet) -> list[str]:
    """What its filter covers, and the headings that are printed on every page."""
    named = {}
    if sheet.is_a_list:
        named['"_xlnm._FilterDatabase" hidden="1"'] = "$A$1:${}${}".format(*worksheet.list_corner)
    if row := worksheet.heading_row:
        named['"_xlnm.Print_Titles"'] = f"${row}:${row}"
    title = in_xml(sheet.name.replace("'", "''"))
    return [
        f"<definedName name={name} localSheetId=\"{position}\">'{title}'!{cells}</definedName>"
        for name, cells in named.items()
    ]


def _contents(sheets: Sequence[Sheet], ranges: str) -> str:
    listed = (
        f'<sheet name="{in_xml(sheet.name)}" sheetId="{number}" r:id="rId{number}"/>'
        for number, sheet in enumerate(sheets, 1)
    )
    named = f"<definedNames>{ranges}</definedNames>" if ranges else ""
    return (
        f'<workbook {MAIN} xmlns:r="{_RELATIONS}"><bookViews><workbookView tabRatio="850"/></bookViews>'
        f"<sheets>{''.join(listed)}</sheets>{named}</workbook>"
    )
