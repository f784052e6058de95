"""The two editable fuzzy models: measurements to condition, and condition to likelihoods."""

from itertools import pairwise
from typing import Annotated, Self

from pydantic import Field, model_validator

from gridrel.model.errors import suggestion
from gridrel.model.toml_file import StrictModel

Grade = Annotated[float, Field(ge=0, le=1)]


class Measurement(StrictModel):
    """A term is a ramp [none at, full at], or a band [none at, full from, full to, none at]."""

    aliases: tuple[str, ...] = ()
    valid: tuple[float, float]
    terms: dict[str, tuple[float, ...]] = Field(min_length=1)

    @model_validator(mode="after")
    def _has_shapes(self) -> Self:
        if self.valid[0] >= self.valid[1]:
            raise ValueError("valid is [lowest, highest]. Swap them")
        for name, points in self.terms.items():
            is_ramp = len(points) == 2 and points[0] != points[1]
            if not (is_ramp or (len(points) == 4 and points[0] < points[1] <= points[2] < points[3])):
                raise ValueError(f"the term '{name}' needs two different numbers, or four that rise")
        return self


class Rule(StrictModel):
    when: dict[str, str] = Field(min_length=1)  # a term for each measurement; all must hold
    then: str


class RuleBook(StrictModel):
    is_illustrative: bool = False
    class_words: tuple[str, ...] = ()  # it applies to a class whose name has a word that begins so
    is_for_units: bool = False  # and to any other asset with a capacity in MW
    grades: dict[str, Grade] = Field(min_length=1)
    otherwise: str
    measurements: dict[str, Measurement] = Field(min_length=1)
    rules: tuple[Rule, ...] = Field(min_length=1)

    @model_validator(mode="after")
    def _names_exist(self) -> Self:
        for grade in (self.otherwise, *(rule.then for rule in self.rules)):
            if grade not in self.grades:
                raise ValueError(f"there is no grade '{grade}'.{suggestion(grade, self.grades)}")
        for number, rule in enumerate(self.rules, 1):
            for name, term in rule.when.items():
                if name not in self.measurements:
                    nearest = suggestion(name, self.measurements)
                    raise ValueError(f"rule {number}: there is no measurement '{name}'.{nearest}")
                if term not in (terms := self.measurements[name].terms):
                    raise ValueError(f"rule {number}: {name} has no term '{term}'.{suggestion(term, terms)}")
        return self


class Relations(StrictModel):
    """Cause-effect matrices: a row for each term of condition, a column for each level of likelihood."""

    is_illustrative: bool = False
    condition_peaks: tuple[Grade, ...] = Field(min_length=2)
    likelihood_levels: tuple[Annotated[float, Field(gt=0, le=1)], ...] = Field(min_length=2)
    failed: tuple[tuple[Grade, ...], ...]
    sound: tuple[tuple[Grade, ...], ...]

    @model_validator(mode="after")
    def _has_shape(self) -> Self:
        if any(first >= second for first, second in pairwise(self.condition_peaks)):
            raise ValueError("condition_peaks must rise. Sort them")
        rows, columns = len(self.condition_peaks), len(self.likelihood_levels)
        for name, matrix in (("failed", self.failed), ("sound", self.sound)):
            if len(matrix) != rows or any(len(row) != columns or not any(row) for row in matrix):
                raise ValueError(f"{name} needs {rows} rows of {columns} numbers, and no row of only zeros")
        return self
