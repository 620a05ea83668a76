"""The language's data and arithmetic, written again so that they share nothing with ainfc."""
import operator
from dataclasses import dataclass
from typing import Any

INT_MIN, INT_MAX = -2**31, 2**31 - 1

# By name: ints, lists for arrays, dicts for structs, and a Cell or None for pointers.
Variables = dict[str, Any]


class Stop(Exception):
    """The execution ends early: by a kind of violation, or as `vacuous`."""


@dataclass(frozen=True)
class Cell:
    holder: Any
    key: str | int
    is_bool: bool = False

    def read(self) -> Any:
        return self.holder[self.key]

    def write(self, value: Any) -> Any:
        self.holder[self.key] = int(value != 0) if self.is_bool else value
        return self.read()


def quotient(left: int, right: int) -> int:
    if right == 0:
        raise Stop('division-by-zero')
    return abs(left) // abs(right) * (1 if (left < 0) == (right < 0) else -1)


def shift_count(count: int) -> int:
    if not 0 <= count <= 31:
        raise Stop('overflow')
    return count


# How tightly each binds, and its exact result.
OPERATORS = {
    '|': (5, operator.or_), '^': (6, operator.xor), '&': (7, operator.and_),
    '==': (8, operator.eq), '!=': (8, operator.ne),
    '<': (9, operator.lt), '<=': (9, operator.le), '>': (9, operator.gt), '>=': (9, operator.ge),
    '<<': (10, lambda left, right: left << shift_count(right)),
    '>>': (10, lambda left, right: left >> shift_count(right)),
    '+': (11, operator.add), '-': (11, operator.sub),
    '*': (12, operator.mul), '/': (12, quotient),
    '%': (12, lambda left, right: left - right * quotient(left, right)),
}


def compute(sign: str, left: int, right: int) -> int:
    exact = int(OPERATORS[sign][1](left, right))
    if not INT_MIN <= exact <= INT_MAX:
        raise Stop('overflow')
    return exact


def element(array: list[Any], index: int) -> Cell:
    if not 0 <= index < len(array):
        raise Stop('out-of-bounds')
    return Cell(array, index)


def target_of(pointer: Cell | None) -> Cell:
    if pointer is None:
        raise Stop('invalid-pointer')
    return pointer


def assume(condition: int) -> None:
    if not condition:
        raise Stop('vacuous')
