"""The texts and the styles of a workbook. Its cells refer to both by number."""

import re
from collections.abc import Iterable
from typing import NamedTuple, TypeVar
from xml.sax.saxutils import escape

MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
INK, NAVY, GREY, WHITE, WASH, RULE = "1D2733", "12304F", "566170", "FFFFFF", "EEF1F5", "DDE1E6"
USUAL_SIZE = 10  # in points
_LONGEST_TEXT = 32_767  # Excel's limit, in UTF-16 units
_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_LIKE_AN_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")  # a spreadsheet would read _x0041_ as A
_FIRST_OWN_FORMAT = 164  # lower numbers are built in
Item = TypeVar("Item")


class Font(NamedTuple):
    size: int = USUAL_SIZE
    is_bold: bool = False
    colour: str = INK


class Style(NamedTuple):
    font: Font = Font()
    fill: str = ""
    number_format: str = "General"
    horizontal: str = "general"
    vertical: str = "top"
    indent: int = 0
    wraps: bool = False
    is_ruled: bool = False
    stays_text: bool = False  # even if the cell is edited, though it starts as a formula does


class Shared:
    def __init__(self) -> None:
        self._texts: dict[str, int] = {}
        self._styles = {Style(): 0}

    def text(self, text: str) -> int:
        return self._texts.setdefault(text, len(self._texts))

    def style(self, style: Style) -> int:
        return self._styles.setdefault(style, len(self._styles))

    def texts_xml(self) -> str:
        items = (f'<si><t xml:space="preserve">{_in_a_cell(text)}</t></si>' for text in self._texts)
        return f"<sst {MAIN}>{''.join(items)}</sst>"

    def styles_xml(self) -> str:
        styles = list(self._styles)
        formats = {"General": 0} | _numbered(
            (each.number_format for each in styles if each.number_format != "General"), _FIRST_OWN_FORMAT
        )
        fonts = _numbered(each.font for each in styles)
        fills = {"": 0} | _numbered((each.fill for each in styles if each.fill), 2)  # two are reserved
        cells = [
            _xf(each, formats[each.number_format], fonts[each.font], fills[each.fill]) for each in styles
        ]
        parts = {
            "numFmts": [f'<numFmt numFmtId="{n}" formatCode="{code}"/>' for code, n in formats.items() if n],
            "fonts": [*map(_font, fonts)],
            "fills": [_fill("none"), _fill("gray125"), *(_fill("solid", each) for each in fills if each)],
            "borders": [
                _border("<bottom/>"),
                _border(f'<bottom style="thin"><color rgb="FF{RULE}"/></bottom>'),
            ],
            "cellStyleXfs": ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>'],
            "cellXfs": cells,
            "cellStyles": ['<cellStyle name="Normal" xfId="0" builtinId="0"/>'],
        }
        return f"<styleSheet {MAIN}>{''.join(counted(*part) for part in parts.items())}</styleSheet>"


def counted(tag: str, items: list[str]) -> str:
    """Excel refuses some of these lists if they are empty."""
    return f'<{tag} count="{len(items)}">{"".join(items)}</{tag}>' if items else ""


def in_xml(text: str) -> str:
    """For an element or an attribute. Control characters are left out, as XML cannot hold them."""
    return escape(_NOT_IN_XML.sub("", text), {'"': "&quot;"})


def _in_a_cell(text: str) -> str:
    cut = _NOT_IN_XML.sub("", text).encode("utf-16-le")[: 2 * _LONGEST_TEXT].decode("utf-16-le", "ignore")
    return _LIKE_AN_ESCAPE.sub("_x005F_", escape(cut))


def _numbered(items: Iterable[Item], first: int = 0) -> dict[Item, int]:
    return {item: number for number, item in enumerate(dict.fromkeys(items), first)}


def _font(font: Font) -> str:
    bold = "<b/>" * font.is_bold
    return f'<font>{bold}<sz val="{font.size}"/><color rgb="FF{font.colour}"/><name val="Arial"/></font>'


def _fill(pattern: str, colour: str = "") -> str:
    coloured = f'<fgColor rgb="FF{colour}"/>' if colour else ""
    return f'<fill><patternFill patternType="{pattern}">{coloured}</patternFill></fill>'


def _border(bottom: str) -> str:
    return f"<border><left/><right/><top/>{bottom}<diagonal/></border>"


def _xf(style: Style, number_format: int, font: int, fill: int) -> str:
    return (
        f'<xf numFmtId="{number_format}" fontId="{font}" fillId="{fill}" borderId="{style.is_ruled:d}"'
        f' xfId="0" quotePrefix="{style.stays_text:d}" applyNumberFormat="1" applyFont="1" applyFill="1"'
        f' applyBorder="1" applyAlignment="1"><alignment horizontal="{style.horizontal}"'
        f' vertical="{style.vertical}" wrapText="{style.wraps:d}" indent="{style.indent}"/></xf>'
    )
