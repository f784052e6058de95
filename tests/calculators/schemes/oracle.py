"""Slow, plain answers by enumerating states, written without the code under test."""

import math
from itertools import combinations

import numpy as np
from scipy.linalg import expm

from gridrel.calculators.schemes.assembly import assemble
from gridrel.calculators.schemes.solution import Solution
from gridrel.model.scheme_file import SchemeFile


def solve(file, time_h=math.inf):
    return Solution(assemble(SchemeFile.model_validate(file), "test", "test.toml", None), time_h)


def element(failure, repair, **more):
    return {"failure_rate_per_h": float(failure), "repair_rate_per_h": float(repair), **more}


def subsets(names):
    return [frozenset(down) for size in range(len(names) + 1) for down in combinations(names, size)]


def independent_states(elements):
    """The steady probability of each set of failed elements."""
    q = {
        name: law["failure_rate_per_h"] / (law["failure_rate_per_h"] + law["repair_rate_per_h"])
        for name, law in elements.items()
    }
    return {down: math.prod(q[n] if n in down else 1 - q[n] for n in q) for down in subsets(list(q))}


def minimal(sets):
    return {one for one in sets if not any(other < one for other in sets)}


def least_cut(network, elements, down):
    """The maximum flow, as the least of all the cuts between the source and the sink."""
    source, sink = network["source"], network["sink"]
    inner = sorted({node for link in network["links"] for node in link[:2]} - {source, sink})

    def capacity(start, end, name):
        needed = {name, *(network["nodes"].get(node) for node in (start, end))}
        return 0 if needed & down else elements[name].get("capacity_mw", math.inf)

    return min(
        sum(capacity(*link) for link in network["links"] if (link[0] in side) != (link[1] in side))
        for side in (part | {source} for part in subsets(inner))
    )


def members(block):
    return next(block[key] for key in ("series", "parallel", "of", "standby") if key in block)


def is_up(file, name, down):
    if name in file["elements"]:
        return name not in down
    block = file["blocks"][name]
    needed = len(block["series"]) if "series" in block else block.get("at_least", 1)
    return sum(is_up(file, part, down) for part in members(block)) >= needed


def uses(file, name, down, share=1.0):
    """Each way down to an element, with the share of its failure rate that is left along it."""
    if name in file["elements"]:
        return [(name, share)]
    block, found, working = file["blocks"][name], [], 0
    if block.get("stops_when_down") and not is_up(file, name, down):
        share = 0
    for part in members(block):
        is_idle = "standby" in block and working >= block.get("at_least", 1)
        found += uses(file, part, down, share * (block.get("idle_failure_share", 0) if is_idle else 1))
        working += is_up(file, part, down)
    return found


def whole_chain(file, time_h):
    """Unavailability and failures an hour, from one generator matrix over every element."""
    top, states = file["top"], subsets(list(file["elements"]))
    number = {down: index for index, down in enumerate(states)}
    crews = [
        (block["repair_crews"], {name for name, _ in uses(file, key, frozenset())})
        for key, block in file["blocks"].items()
        if "repair_crews" in block
    ]
    matrix = np.zeros((len(states), len(states)))
    for down in states:
        running = uses(file, top, down)
        for name, law in file["elements"].items():
            if name in down:
                share = min([1, *(count / len(served & down) for count, served in crews if name in served)])
                speed = law["repair_rate_per_h"] * share
            else:
                speed = law["failure_rate_per_h"] * max((s for n, s in running if n == name), default=0)
            matrix[number[down], number[down ^ {name}]] = speed
    generator = matrix - np.diag(matrix.sum(axis=1))
    if time_h == math.inf:
        equations = np.vstack([generator.T[1:], np.ones(len(states))])
        chances = np.linalg.solve(equations, np.eye(len(states))[-1])
    else:
        chances = expm(generator * time_h)[0]
    up = np.array([is_up(file, top, down) for down in states])
    return chances[~up].sum(), chances[up] @ matrix[up][:, ~up].sum(axis=1)
