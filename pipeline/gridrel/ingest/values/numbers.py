"""Numbers as people write them: 1 234,5 or 1,234.5, 300 MW, 5%, 39:30 hours."""

from collections.abc import Mapping

import polars as pl

from gridrel.ingest.units import CURRENCIES, factor_for, quantity_of, split_unit
from gridrel.ingest.values.conventions import EITHER_MARK, Conventions
from gridrel.ingest.values.lengths import read_length

_LARGEST = 1e15
# Spaces and apostrophes count only between groups of three digits: "1 2" is not twelve.
_NUMBER_AND_UNIT = (
    r"^[$€£₴]?\s?(?<digits>[+-]?(?:[0-9]{1,3}(?:[ '’][0-9]{3})+(?:[.,][0-9]+)?|[0-9.,]*[0-9][.]?)"
    r"(?:[eE][+-]?[0-9]+)?)"
    r"\s*(?<unit>[^\d.,:+\-].*)?$"
)
_GROUPED = {
    ".": r"^[+-]?([0-9]*|[1-9][0-9]{0,2}(,[0-9]{3})+)(\.[0-9]*)?([eE][+-]?[0-9]+)?$",
    ",": r"^[+-]?([0-9]*|[1-9][0-9]{0,2}(\.[0-9]{3})+)(,[0-9]+)?([eE][+-]?[0-9]+)?$",
}


def read_numbers(
    texts: Mapping[str, pl.Series], factors: Mapping[str, float], conventions: Conventions
) -> dict[str, pl.Series]:
    """Each column in its own unit, with null for what is not a number. A cell's unit beats its header's."""
    plain = {name: text.cast(pl.Float64, strict=False) for name, text in texts.items()}
    odd = {name: text.filter(plain[name].is_null()).drop_nulls() for name, text in texts.items()}
    has_odd_cells = any(map(len, odd.values()))
    written = {}
    for name, text in texts.items():
        if _is_dot_in_doubt(text, odd[name], has_odd_cells, conventions):
            written[name] = _digits_and_units(text)
        elif len(odd[name]):
            written[name] = _digits_and_units(odd[name])
    numbers = {}
    for name, text in texts.items():
        number = plain[name] * factors[name]
        if name in written:
            everywhere = pl.concat(table["digits"] for table in written.values())
            values = _values(name, written[name], everywhere, factors[name], conventions)
            number = text.replace_strict(
                written[name]["text"], values, default=number, return_dtype=pl.Float64
            )
        if factors[name] != 1 or name in written:
            number = number.round(12)  # 300,000 kW is 300 MW exactly
        numbers[name] = pl.select(pl.when(number.abs() < _LARGEST).then(number)).to_series()
    return numbers


def _is_dot_in_doubt(text: pl.Series, odd: pl.Series, has_odd_cells: bool, conventions: Conventions) -> bool:
    """Whether 1.200 might be twelve hundred."""
    is_comma_stated = "," in (conventions.profile.decimal, conventions.settings.decimal)
    if conventions.separator is not None:
        return conventions.separator == ";" or is_comma_stated or has_odd_cells
    # A workbook's numbers come with a point and no trailing zero, so only typed text can mean thousands.
    if not (is_comma_stated or odd.str.contains(",", literal=True).any()):
        return False
    return text.str.contains(r"^[1-9]\d{0,2}\.(\d\d0$|\d{3}[.,]\d)").any()


def _digits_and_units(text: pl.Series) -> pl.DataFrame:
    tidy = pl.col("text").str.replace_all(r"\s", " ").str.replace("−", "-", literal=True)
    return (
        text.drop_nulls()
        .unique(maintain_order=True)
        .to_frame("text")
        .with_columns(parts=tidy.str.extract_groups(_NUMBER_AND_UNIT))
        .unnest("parts")
        .with_columns(pl.col("digits").str.replace_all("[ '’]", ""))
    )


def _values(
    name: str, written: pl.DataFrame, everywhere: pl.Series, factor: float, conventions: Conventions
) -> pl.Series:
    digits = written["digits"]
    in_doubt = digits.filter(digits.str.contains(EITHER_MARK))
    first = "."
    if len(in_doubt):
        with_comma = in_doubt.filter(in_doubt.str.contains(",", literal=True))
        first = conventions.decimal_mark((with_comma if len(with_comma) else in_doubt)[0], digits, everywhere)

    def read(mark: str) -> pl.Expr:
        bare = pl.col("digits").str.replace_all("," if mark == "." else ".", "", literal=True)
        number = bare.str.replace(",", ".", literal=True).cast(pl.Float64, strict=False)
        return pl.when(pl.col("digits").str.contains(_GROUPED[mark])).then(number)

    factors = {unit: _cell_factor(name, unit, factor) for unit in written["unit"].drop_nulls().unique()}
    scale = (
        pl.col("unit").replace_strict(factors, default=factor, return_dtype=pl.Float64) if factors else factor
    )
    values = written.select(pl.coalesce(read(first), read("," if first == "." else ".")) * scale).to_series()
    if quantity_of(name) == "duration":
        spelt = (values.is_null() | written["text"].str.contains(":")).arg_true()
        values.scatter(spelt, pl.Series(map(read_length, written["text"].gather(spelt)), dtype=pl.Float64))
    return values


def _cell_factor(name: str, spelling: str, header_factor: float) -> float | None:
    if spelling.lower().rstrip(".") in CURRENCIES:
        # "500 грн" is five hundred under any header; a price is still for the header's kWh or MWh.
        return 1.0 if "cost" in name else header_factor if "price" in name else None
    if spelling == "%" and "percent" in name:
        return 1.0
    rest, unit = split_unit(spelling)
    return None if rest or unit is None else factor_for(name, unit)
