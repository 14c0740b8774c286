"""The controls of the currency and its exchange rate, and of amounts that are typed in it."""

from contextlib import suppress

from malaria_dash.currency import (
    DOLLAR,
    Currency,
    OtherCurrencyError,
    currency_names,
    money,
    money_in_full,
    parse_money,
    paying_in,
    rate_label,
    read_money,
)
from malaria_dash.errors import InputError
from malaria_dash.exchange.form import Form
from malaria_dash.measures.catalogue import PRICES
from malaria_dash.numerals import Range, parse_rate, significant, typed, typed_count
from malaria_dash.planning.budget import BUDGET

CURRENCY, RATE = "currency", "exchange-rate"
ASKED_RATE = "asked-rate"  # the box in which the page asks for a rate that it lacks
RATES = Range(0.001, 1e7)  # far beyond any currency's, on both sides


def is_amount(key: str) -> bool:
    """Whether a control holds money in the chosen currency. Unit prices do not: they stay in dollars."""
    return key == "budget" or key.endswith("-amount")


def read_code(form: Form) -> str:
    return form.choice(CURRENCY, currency_names())


def read_currency(form: Form) -> Currency:
    """It is the dollar until the chosen currency has a rate."""
    code = read_code(form)
    rate = None if code == DOLLAR.code else _read_rate(form, RATE, code)
    return Currency(code, rate) if rate else DOLLAR


def _read_rate(form: Form, key: str, code: str) -> float | None:
    label = rate_label(code)
    return form.read(
        key, "", lambda text: RATES.check(parse_rate(text, label), label) if text.strip() else None
    )


def currency_texts(currency: Currency) -> dict[str, str]:
    return {CURRENCY: currency.code, RATE: "" if currency == DOLLAR else typed(currency.rate)}


def read_amount(form: Form, key: str, label: str) -> float:
    """In US dollars. An empty box is zero. End its key in `-amount`, so that it follows the currency."""
    with paying_in(read_currency(form)):
        return form.read(key, "", lambda text: parse_money(text, label, BUDGET.high) if text.strip() else 0.0)


def lacking_rate(form: Form) -> str:
    """The code of a currency that has been chosen, or that an amount is typed in, but that has no rate."""
    currency = read_currency(form)
    if (chosen := read_code(form)) != currency.code:
        return chosen
    for key in filter(is_amount, form.texts):
        try:
            with paying_in(currency):
                parse_money(form.texts[key], key)
        except OtherCurrencyError as error:
            if error.code:
                return error.code
        except InputError:
            continue
    return ""


def follow_currency(form: Form) -> Currency:
    """Read the currency. After a change of it, no rate or amount is left to mean something else."""
    asked = _take_asked_rate(form)
    before, as_typed = read_currency(form.as_it_was()), read_currency(Form(form.texts, form.good))
    has_new_rate = asked or as_typed not in (DOLLAR, Currency(as_typed.code, before.rate))
    code = read_code(form)
    if form.has_changed(CURRENCY) and not has_new_rate:
        _replace_rate(form, before, code)
    if before.code not in (code, DOLLAR.code):
        form.put({_earlier_rate(before.code): typed(before.rate)})
    now = read_currency(form)
    if now.code != before.code and CURRENCY in form.earlier:
        for key in filter(is_amount, form.earlier):
            _keep_meaning(form, key, before, now)
    _put_prices_in_dollars(form, now)
    return now


def _put_prices_in_dollars(form: Form, currency: Currency) -> None:
    """A unit price that is typed with the name of the chosen currency, such as 4000 NGN."""
    for key in PRICES.keys() & form.texts.keys():
        with suppress(InputError):  # its box then says what is wrong
            with paying_in(DOLLAR):
                _amount, other_currency = read_money(form.texts[key], key)
            if other_currency:
                with paying_in(currency):
                    form.texts[key] = typed(significant(parse_money(form.texts[key], key), 7))


def _take_asked_rate(form: Form) -> bool:
    """Answering the page's question chooses the currency too. Returns whether it has been answered."""
    code = lacking_rate(Form(form.texts, form.good))  # a copy, since the rate may be about to change
    if code and _read_rate(form, ASKED_RATE, code) is None:
        return False
    if code:
        form.put({CURRENCY: code, RATE: form.good[ASKED_RATE]})
    form.forget(ASKED_RATE)
    return bool(code)


def _replace_rate(form: Form, before: Currency, code: str) -> None:
    """One currency's rate is not another's, unless the two are pegged."""
    if rate := before.rate_of(code):
        form.put(currency_texts(Currency(code, significant(rate, 12))))
    else:
        form.put({RATE: form.good.get(_earlier_rate(code), "")})


def _earlier_rate(code: str) -> str:
    """The key that holds a currency's rate while another is chosen, so that it need not be typed again."""
    return f"{RATE}-{code}"


def _keep_meaning(form: Form, key: str, before: Currency, now: Currency) -> None:
    """A text that has just been typed is left alone, but the last good one behind it is not."""
    text = form.earlier[key]
    try:
        with paying_in(before):
            dollars = parse_money(text, key)
    except InputError:
        return  # it is empty, or a change such as -30%
    # An amount comes back as it was typed, or a look at another currency would leave naira fixed in dollars.
    as_typed = f"{key}-as-typed"
    wordings = [form.good.get(as_typed, ""), *_wordings(text, dollars, before)]
    same = next((each for each in wordings if _means(each, dollars, now)), None)
    form.good[key] = same or f"{typed_count(significant(dollars, 7))} {DOLLAR.code}"
    if form.good[key] == wordings[0]:
        form.forget(as_typed)
    elif form.good[key] != text:
        form.put({as_typed: text})
    if form.texts.get(key) == text:
        form.texts[key] = form.good[key]


def _wordings(text: str, dollars: float, currency: Currency) -> list[str]:
    """Ways to write an amount, from the nearest to what was typed."""
    found = [text]
    for each in (currency, DOLLAR):
        with paying_in(each):
            found += [money(dollars), money_in_full(dollars)]
    return found


def _means(text: str, dollars: float, currency: Currency) -> bool:
    """To within a millionth, so that a large amount need not be rewritten with its cents."""
    with suppress(InputError), paying_in(currency):
        return abs(parse_money(text, "") - dollars) <= 1e-6 * dollars
    return False
