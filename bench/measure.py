"""Times whole commands, and prints Markdown tables."""
import json
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from support.project import AINFC, ROOT


@dataclass(frozen=True)
class Run:
    seconds: float
    mib: float
    output: str

    @property
    def report(self) -> Any:
        return json.loads(self.output)


def run_once(command: Sequence[object], folder: Path = ROOT) -> Run:
    """GNU time reports the peak memory, since a child of Python starts out as large as Python."""
    with tempfile.NamedTemporaryFile('r') as peak:
        words = ['/usr/bin/time', '--quiet', '--format=%M', '-o', peak.name, *map(str, command)]
        began = time.perf_counter()
        done = subprocess.run(words, cwd=folder, stdout=subprocess.PIPE, text=True)
        return Run(time.perf_counter() - began, int(peak.read()) / 1024, done.stdout)


def median_of(command: Sequence[object], runs: int, folder: Path = ROOT) -> Run:
    results = [run_once(command, folder) for _ in range(runs)]
    return Run(statistics.median(result.seconds for result in results),
               max(result.mib for result in results), results[0].output)


def ainfc(*arguments: object, runs: int = 3, expect: str | None = 'verified') -> Run:
    run = median_of([AINFC, *arguments, '--json'], runs)
    if expect not in (None, run.report['verdict']):
        raise SystemExit(f'ainfc {arguments}: {run.report["verdict"]}, not {expect}')
    return run


def print_table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    print(f'| {" | ".join(headings)} |\n|{" --- |" * len(headings)}')
    for row in rows:
        print(f'| {" | ".join(row)} |', flush=True)
    print()
