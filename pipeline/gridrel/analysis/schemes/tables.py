"""The tables of `scheme`."""

from functools import partial

from gridrel.analysis.core.columns import CAPACITY, NOTE, RANK
from gridrel.analysis.core.table import Table
from gridrel.analysis.rates.columns import FAILURE_RATE, REPAIR_RATE, SOURCE_WORDS
from gridrel.analysis.schemes import answers
from gridrel.analysis.schemes.questions import CHANGES, SchemeQuestion
from gridrel.calculators.schemes import details
from gridrel.calculators.schemes.methods import method_row
from gridrel.calculators.schemes.outline import fault_tree_rows, structure_rows
from gridrel.calculators.schemes.start_up import start_up_curve
from gridrel.model.tables import (
    AMOUNT,
    COUNT,
    ESTIMATE,
    HOURS,
    MEAN_HOURS,
    MEAN_MWH,
    MW,
    MWH,
    SERIAL,
    SHARE,
    TEXT,
    YEARLY_MWH,
    Quantity,
    with_interval,
)

_METHOD_WORDS = {
    "series_parallel": "Series-parallel reduction",
    "cut_sets": "Minimal cut sets",
    "fault_tree": "Fault tree",
    "markov": "Markov",
}
_CASE_WORDS = {
    "as_is": "As it is",
    "changed": "With the change",
    "never_fails": "If it never failed",
    "out": "While it is out of service",
}
_SOURCE_WORDS = SOURCE_WORDS | {
    "file": "written in the file",
    "common_cause": "share of its group's failures",
}

SCHEME = TEXT("scheme", "Scheme", "Its name, or that of its file.")
METHOD = TEXT("method", "Method", "How the scheme was solved.", words=_METHOD_WORDS)
_BLOCK = TEXT("block", "Block", "A named part of the scheme.")
_ELEMENT = TEXT("element", "Element", "A part that fails and is repaired.")
_AVAILABILITY = SHARE("availability", "Availability", "The chance that it is up. Failures only.")
_UNAVAILABILITY = ESTIMATE("unavailability", "Unavailability", "The chance that it is down, from 0 to 1.")
_CHANCES = with_interval(_AVAILABILITY, _UNAVAILABILITY)
_FREQUENCY = ESTIMATE(
    "failures_per_year", "Failures a year", "How often it goes from up to down.", interval=True
)
UNDERSUPPLY = YEARLY_MWH(
    "undersupply_mwh",
    "Lost while needed",
    "What failures keep it from delivering in the mission's last year: of its contract or demand, or else of "
    "its full power.",
    interval=True,
)
CONTRACT = MWH("contract_mwh", "Contracted", "By the scheme's contract, or else by its demand.")
DELIVERY_RELIABILITY = SHARE(
    "delivery_reliability",
    "Delivery reliability",
    "The share of the contracted energy that is delivered.",
    interval=True,
)
_OUTAGES = (
    _FREQUENCY,
    MEAN_HOURS("mean_down_time_h", "Mean down time", "How long it stays down each time.", interval=True),
    UNDERSUPPLY,
    NOTE,
)
_OUTLINE = (
    SCHEME,
    _BLOCK,
    TEXT("part", "Part", "An element or block inside that block."),
    TEXT("form", "Form", "An element, or how a block joins its parts."),
    COUNT("failures_needed", "Failures needed", "How many of its parts must fail to bring it down."),
    SHARE("importance", "Importance", "That of its most important element."),
)
_CAVEATS = (answers.unsettled, answers.no_markov, answers.no_power, answers.contract_out_of_reach)
_BRIEF = "scheme method availability unavailability unavailability_low unavailability_high failures_per_year"
_BRIEF_OUTAGES = f"{_BRIEF} mean_down_time_h undersupply_mwh"

