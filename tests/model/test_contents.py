from dataclasses import dataclass
from datetime import date

import numpy as np
import polars as pl
import pytest

from gridrel.model.contents import content_digest, recent


@dataclass
class Pair:
    left: object
    right: object


def test_different_contents_have_different_digests():
    columns = [
        [1.0, 2.0], [2.0, 1.0], [1.0, 2.00001], [1.0, None], [1.0, float("nan")], [1.0, 0.0], [1, 2],
        [1, 0], ["ab", "c"], ["a", "bc"], ["a", None], ["a", ""], [[1.0], [2.0, 3.0]], [[1.0, 2.0], [3.0]],
        [1, None], [[1.0], None], [[1.0], []], [date(2024, 1, 1)], [True, False], [True, None],
        [1.0, 1e-300],
    ]  # fmt: skip
    values = [
        *(pl.DataFrame({"a": column}) for column in columns),
        pl.DataFrame({"b": [1.0, 2.0]}), np.zeros((2, 3)), np.zeros((3, 2)), np.zeros((3, 2), int),
        np.array(["a"], object), np.array(["b"], object), 500.0, 499.999999999, 500, "500.0", None, {"a": 1},
        {"b": 1}, Pair(1, 2), Pair(2, 1), (1, 2), ((1,), 2), (1, (2,)),
    ]  # fmt: skip
    assert len(set(map(content_digest, values))) == len(values)


def test_the_order_of_a_sum_and_the_layout_in_memory_do_not_count():
    first, second = 0.1 + 0.2 + 0.3, 0.3 + 0.2 + 0.1
    assert first != second
    whole = pl.DataFrame({"x": [first, None], "name": ["a" * 30, "b"]})
    pieces = pl.concat([whole.with_columns(x=second)[:1], whole[1:]], rechunk=False)
    assert content_digest(whole) == content_digest(pieces)


def test_what_cannot_be_looked_into_is_refused():
    with pytest.raises(TypeError):
        content_digest(Pair(1, lambda: 1))


def test_only_the_last_results_are_kept():
    runs = []

    @recent(2)
    def total(values):
        runs.append(values.size)
        return values.sum()

    assert [total(np.ones(size)) for size in (1, 2, 1, 3, 1, 2)] == [1, 2, 1, 3, 1, 2]
    assert runs == [1, 2, 3, 2]
