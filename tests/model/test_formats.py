from datetime import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gridrel.model import formats
from gridrel.model.language import use_language


@pytest.mark.parametrize(
    ("write", "arguments", "english", "ukrainian"),
    [
        (formats.number, (1234567.891, 1), "1,234,567.9", "1\xa0234\xa0567,9"),
        (formats.number, (-0.04, 1), "0.0", "0,0"),
        (formats.number, (-3,), "−3", "−3"),
        (formats.significant, (1288.0,), "1,290", "1\xa0290"),
        (formats.significant, (0.00077640,), "0.000776", "0,000776"),
        (formats.significant, (9.996,), "10.0", "10,0"),
        (formats.significant, (2.1e-9,), "2.10×10⁻⁹", "2,10×10⁻⁹"),
        (formats.amount, (39.5,), "39.5", "39,5"),
        (formats.amount, (0.0166,), "0.017", "0,017"),
        (formats.compact, (8_468_788,), "8.47 million", "8,47 млн"),
        (formats.compact, (999_999_999,), "1.00 bn", "1,00 млрд"),
        (formats.percent, (0.86893,), "86.9%", "86,9%"),
        (formats.percent, (0.99962,), "99.962%", "99,962%"),
        (formats.percent, (1 - 1e-10,), "≈100%", "≈100%"),
        (formats.percent, (8.7e-6,), "1 in 110,000", "1 із 110\xa0000"),
        (formats.significant, (8.7e-6, 2), "8.7×10⁻⁶", "8,7×10⁻⁶"),
        (formats.energy, (56_829,), "56.8\xa0GWh", "56,8\xa0ГВт·год"),
        (formats.energy, (9_999,), "9,999\xa0MWh", "9\xa0999\xa0МВт·год"),
        (formats.percent, (1.0,), "100.0%", "100,0%"),
        (formats.points, (0.0123,), "+1.2 pp", "+1,2 в. п."),
        (formats.interval, (81.443, 75.31, 88.07), ("81", "75–88"), ("81", "75–88")),
        (formats.interval, (1.234, 0.871, 2.009), ("1.2", "0.87–2.0"), ("1,2", "0,87–2,0")),
        (formats.month, ("2024-03",), "March 2024", "березень 2024"),
        (formats.moment, (datetime(2024, 3, 5, 7, 4),), "5 Mar 2024 07:04", "05.03.2024 07:04"),
    ],
)
def test_each_language_writes_its_own_way(write, arguments, english, ukrainian):
    assert write(*arguments) == english
    with use_language("uk"):
        assert write(*arguments) == ukrainian


@pytest.mark.parametrize("value", [None, float("nan"), float("inf")])
def test_what_is_undefined_is_a_dash(value):
    writers = (
        formats.number,
        formats.significant,
        formats.amount,
        formats.compact,
        formats.percent,
        formats.money,
    )
    assert {write(value) for write in writers} == {"–"}


@given(st.floats(1e-4, 1e12))
def test_three_digits_stay_within_half_a_percent(value):
    assert float(formats.significant(value).replace(",", "")) == pytest.approx(value, rel=0.005)


@given(st.floats(1e-5, 1 - 1.0001e-5))
def test_a_share_between_none_and_all_never_reads_as_either(share):
    assert 0 < float(formats.percent(share).removesuffix("%")) < 100


@pytest.mark.parametrize(
    ("figures", "expected"),
    [
        ((0.99746, 0.9954, 0.9983), ("99.7%", "99.5%–99.8%")),
        ((0.999909, 0.99977, 0.999943), ("99.991%", "99.977%–99.994%")),
    ],
)
def test_a_reliability_near_one_shows_how_far_it_falls_short(figures, expected):
    assert formats.interval(*figures, is_share=True) == expected
