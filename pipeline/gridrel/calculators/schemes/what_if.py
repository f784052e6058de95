"""A scheme with one element made better, worse, perfect or taken out."""

from dataclasses import replace

from gridrel.model.errors import GridrelError, suggestion
from gridrel.model.language import _
from gridrel.model.scheme import Element, Gate, Scheme


def variants(
    scheme: Scheme, element: str, failure_factor: float, repair_time_factor: float
) -> dict[str, Scheme]:
    """The name of an element that was copied stands for all its copies."""
    names = [name for name in scheme.elements if element in (name, scheme.templates.get(name))]
    if not names:
        problem = _("{where}: there is no element '{name}'.").format(where=scheme.logic.where, name=element)
        raise GridrelError(problem + suggestion(element, scheme.elements))
    always_down = dict.fromkeys(names, Gate("and", (), role="step"))
    return {
        "as_is": scheme,
        "changed": _scaled(scheme, names, failure_factor, repair_time_factor),
        "never_fails": _scaled(scheme, names, 0, 1),
        "out": replace(scheme, logic=replace(scheme.logic, gates={**always_down, **scheme.logic.gates})),
    }


def _scaled(scheme: Scheme, names: list[str], failure_factor: float, repair_time_factor: float) -> Scheme:
    def scaled(element: Element) -> Element:
        if (law := element.probability) is not None:
            return replace(element, probability=lambda time_h: min(law(time_h) * failure_factor, 1))
        return replace(
            element,
            failure=replace(element.failure, per_h=element.failure.per_h * failure_factor),
            repair=replace(element.repair, per_h=element.repair.per_h / repair_time_factor),
        )

    elements = {name: scaled(law) if name in names else law for name, law in scheme.elements.items()}
    groups = {
        name: replace(group, beta=min(group.beta * failure_factor, 1)) if name in names else group
        for name, group in scheme.common_causes.items()
    }
    return replace(scheme, elements=elements, common_causes=groups)
