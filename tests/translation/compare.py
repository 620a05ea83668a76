"""Holds the compiler and the solver's arithmetic to a separate evaluator, on random programs."""
import argparse
import os
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from programs import Program, generate
from support.project import ainfc, report_of


@dataclass(frozen=True)
class Way:
    name: str
    options: tuple[str, ...] = ()
    hides_inputs: bool = False
    instrumented_for: str | None = None


WAYS = (
    Way('plain'),
    Way('preempted', ('--preempt=access',)),
    Way('bmc', ('--engine=bmc',)),
    Way('solver', ('--engine=explore', '--timeout=5'), hides_inputs=True),
    Way('bmc-solver', ('--engine=bmc', '--timeout=2'), hides_inputs=True),
    Way('instrument-access', instrumented_for='access'),
    Way('instrument-statement', instrumented_for='statement'),
)


def judge(program: Program, way: Way) -> str:
    """`agrees`, `undecided`, or a complaint."""
    text = program.text(way.hides_inputs)
    if way.instrumented_for:
        text = ainfc('instrument', f'--preempt={way.instrumented_for}', '-', source=text).stdout
    report = report_of('check', *way.options, '-', source=text)
    if report['verdict'] == 'bounded' and way.hides_inputs:
        return 'undecided'
    violation = report['violation']
    found = violation['kind'] if violation else report['verdict']
    # Of two faults in one statement, temporaries can bring out the later one first.
    takes_any_fault = program.ending not in ('verified', 'vacuous') and (
        way.instrumented_for or not program.is_kind_certain)
    if found == program.ending or (takes_any_fault and violation and found != 'assertion'):
        return 'agrees'
    detail = violation['message'] if violation else report['diagnostics'][:1]
    return f'{found} in place of {program.ending}: {detail}\n{text}'


def examine(seed: int) -> Counter[tuple[str, str]]:
    program = generate(seed)
    tally = Counter([('programs', program.ending)])
    for way in WAYS:
        result = judge(program, way)
        if result not in ('agrees', 'undecided'):
            print(f'seed {seed}, {way.name}: {result}', flush=True)
            result = 'differs'
        tally[way.name, result] += 1
    return tally


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument('--seed', type=int, default=1, help='of the first program')
    parser.add_argument('--count', type=int, default=2000)
    options = parser.parse_args()
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        seeds = range(options.seed, options.seed + options.count)
        tally = sum(pool.map(examine, seeds), Counter())
    for (way, result), count in sorted(tally.items()):
        print(f'{way:22}{result:18}{count:6}')
    is_good = all(tally[way.name, 'agrees'] and not tally[way.name, 'differs'] for way in WAYS)
    return 0 if is_good else 1


if __name__ == '__main__':
    sys.exit(main())
