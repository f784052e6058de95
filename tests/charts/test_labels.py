import importlib
import pkgutil

from gridrel import charts
from gridrel.charts import labels
from gridrel.model.columns import KINDS, STORED_KINDS


def test_no_column_is_declared_in_two_ways():
    seen, clashes = {}, []
    for module in pkgutil.iter_modules(charts.__path__):
        if module.name.endswith("_labels"):
            for column, label in importlib.import_module(f"gridrel.charts.{module.name}").LABELS.items():
                first_module, first = seen.setdefault(column, (module.name, label))
                if first != label:
                    clashes.append((column, first_module, module.name))
    assert clashes == []


def test_every_column_that_a_file_can_be_mapped_to_has_a_name():
    columns = {column.name for kind in STORED_KINDS for column in KINDS[kind] if not column.is_derived}
    assert [column for column in columns if labels.label(column) == column] == []


def test_every_index_of_availability_is_explained():
    indices = ("af", "eaf", "forced_outage_rate", "efor", "eford", "fof", "mof", "pof", "ncf", "readiness")
    assert all(labels.explanation(index).endswith(".") for index in indices)


def test_a_bound_is_named_and_written_like_its_column():
    assert labels.label("eaf_low") == "Equivalent availability (EAF): lower bound"
    assert labels.cell("eaf_low", 0.5) == "50.0%"


def test_a_row_about_a_figure_is_written_as_that_figure():
    assert labels.cell_in({"figure": "eaf", "value": 0.9}, "value") == "90.0%"
    assert labels.cell_in({"figure": "failures", "value": 12.0}, "value") == "12"


def test_a_wide_interval_costs_an_estimate_its_third_digit():
    def written(low, high):
        return labels.with_interval(
            {"lole_days": 1.369, "lole_days_low": low, "lole_days_high": high}, "lole_days"
        )

    assert written(1.351, 1.392) == ("1.37", "1.35 – 1.39")
    assert written(0.512, 3.46) == ("1.4", "0.51 – 3.5")
