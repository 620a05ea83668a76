"""Where the project is, and how to run the program under test."""
import difflib
import json
import os
import subprocess
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
AINFC = Path(os.environ.get('AINFC', ROOT / 'build/ainfc')).resolve()

Report = dict[str, Any]

EXIT_CODES = {'verified': 0, 'repaired': 0, 'already-correct': 0, 'violation': 1,
              'unrepairable': 1, 'error': 2, 'bounded': 3, 'vacuous': 3}


class Mismatch(AssertionError):
    """The program did something other than what was expected."""


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise Mismatch(complaint)


def ainfc(*arguments: str, source: str = '',
          folder: Path = ROOT) -> 'subprocess.CompletedProcess[str]':
    return subprocess.run([str(AINFC), *arguments], input=source, cwd=folder,
                          capture_output=True, encoding='utf-8', timeout=300)


def report_of(*arguments: str, source: str = '', folder: Path = ROOT) -> Report:
    """The JSON report of one run, whose exit code has to fit its verdict."""
    run = ainfc(*arguments, '--json', source=source, folder=folder)
    require(run.stdout.startswith('{'), f'exit code {run.returncode} and no report: {run.stderr}')
    report: Report = json.loads(run.stdout)
    require(run.returncode == EXIT_CODES[report['verdict']],
            f'exit code {run.returncode} for the verdict {report["verdict"]}')
    return report


def changed_lines(before: str, after: str) -> list[str]:
    """The lines that are added or removed, indentation aside."""
    old, new = ([line.strip() for line in text.splitlines() if line.strip()]
                for text in (before, after))
    return [line for line in difflib.ndiff(old, new) if line[0] in '+-']