_as_it_is = partial(Table, SchemeQuestion, refuses=CHANGES)
SCHEME_METHODS = _as_it_is(
    None,
    "a row for each scheme and method",
    answers.of_each_scheme(
        answers.method_rows, answers.unsettled, answers.no_power, answers.contract_out_of_reach
    ),
    [
        SCHEME,
        METHOD,
        *_CHANCES,
        Quantity("large integer", "amount")(
            "cut_sets", "Cut sets", "How many least sets of failures bring the whole scheme down."
        ),
        *_OUTAGES,
    ],
    brief=f"{_BRIEF_OUTAGES} cut_sets",
    aliases=["methods"],
)
COMPARISON = _as_it_is(
    "compare",
    "a row a scheme, by the method that suits it best",
    answers.of_each_scheme(lambda solution, _asked: [method_row(solution, solution.best_method)], *_CAVEATS),
    [SCHEME, METHOD, *_CHANCES, *_OUTAGES],
    brief=_BRIEF_OUTAGES,
)
WHAT_IF_CASES = Table(
    SchemeQuestion,
    "what_if",
    "the scheme with --element changed, perfect or out",
    answers.of_each_scheme(answers.what_if_rows, *_CAVEATS),
    [
        SCHEME,
        _ELEMENT,
        TEXT("case", "Case", "What is assumed of the element.", words=_CASE_WORDS),
        METHOD,
        *_CHANCES,
        *_OUTAGES,
    ],
    needs=["element"],
    brief=f"{_BRIEF_OUTAGES} case",
)
CUT_SETS = _as_it_is(
    "cut_sets",
    "the likeliest minimal cut sets",
    answers.of_each_scheme(
        lambda solution, asked: details.ranked_cut_sets(solution, asked.limit),
        answers.unsettled,
        answers.cut_sets_left_out,
    ),
    [
        SCHEME,
        RANK,
        TEXT("elements", "Elements that fail together", "No smaller set of them brings the scheme down."),
        COUNT("order", "How many", "The elements in the set."),
        ESTIMATE("probability", "Probability", "The chance that they are all down."),
        SHARE("share", "Share", "Of the sum over all cut sets."),
    ],
)
IMPORTANCE = _as_it_is(
    "importance",
    "which elements matter most",
    answers.of_each_scheme(answers.importance_rows, answers.unsettled),
    [
        SCHEME,
        _ELEMENT,
        _UNAVAILABILITY,
        ESTIMATE("birnbaum", "Birnbaum", "The chance that this element decides whether the scheme is up."),
        SHARE(
            "fussell_vesely",
            "Fussell-Vesely",
            "The share of the unavailability that would go if it never failed.",
        ),
        ESTIMATE(
            "risk_achievement",
            "Risk achievement",
            "How many times the unavailability grows while it is down.",
        ),
        SHARE(
            "undersupply_share",
            "Share of the loss",
            "The share of the lost energy that would go if it never failed.",
        ),
    ],
)
POWER_LEVELS = _as_it_is(
    "power",
    "the chance of each level of deliverable MW",
    answers.of_each_scheme(
        lambda solution, _asked: details.power_distribution(solution), answers.unsettled, answers.no_markov
    ),
    [
        SCHEME,
        METHOD,
        MW("power_mw", "Deliverable power", "What the elements that are up can deliver."),
        ESTIMATE("probability", "Probability", "The chance of exactly this state.", interval=True),
        SHARE(
            "probability_at_least",
            "Chance of at least this power",
            "This level and all above it.",
            interval=True,
        ),
        ESTIMATE("hours_per_year", "Hours a year", "At exactly this level."),
    ],
)
START_UP = _as_it_is(
    "curve",
    "month by month from start-up",
    answers.of_each_scheme(lambda solution, _asked: start_up_curve(solution), *_CAVEATS),
    [
        SCHEME,
        METHOD,
        HOURS("time_h", "Time", "Since start-up."),
        AMOUNT("months", "Months from start-up", "Twelfths of a year."),
        _AVAILABILITY,
        _UNAVAILABILITY,
        CONTRACT,
        MEAN_MWH(
            "undersupply_mwh",
            "Lost while needed",
            "In the month that ends here. The points inside the first month have none.",
            interval=True,
        ),
        DELIVERY_RELIABILITY,
    ],
    brief="scheme method time_h months availability unavailability undersupply_mwh delivery_reliability",
)
BLOCKS = _as_it_is(
    "blocks",
    "the availability of each block",
    answers.of_each_scheme(lambda solution, _asked: details.block_availability(solution), *_CAVEATS),
    [SCHEME, _BLOCK, METHOD, *_CHANCES, _FREQUENCY],
    brief=f"block {_BRIEF}",
)
ELEMENT_RATES = _as_it_is(
    "elements",
    "each element's rates, and where they came from",
    answers.of_each_scheme(lambda solution, _asked: details.element_rates(solution)),
    [
        SCHEME,
        _ELEMENT,
        FAILURE_RATE,
        REPAIR_RATE,
        _CHANCES[1],
        TEXT("rates_from", "Rates from", "What the rate was estimated from.", words=_SOURCE_WORDS),
        TEXT("fitted_to", "Fitted to", "The asset, class or component of the log."),
    ],
    brief="scheme element failure_rate_per_h repair_rate_per_h unavailability rates_from fitted_to",
)
_NODE = "In a network, one end of the link."
STRUCTURE = _as_it_is(
    "structure",
    "the parts of each block",
    answers.of_each_scheme(lambda solution, _asked: structure_rows(solution)),
    [
        *_OUTLINE,
        CAPACITY,
        TEXT("common_cause", "Common cause", "The group with which it can fail together."),
        SERIAL("link", "Link", "In a network, the link that it is on."),
        TEXT("from_node", "From node", _NODE),
        TEXT("to_node", "To node", _NODE),
    ],
)
FAULT_TREE = _as_it_is(
    "tree",
    "the same as a fault tree",
    answers.of_each_scheme(lambda solution, _asked: fault_tree_rows(solution)),
    _OUTLINE,
)
