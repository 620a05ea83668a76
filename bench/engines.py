#!/usr/bin/env python3
"""Times `ainfc check` under each engine, and prints a Markdown table of median CPU seconds."""
import argparse
import json
import resource
import statistics
import subprocess
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
ENGINES = ('explore', 'bmc', 'auto')
ORDINARY = ('samples/banking.ainf', 'samples/paper/circular_list.ainf',
            'tests/models/semantics/peterson_forever.ainf',
            'tests/models/symbolic/conserved_for_any_amount.ainf')


@dataclass(frozen=True)
class Timing:
    seconds: float
    verdict: str
    engine: str

    def __str__(self) -> str:
        return f'{self.seconds:.2f}' + (' (bounded)' if self.verdict == 'bounded' else '')


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure(ainfc: Path, model: Path, engine: str, runs: int, timeout: float) -> Timing:
    command = [str(ainfc), 'check', str(model), '--json', '--jobs=1', f'--engine={engine}',
               f'--timeout={timeout}']
    times: list[float] = []
    while not times or (len(times) < runs and times[-1] < timeout / 2):
        start = children_seconds()
        output = subprocess.run(command, capture_output=True, text=True).stdout
        times.append(children_seconds() - start)
    report = json.loads(output)
    return Timing(statistics.median(times), report['verdict'], report['stats']['engine'])


def row(model: Path, explore: Timing, bmc: Timing, auto: Timing) -> str:
    verdicts = {each.verdict for each in (explore, bmc, auto)} - {'bounded'}
    if len(verdicts) > 1 or 'error' in verdicts:
        raise SystemExit(f'{model}: the verdicts are {sorted(verdicts)}')
    return f'| {model.stem} | {auto.verdict} | {explore} | {bmc} | {auto} | {auto.engine} |'


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument('--ainfc', type=Path, default=ROOT / 'build/ainfc')
    parser.add_argument('--runs', type=int, default=3)
    parser.add_argument('--timeout', type=float, default=20, help='seconds for each run')
    parser.add_argument('models', nargs='*', type=Path, default=[
        *sorted(ROOT.glob('samples/unknowns/*.ainf')), *(ROOT / name for name in ORDINARY)])
    options = parser.parse_args()
    print('| model | verdict | explore | bmc | auto | auto chose |')
    print('| --- | --- | --- | --- | --- | --- |')
    for model in options.models:
        timings = [measure(options.ainfc, model, engine, options.runs, options.timeout)
                   for engine in ENGINES]
        print(row(model, *timings), flush=True)


if __name__ == '__main__':
    main()
