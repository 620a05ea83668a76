"""The programs of Joshi and Lal's paper that we have, and the figures that it gives for them."""
from dataclasses import dataclass

from support.project import ROOT

OPTIONS = {'enumerate': ('--algorithm=enumerate',), 'guided': (), 'weak': ('--weak',)}


@dataclass(frozen=True)
class Experiment:
    name: str
    source: str
    strong: int
    weak: int
    queries: dict[str, int]  # By the keys of OPTIONS, where the paper has a figure.


def family(p1: int, p2: int, p3: int, queries: dict[str, int] | None = None) -> Experiment:
    """p1 statements inside the region, p2 that conflict with it, and p3 that do not."""
    source = ('#pragma preempt statement\nint x, y;\n'
              + 'void left() {\n  x = 10;\n' + '  y = 1;\n' * p1 + '  assert(x == 10);\n}\n'
              + 'void right() {\n' + '  x = 1;\n' * p2 + '  y = 1;\n' * p3 + '}\n'
              + 'void main() {\n  async left();\n  async right();\n}\n')
    return Experiment(f'family {p1}, {p2}, {p3}', source, p1 + 1, p1 + 1 + p2, queries or {})


def experiments() -> list[Experiment]:
    return [
        Experiment('banking', (ROOT / 'samples/banking.ainf').read_text(), 2, 3,
                   {'enumerate': 22, 'guided': 6, 'weak': 9}),
        Experiment('banking_corpus', (ROOT / 'samples/paper/banking_corpus.ainf').read_text(), 3, 4,
                   {'enumerate': 12, 'guided': 7, 'weak': 9}),
        family(0, 1, 0, {'enumerate': 3, 'guided': 2, 'weak': 4}),
        *(family(0, 1, p3, {'enumerate': p3 + 3, 'guided': 2}) for p3 in (10, 20, 30, 40)),
        *(family(0, p2, 0, {'guided': 3, 'weak': p2 + 4}) for p2 in (4, 8, 12, 16, 20)),
        *(family(p1, 1, 0, {'guided': 2 * p1 + 3, 'weak': 2 * p1 + 5}) for p1 in (2, 4, 6, 8)),
    ]
