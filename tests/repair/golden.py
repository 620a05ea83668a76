"""Compares the printed repairs of the samples with the files in golden/.

Each file has the diff of a sample's strong and weak repair, or the reason why there is none.
After a change that is meant to alter them, `scripts/update-golden` writes them afresh.
"""
import argparse
import difflib
import re
import sys
from pathlib import Path

from support.project import ROOT, report_of

GOLDEN = Path(__file__).resolve().parent / 'golden'
REPAIRABLE = re.compile(r'^// expect strong: \d', re.MULTILINE)


def repairs_of(sample: Path) -> str:
    sections = []
    for options in ((), ('--weak',)):
        arguments = ['repair', *options, '--diff', str(sample.relative_to(ROOT))]
        report = report_of(*arguments)
        body = report.get('diff') or f'{report["verdict"]}: {report.get("reason", "")}\n'
        sections.append(f'$ ainfc {" ".join(arguments)}\n{body}')
    return '\n'.join(sections)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument('--update', action='store_true', help='write the files')
    update = parser.parse_args().update
    actual = {GOLDEN / f'{sample.stem}.diff': repairs_of(sample)
              for sample in (ROOT / 'samples').rglob('*.ainf')
              if REPAIRABLE.search(sample.read_text())}
    differs = False
    for path in sorted({*actual, *GOLDEN.iterdir()}):
        kept, now = path.read_text() if path.exists() else '', actual.get(path, '')
        if kept == now:
            continue
        if not update:
            sys.stdout.writelines(difflib.unified_diff(
                kept.splitlines(True), now.splitlines(True), str(path), 'the repair now'))
            differs = True
        elif now:
            path.write_text(now)
        else:
            path.unlink()
    if differs:
        print('If these changes are intended, run scripts/update-golden.')
    return int(differs)


if __name__ == '__main__':
    sys.exit(main())
