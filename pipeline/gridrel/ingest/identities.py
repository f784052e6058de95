"""What tells one asset from another, and one event from another."""

import polars as pl

from gridrel.ingest.fields import Fields
from gridrel.ingest.formats.grid import quoted
from gridrel.ingest.layout import UNIT_NUMBER
from gridrel.model.messages import Message


def complete_ids(fields: Fields) -> None:
    values = fields.values
    if _is_set(fields, "ignore_event_ids"):
        values["event_id"] = fields.cells.nulls
    if "asset_id" not in values:
        return
    if "plant" not in values:
        if _is_set(fields, "prefix_ids_with_plant") and fields.layout.match.kind != "units":
            fields.notices.append(Message("no_plant_column"))
    elif _is_set(fields, "prefix_ids_with_plant") or _is_under_station(fields):
        _prefix_every_id(fields)
    elif fields.layout.numbers_units_by_plant and values["asset_id"].str.contains(UNIT_NUMBER).any():
        _prefix_bare_numbers(fields)
    elif not fields.layout.profile.snapshot and "asset_code" not in values:
        _notice_shared_ids(fields)


def _is_set(fields: Fields, name: str) -> bool:
    stated = getattr(fields.layout.profile, name)
    return bool(getattr(fields.conventions.settings, name) if stated is None else stated)


def _is_under_station(fields: Fields) -> bool:
    profile = fields.layout.profile
    return "plant" in profile.from_heading_row and profile.prefix_ids_with_plant is None


def _prefix_every_id(fields: Fields) -> None:
    values = fields.values
    for name in values.keys() & {"asset_id", "alias"}:
        pairs = pl.DataFrame({"plant": values["plant"], "id": values[name]})
        distinct = pairs.unique().drop_nulls()
        names = pl.Series("name", [_with_plant(*pair) for pair in distinct.rows()], pl.String)
        named = pairs.join(distinct.with_columns(names), ["plant", "id"], "left", maintain_order="left")
        values[name] = named["name"].fill_null(values[name])
    header = fields.layout.header_of("plant")
    fields.verdicts.doubt(
        values["plant"].is_null(), "id_without_plant", header=header, value=values["asset_id"]
    )


def _with_plant(plant: str, name: str) -> str:
    """'North 1' and 'North1' begin with the plant North; 'Northgate 1' does not."""
    seam = name[len(plant) - 1 : len(plant) + 1]
    is_within_word = len(seam) == 2 and (seam.isalpha() or seam.isdigit())
    is_named = name.lower().startswith(plant.lower()) and not is_within_word
    return name if is_named and not name.isdigit() else f"{plant} {name}"


def _prefix_bare_numbers(fields: Fields) -> None:
    asset_id, plant = fields.values["asset_id"], fields.values["plant"]
    is_bare = asset_id.str.contains(UNIT_NUMBER).fill_null(False)
    fields.values["asset_id"] = (plant + " " + asset_id).zip_with(is_bare, asset_id)
    fields.notices.append(Message("units_named_by_plant"))
    header = fields.layout.header_of("plant")
    fields.verdicts.reject(is_bare & plant.is_null(), "unit_without_plant", header=header, value=asset_id)


def _notice_shared_ids(fields: Fields) -> None:
    pairs = pl.DataFrame({"id": fields.values["asset_id"], "plant": fields.values["plant"]}).unique()
    pairs = pairs.with_columns(pl.col("plant").str.to_lowercase()).drop_nulls().unique()
    if len(shared := pairs["id"].filter(pairs["id"].is_duplicated()).unique().sort()):
        fields.notices.append(Message("ids_at_several_plants", ids=quoted(shared.to_list(), most=5)))
