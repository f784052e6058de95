"""Which assets count as units, which count for a credit, and which are left out."""

from collections.abc import Collection, Iterable

import polars as pl
from polars import col

from gridrel.calculators.reserve.roles import guess_roles, is_vague
from gridrel.model.errors import suggestion
from gridrel.model.language import _
from gridrel.model.settings.reserve import ReserveSettings
from gridrel.workspace.context import Context
from gridrel.workspace.reserve.wording import listed, worded

_VARIABLE = ("wind", "solar", "storage")


def classify(assets: pl.DataFrame, settings: ReserveSettings, profiles: Collection[str] = ()) -> pl.DataFrame:
    """Add `role`, `counted_as` (unit, profile, credit or left_out) and `credit_mw` to rows of
    `asset_id`, `asset_class` and `capacity_mw`. `profiles` are the outputs that the demand gives."""
    roles = {name.casefold(): role for name, role in settings.roles.items()}
    credits = {name.casefold(): share for name, share in settings.credit.items()}
    guessed = guess_roles(assets["asset_class"].to_list(), assets["asset_id"].to_list())
    rows = []
    described = assets.select("asset_id", "asset_class", "capacity_mw").iter_rows()
    for (name, asset_class, capacity_mw), guess in zip(described, guessed, strict=True):
        keys = (name.casefold(), (asset_class or "").casefold())
        role = roles.get(keys[0]) or roles.get(keys[1]) or guess
        share = next((credits[key] for key in (*keys, role) if key in credits), None)
        if role in profiles:
            counted_as = "profile"
        elif role in ("network", "excluded"):
            counted_as = "left_out"
        elif share is not None:
            counted_as = "credit"
        else:
            counted_as = "left_out" if role in _VARIABLE else "unit"
        rows.append((role, counted_as, capacity_mw * (share or 0) * (counted_as == "credit")))
    schema = {"role": pl.String, "counted_as": pl.String, "credit_mw": pl.Float64}
    return assets.hstack(pl.DataFrame(rows, schema=schema, orient="row"))


def describe_members(workspace: Context, members: pl.DataFrame) -> None:
    """Say what was not counted as a unit, and what was counted on little evidence."""
    is_left_out = col("counted_as") == "left_out"
    is_vague_class = col("asset_class").is_in(
        [name for name in members["asset_class"].unique() if is_vague(name)]
    )
    groups = (
        (
            is_left_out & col("role").is_in(_VARIABLE),
            _(
                "Wind, solar and storage do not count at nameplate, and are left out: {assets}. To count "
                "them, "
                "give their output in the demand, or set a credit under [reserve.credit]."
            ),
        ),
        (
            is_left_out & col("role").is_in(_VARIABLE) & is_vague_class,
            _(
                "Taken for wind, solar or storage from the assets' names, since the class does not say: "
                "{assets}. If that is wrong, say so under [reserve.roles]."
            ),
        ),
        (is_left_out & (col("role") == "network"), _("Left out as network equipment: {assets}.")),
        (is_left_out & (col("role") == "excluded"), _("Left out by [reserve.roles]: {assets}.")),
        (col("counted_as") == "profile", _("Counted by their output in the demand, not as units: {assets}.")),
        (col("counted_as") == "credit", _("Counted as firm capacity at their credit: {assets}.")),
        (
            (col("counted_as") == "unit") & is_vague_class & ~is_vague_class.all(),
            _(
                "Counted as generating units, though neither class nor name says what they are: {assets}. "
                "If some are wind, solar or storage, say so under [reserve.roles]."
            ),
        ),
    )
    for applies, text in groups:
        if not (group := members.filter(applies)).is_empty():
            workspace.notify(text.format(assets=_by_class(group)))


def check_names(workspace: Context, settings: ReserveSettings, known: Iterable[str]) -> None:
    """A misspelt class in the settings would otherwise pass for one that has no credit or role."""
    names = {name.casefold(): name for name in (*known, *_VARIABLE, "hydro") if name}
    for name in (*settings.roles, *settings.credit):
        if name.casefold() not in names:
            problem = _("The [reserve] settings name '{name}', which is no class or asset here.")
            workspace.notify(problem.format(name=name) + suggestion(name, names.values()))


def _by_class(members: pl.DataFrame) -> str:
    classes = members.group_by("asset_class").agg(pl.sum("count", "capacity_mw"))
    rows = classes.sort("capacity_mw", "asset_class", descending=True).iter_rows()
    text = _("{name} ({count}; {mw} MW)")
    return listed([text.format(name=name or "?", count=count, mw=worded(mw)) for name, count, mw in rows])
