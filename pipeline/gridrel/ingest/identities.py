"""What tells one asset from another, and one event from another."""

import polars as pl

from gridrel.ingest.fields import Fields
from gridrel.ingest.formats.grid import quoted
from gridrel.ingest.layout import UNIT_NUMBER
from gridrel.model.language import _


def settle_ids(fields: Fields) -> None:
    values = fields.values
    if _is_set(fields, "ignore_event_ids"):
        values["event_id"] = fields.cells.nothing
    if "asset_id" not in values:
        return
    if "plant" not in values:
        if _is_set(fields, "prefix_ids_with_plant") and fields.layout.match.kind != "units":
            fields.notices.append(
                _("The table has no plant column, so its ids must already begin with their plant.")
            )
    elif _is_set(fields, "prefix_ids_with_plant"):
        _prefix_every_id(fields)
    elif fields.layout.numbers_units_by_plant and values["asset_id"].str.contains(UNIT_NUMBER).any():
        _prefix_bare_numbers(fields)
    elif not fields.layout.profile.snapshot:
        _notice_shared_ids(fields)


def _is_set(fields: Fields, name: str) -> bool:
    stated = getattr(fields.layout.profile, name)
    return bool(getattr(fields.conventions.settings, name) if stated is None else stated)


def _prefix_every_id(fields: Fields) -> None:
    values = fields.values
    for name in values.keys() & {"asset_id", "alias"}:
        pairs = pl.DataFrame({"plant": values["plant"], "id": values[name]})
        distinct = pairs.unique().drop_nulls()
        names = pl.Series("name", [_with_plant(*pair) for pair in distinct.rows()], pl.String)
        named = pairs.join(distinct.with_columns(names), ["plant", "id"], "left", maintain_order="left")
        values[name] = named["name"].fill_null(values[name])
    fields.verdicts.doubt(
        values["plant"].is_null(),
        _("{header} is empty, so the id '{value}' was not joined to a plant."),
        header=fields.layout.header_of("plant"),
        value=values["asset_id"],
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
    fields.notices.append(_("Units known only by a number were named by their plant and that number."))
    fields.verdicts.reject(
        is_bare & plant.is_null(),
        _("{header} is empty, and unit {value} cannot be told without its plant."),
        header=fields.layout.header_of("plant"),
        value=asset_id,
    )


def _notice_shared_ids(fields: Fields) -> None:
    pairs = pl.DataFrame({"id": fields.values["asset_id"], "plant": fields.values["plant"]}).unique()
    pairs = pairs.with_columns(pl.col("plant").str.to_lowercase()).drop_nulls().unique()
    if len(shared := pairs["id"].filter(pairs["id"].is_duplicated()).unique().sort()):
        message = _(
            "{ids}: listed under more than one plant, and counted as one asset each. If they are different "
            "assets, set prefix_ids_with_plant = true under [input] in gridrel.toml."
        )
        fields.notices.append(message.format(ids=quoted(shared.to_list(), most=5)))
