"""The names of the months, in each language and calendar that is read."""

from malaria_dash.surveillance.cells import Cell, normalised

_GREGORIAN = (
    "january february march april may june july august september october november december",
    "janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre",
    "janeiro fevereiro marco abril maio junho julho agosto setembro outubro novembro dezembro",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
)
_ETHIOPIAN = (
    "meskerem maskaram meskeram መስከረም",
    "tikimt tikimit tikemet tikemt tekemt teqemt tiqimt ጥቅምት",
    "hidar hedar ኅዳር ህዳር ሕዳር",
    "tahsas tahesas tahisas tahsass ታኅሣሥ ታህሳስ ታህሣሥ",
    "tir ter tirr ጥር",
    "yekatit yakatit የካቲት",
    "megabit magabit መጋቢት",
    "miazia miyazya miyazia miazya miaziya ሚያዝያ ሚያዚያ",
    "ginbot genbot ግንቦት",
    "sene senie sane ሰኔ",
    "hamle hamlie ሐምሌ ሀምሌ",
    "nehase nehasse nehassie nehasie nahase ነሐሴ ነሀሴ",
    "pagume pagumen puagme pagumie ጳጉሜ ጳጉሜን",
)
ENGLISH_MONTHS = _GREGORIAN[0].split()
MONTHS = {
    name[:length]: number
    for names in _GREGORIAN
    for number, name in enumerate(names.split(), 1)
    for length in (3, 4, 5, len(name))
    if name[:length] != "jui"
}
ETHIOPIAN_NAMES = [names.split()[0] for names in _ETHIOPIAN]
ETHIOPIAN_MONTHS = {name: number for number, names in enumerate(_ETHIOPIAN, 1) for name in names.split()}


def month_number(cell: Cell) -> int | None:
    """In the month's own calendar."""
    name = normalised(cell).rstrip(".")
    return MONTHS.get(name) or ETHIOPIAN_MONTHS.get(name)
