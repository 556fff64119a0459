"""Which graphs may share a figure against size.

A line says that only the size changes along it. A results file gives a random graph's vertices and
edges, but not the rule that led from one to the other, so the rule is found again here.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from .merge import group_by
from .model import Graph


@dataclass(frozen=True)
class Family:
    name: str
    is_joined: bool = True  # False if its graphs follow no rule, so that no line may join them.


def _default_density(graph: Graph) -> str | None:
    edges = graph.vertices * min(999, graph.vertices - 1) // 8  # As default_edge_count has it.
    return "of the default density" if graph.edges == edges else None


def _edges_a_vertex(graph: Graph) -> str:
    return f"of {float(f'{graph.edge_factor:.3g}'):g} edges a vertex"


def _edge_factor(graph: Graph) -> str:
    return f"of edge factor {graph.edge_factor:g}"


def _edges_in_all(graph: Graph) -> str:
    return f"of {graph.edges} edges"


# Of two that fit equally many graphs, the earlier is taken.
RULES: Sequence[Callable[[Graph], str | None]] = (_default_density, _edges_a_vertex, _edges_in_all)


def families(graphs: Iterable[Graph]) -> dict[Graph, Family]:
    """No two graphs of a family have one size. A graph that fits none is left out."""
    found: dict[Graph, Family] = {}
    for kind, rest in group_by(sorted(set(graphs)), _kind).items():
        while ruled := _by_rule(rest):
            rule = max(ruled, key=lambda rule: len(ruled[rule]))
            found |= dict.fromkeys(ruled[rule], Family(f"{kind} {rule}"))
            rest = [graph for graph in rest if graph not in found]
        if not rest or rest[0].scale:
            continue  # R-MAT graphs state their density, and two densities are two families.
        if _differ_in_size(rest):
            found |= dict.fromkeys(rest, Family(f"assorted {kind}", is_joined=False))
    return found


def _kind(graph: Graph) -> str:
    kind = "graph files" if graph.checksum else "R-MAT graphs" if graph.scale else "random graphs"
    return f"undirected {kind}" if graph.undirected else kind


def _by_rule(graphs: Sequence[Graph]) -> dict[str, list[Graph]]:
    """`graphs` are of one kind."""
    if not graphs or graphs[0].checksum:
        return {}
    rules = [_edge_factor] if graphs[0].scale else RULES
    return {name: group for rule in rules for name, group in group_by(graphs, rule).items()
            if name and _differ_in_size(group)}


def _differ_in_size(graphs: Sequence[Graph]) -> bool:
    return len({graph.vertices for graph in graphs}) == len(graphs) > 1
