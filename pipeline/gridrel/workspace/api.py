"""The public Workspace. Each method is the command of the same name."""

import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import polars as pl

from gridrel.analysis.catalogue import find_table
from gridrel.analysis.continuity.questions import ContinuityQuestion
from gridrel.analysis.core.question import Question
from gridrel.analysis.core.table import presented
from gridrel.analysis.damage.questions import FORCED, DamageQuestion, InvestQuestion
from gridrel.analysis.decisions.questions import DecisionsQuestion, PlanQuestion, ReplaceQuestion
from gridrel.analysis.exposure.questions import AvailabilityQuestion
from gridrel.analysis.forecast.questions import BacktestQuestion, ForecastQuestion
from gridrel.analysis.rates.questions import FitQuestion, RatesQuestion, TrendsQuestion
from gridrel.analysis.records.load_tables import CONFIRMED, EXPORTED_FILES, LOADED_FILES
from gridrel.analysis.records.questions import AssetsQuestion, EventsQuestion, LoadsQuestion, QualityQuestion
from gridrel.analysis.reserve.questions import ReserveQuestion
from gridrel.analysis.risk.questions import RiskQuestion
from gridrel.analysis.schemes.questions import SchemeQuestion
from gridrel.analysis.stability.questions import StabilityQuestion
from gridrel.analysis.summary.questions import AttentionQuestion, SummaryQuestion
from gridrel.model.errors import GridrelError, UsageError, check_choice
from gridrel.model.messages import Message
from gridrel.model.selection import Moment
from gridrel.model.years import HOURS_PER_YEAR
from gridrel.model.zones import zone_argument
from gridrel.warehouse.open_access import export_tables, run_user_query
from gridrel.workspace.base import BaseWorkspace
from gridrel.workspace.settings_file import SETTINGS_FILE, create_missing

Names = str | Iterable[str] | None
File = str | os.PathLike[str]


class Workspace(BaseWorkspace):
    """A folder of settings, loaded data and reports. docs/reference/tables.md has every option."""

    def init(self, *, tz: str | None = None) -> None:
        """Create the settings file and the folders. Whatever is already there stays as it is."""
        zone = zone_argument(tz)
        if zone and (self.path / SETTINGS_FILE).exists() and self.settings.timezone != zone:
            raise GridrelError(
                f'{SETTINGS_FILE} exists and is left as it is. Put timezone = "{zone}" in it yourself.'
            )
        create_missing(self.path, zone)

    def load(
        self,
        *paths: File,
        profile: str | Path | None = None,
        tz: str | None = None,
        kind: str | None = None,
        dry_run: bool = False,
        strict: bool = False,
    ) -> pl.DataFrame:
        """Load files, folders and archives, all or nothing; a row a file, counting its rows by their fate.

        `strict` makes any rejected row an error. `dry_run` stores nothing and says how each would be read.
        """
        from gridrel.ingest.read import find_files
        from gridrel.workspace.dry_run import dry_run_files
        from gridrel.workspace.loading import load_files, read_options

        if not paths:
            raise UsageError("Name at least one file or folder to load.")
        with self.session() as session:
            options = read_options(session, profile, tz, kind)
            files = list(dict.fromkeys(find_files([Path(path) for path in paths], session.notify)))
            if dry_run:
                counts = dry_run_files(session, files, options)
            else:
                counts = load_files(session, files, options, strict=strict)
            return presented(session, counts, LOADED_FILES).frame

    def refresh(self, *, strict: bool = False) -> pl.DataFrame:
        """Load what is new in inbox/ and refit the statistics; a row for each file loaded."""
        from gridrel.workspace.history import record_parameters
        from gridrel.workspace.loading import load_inbox

        with self.session() as session:
            counts = load_inbox(session, strict=strict)
            if session.has_data:
                session.progress(Message("fitting"))
                record_parameters(session)
            return presented(session, counts, LOADED_FILES).frame

    def undo(self, load: int) -> pl.DataFrame:
        """Make every answer what it would be had this load never happened. Later loads stay."""
        from gridrel.workspace.loading import reverse_load

        with self.session() as session:
            reverse_load(session, load)
            return self.loads(load=load)

    def confirm(
        self,
        file: File,
        *rows: int,
        sheet: str | None = None,
        load: int | None = None,
        remark: str | None = None,
        withdraw: bool = False,
    ) -> pl.DataFrame:
        """Say that these doubted rows of a file were checked and are right. No figure changes.

        They stay quiet in later editions, for as long as they say the same. `withdraw` takes that back.
        """
        from gridrel.workspace.confirming import confirm_rows

        if not rows:
            raise UsageError("Name at least one row to confirm.")
        with self.session() as session:
            done = confirm_rows(session, os.fspath(file), rows, sheet, load, remark, withdraw=withdraw)
            return presented(session, done, CONFIRMED.columns).frame

    def sql(self, query: str) -> pl.DataFrame:
        """The rows of one SELECT. It cannot change the warehouse, and cannot read or write other files."""
        # The query locks its connection down for good, so it gets a session of its own.
        with Workspace(self.path, on_notice=self.notify).session() as session:
            return run_user_query(session.store(), query)

    def export(self, folder: File, *, file_format: str = "parquet") -> pl.DataFrame:
        """Write each table of the warehouse to the folder as Parquet or CSV; a row for each file written."""
        check_choice("file_format", file_format, ("parquet", "csv"))
        with self.session() as session:
            return presented(
                session, export_tables(session.store(), Path(folder), file_format), EXPORTED_FILES
            ).frame

    def loads(self, *, show: str | None = None, load: int | None = None) -> pl.DataFrame:
        """What was loaded, and what each load changed."""
        return self._frame(LoadsQuestion, locals())

    def quality(self, *, show: str | None = None) -> pl.DataFrame:
        """Rejected rows, suspicions and the reader's notices, each with its file, row, cause and remedy."""
        return self._frame(QualityQuestion, locals())

    def summary(
        self,
        *,
        month: Moment | None = None,
        classes: Names = (),
        plants: Names = (),
        assets: Names = (),
        show: str | None = None,
    ) -> pl.DataFrame:
        """A month's headline figures against last month, last year, the targets and the peers."""
        return self._frame(SummaryQuestion, locals())

    def attention(self, *, classes: Names = (), plants: Names = (), assets: Names = ()) -> pl.DataFrame:
        """Alerts, bad actors, missed targets, long and coming outages, and faults in the data."""
        return self._frame(AttentionQuestion, locals())

    def availability(
        self,
        *,
        by: str = "asset",
        monthly: bool = False,
        start: Moment | None = None,
        end: Moment | None = None,
        classes: Names = (),
        plants: Names = (),
        assets: Names = (),
        show: str | None = None,
    ) -> pl.DataFrame:
        """Hours, failures, lost energy and the indices of IEEE 762."""
        return self._frame(AvailabilityQuestion, locals())

    def continuity(
        self,
        *,
        by: str = "fleet",
        monthly: bool = False,
        limit: int | None = None,
        start: Moment | None = None,
        end: Moment | None = None,
        classes: Names = (),
        plants: Names = (),
        assets: Names = (),
        show: str | None = None,
    ) -> pl.DataFrame:
        """SAIDI, SAIFI, the other indices of IEEE 1366, and energy not supplied."""
        return self._frame(ContinuityQuestion, locals())

    def events(
        self,
        *,
        start: Moment | None = None,
        end: Moment | None = None,
        classes: Names = (),
        plants: Names = (),
        assets: Names = (),
        types: Names = (),
        search: str = "",
        order: str | None = None,
        limit: int | None = None,
        event: int | None = None,
        show: str | None = None,
    ) -> pl.DataFrame:
        """The period's events, each with the hours and energy that it lost, and its file and row."""
        return self._frame(EventsQuestion, locals())

    def assets(self, *, classes: Names = (), plants: Names = (), assets: Names = ()) -> pl.DataFrame:
        """The register, filled in from the log where it is silent."""
        return self._frame(AssetsQuestion, locals())

    def rates(
        self,
        *,
        by: str = "class",
        start: Moment | None = None,
        end: Moment | None = None,
        classes: Names = (),
        plants: Names = (),
        assets: Names = (),
        show: str | None = None,
    ) -> pl.DataFrame:
        """Failure and repair rates with 95% intervals."""
        return self._frame(RatesQuestion, locals())

    def fit(
        self,
        *,
        clock: str = "uptime",
        by: str = "class",
        at: float | None = None,
        lifetimes: File | None = None,
        start: Moment | None = None,
        end: Moment | None = None,
        classes: Names = (),
        plants: Names = (),
        assets: Names = (),
        show: str | None = None,
    ) -> pl.DataFrame:
        """Kaplan-Meier and four fitted models of F(t), for each class or for a file of `lifetimes`."""
        return self._frame(FitQuestion, locals())

    def trends(
        self,
        *,
        start: Moment | None = None,
        end: Moment | None = None,
        classes: Names = (),
        plants: Names = (),
        assets: Names = (),
        show: str | None = None,
    ) -> pl.DataFrame:
        """Whether each class's failures grow, fall or follow the seasons."""
        return self._frame(TrendsQuestion, locals())

    def forecast(
        self,
        *,
        months: int = 12,
        by: str = "class",
        clock: str = "uptime",
        end: Moment | None = None,
        classes: Names = (),
        plants: Names = (),
        assets: Names = (),
        show: str | None = None,
    ) -> pl.DataFrame:
        """The failures, lost energy and MW out to expect in the `months` after `end`."""
        return self._frame(ForecastQuestion, locals())

    def backtest(
        self,
        *,
        start: Moment | None = None,
        end: Moment | None = None,
        classes: Names = (),
        plants: Names = (),
        assets: Names = (),
        show: str | None = None,
    ) -> pl.DataFrame:
        """Each past month forecast from earlier data only, and scored against what happened."""
        return self._frame(BacktestQuestion, locals())

    def reserve(
        self,
        *,
        units: File | None = None,
        demand: File | None = None,
        plan: File | None = None,
        reserve_mw: float | None = None,
        utilisation: float | None = None,
        target_reliability: float | None = None,
        target_lole_days: float | None = None,
        load_uncertainty: float | None = None,
        unit_model: str | None = None,
        load_growth: float = 0.0,
        without: Names = (),
        add_mw: float | Iterable[float] | None = (),
        add_outage_rate: float | None = None,
        of: Names = (),
        simulate: int | None = None,
        seed: int = 0,
        start: Moment | None = None,
        end: Moment | None = None,
        classes: Names = (),
        plants: Names = (),
        assets: Names = (),
        show: str | None = None,
    ) -> pl.DataFrame:
        """Reliability, undersupply, the reserve for a target and, with demand, loss of load."""
        return self._frame(ReserveQuestion, locals())

    def scheme(
        self,
        *files: File,
        mission_time_h: float = HOURS_PER_YEAR,
        steady: bool = False,
        top: str | None = None,
        limit: int = 100,
        element: str | None = None,
        failure_factor: float = 1,
        repair_time_factor: float = 1,
        show: str | None = None,
    ) -> pl.DataFrame:
        """The availability of each scheme by four methods. With no files, of all in studies/schemes."""
        return self._frame(SchemeQuestion, locals())

    def damage(
        self,
        *,
        by: str | None = None,
        monthly: bool = False,
        types: Names = FORCED,
        start: Moment | None = None,
        end: Moment | None = None,
        classes: Names = (),
        plants: Names = (),
        assets: Names = (),
        limit: int | None = None,
        show: str | None = None,
        event_id: str | None = None,
        event_key: int | None = None,
        deviations: File | None = None,
    ) -> pl.DataFrame:
        """Lost energy and each part of damage. Money that is not priced is null."""
        return self._frame(DamageQuestion, locals())

    def invest(self, *files: File, show: str | None = None) -> pl.DataFrame:
        """Measures ranked by NPV. With no files, those in studies/measures."""
        return self._frame(InvestQuestion, locals())

    def risk(
        self,
        study: File | None = None,
        *,
        elements: File | None = None,
        seed: int | None = None,
        samples: int | None = None,
        start: Moment | None = None,
        end: Moment | None = None,
        classes: Names = (),
        plants: Names = (),
        assets: Names = (),
        show: str | None = None,
    ) -> pl.DataFrame:
        """Assets ranked by risk; or a `study` of a system accident; or `elements` corrected for condition."""
        return self._frame(RiskQuestion, locals())

    def stability(
        self,
        case: File,
        *,
        machines: File,
        frequency_hz: float,
        fault_bus: int | None = None,
        open: str | Sequence[str] = (),
        clearing_s: float | None = None,
        dispatch_mw: Mapping[str, float] | None = None,
        trip: str | None = None,
        unload: str | None = None,
        fraction: float | None = None,
        delay_s: float | None = None,
        flow_above: str | None = None,
        angle_above: str | None = None,
        voltage_below: str | None = None,
        reactive_limits: bool = False,
        least_margin: float | None = None,
        duration_s: float = 5.0,
        show: str | None = None,
    ) -> pl.DataFrame:
        """The critical clearing time of a three-phase fault, cleared by opening branches such as "5-7"."""
        outputs = [f"{name}={mw}" for name, mw in (dispatch_mw or {}).items()]
        return self._frame(StabilityQuestion, locals() | {"dispatch_mw": outputs})

    def replace(
        self,
        *,
        lifetimes: File | None = None,
        time_unit: str | None = None,
        planned_cost: float | None = None,
        failure_cost: float | None = None,
        discount_rate: float | None = None,
        by: str | None = None,
        years: int = 30,
        yearly_cap: float | None = None,
        lead_time_months: float | None = None,
        chance: float | None = None,
        failures_per_year: float | None = None,
        classes: Names = (),
        plants: Names = (),
        assets: Names = (),
        show: str | None = None,
    ) -> pl.DataFrame:
        """The best age to replace each class; or the assets to replace first, the budget, or the spares."""
        return self._frame(ReplaceQuestion, locals())

    def plan(
        self,
        *,
        units: File | None = None,
        demand: File | None = None,
        most_away: int | None = None,
        first_day: Moment | None = None,
        show: str | None = None,
    ) -> pl.DataFrame:
        """Each unit's overhaul in the weeks where it adds least risk, beside the plan that the log holds."""
        return self._frame(PlanQuestion, locals())

    def decisions(self) -> pl.DataFrame:
        """Replacements, moved overhauls and measures, ranked by what a year's delay costs."""
        return self._frame(DecisionsQuestion, {})

    def _frame(self, question: type[Question], arguments: Mapping[str, Any]) -> pl.DataFrame:
        asked = question(**{each.name: arguments[each.name] for each in question.parameters()})
        table = find_table(asked, arguments.get("show"))
        with self.session() as session:
            return table.answer(session, asked).frame
