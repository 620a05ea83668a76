"""Holds the manual to the program: runs the commands that a page shows, and follows its links.

In a ```console block, each `$ ` line is run by bash in a scratch copy of the project, and what it
prints has to be the lines below it. There `...` stands for any lines, or for any text within a
line, and times may differ. A command with no lines below it only has to end without an error.

A ```sh block holds what is too slow or too invasive to run. The scripts it names have to exist.

A block that follows `<!-- file: PATH -->` has to be an excerpt of that file.
"""
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Iterator

from support.project import AINFC, ROOT

BLOCK = re.compile(r'^(?:<!-- file: (\S+) -->\n)?```(\w*)\n(.*?)^```$', re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r'^\$ ((?:.*(?:\\|\|)\n)*.*)\n((?:(?!\$ ).*\n)*)', re.MULTILINE)
TIME = re.compile(r'\b\d+(?:\.\d+)? ?(?:s|ms)\b|(?<="seconds":) ?[\d.e-]+')
SCRIPT = re.compile(r'(?<![\w/.])(?:scripts|bench|tests|fuzz|\.ci)/[\w./-]*\w')
LINK = re.compile(r'\]\((?!\w+:)([^)#]+)(?:#[^)]*)?\)')

NO_ERROR = (0, 1, 3)


def comparable_lines(text: str) -> list[str]:
    return [line.rstrip() for line in TIME.sub('TIME', text).strip('\n').splitlines()]


def matches(shown: str, printed: str) -> bool:
    pattern = ''.join(r'(?:.*\n)*?' if line.strip() == '...'
                      else '.*'.join(map(re.escape, line.split('...'))) + r'\n'
                      for line in comparable_lines(shown))
    return bool(re.fullmatch(pattern, ''.join(f'{line}\n' for line in comparable_lines(printed))))


def make_scratch_project(folder: Path) -> None:
    """However a page spells the program, it gets the one under test, and nothing is built."""
    shutil.copytree(ROOT, folder, dirs_exist_ok=True,
                    ignore=shutil.ignore_patterns('build', 'build-*', '.git', '*.[ch]pp'))
    for spelling in ('build/ainfc', 'scripts/run'):
        path = folder / spelling
        path.parent.mkdir(exist_ok=True)
        path.unlink(missing_ok=True)
        path.symlink_to(AINFC)


def run_session(session: str, folder: Path) -> Iterator[str]:
    if not session.startswith('$ '):
        yield f'a console block has to start with a command:\n{session}'
    environment = {**os.environ, 'LC_ALL': 'C.UTF-8',
                   'PATH': f'{folder}/build:{os.environ["PATH"]}'}
    for command, shown in COMMAND.findall(session):
        run = subprocess.run(['bash', '-o', 'pipefail', '-c', command],
                             cwd=folder, env=environment, stdin=subprocess.DEVNULL, timeout=300,
                             stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding='utf-8')
        if not (matches(shown, run.stdout) if shown.strip() else run.returncode in NO_ERROR):
            yield f'`{command}` (exit {run.returncode}) prints\n{run.stdout}and not\n{shown}'


def complaints_about(page: Path, folder: Path) -> Iterator[str]:
    text = page.read_text(encoding='utf-8')
    for link in LINK.findall(BLOCK.sub('', text)):
        if not (page.parent / link).exists():
            yield f'the link to {link} is broken'
    for source, language, body in BLOCK.findall(text):
        if source and body not in (ROOT / source).read_text(encoding='utf-8'):
            yield f'this is not in {source}:\n{body}'
        if language == 'console':
            yield from run_session(body, folder)
        elif language == 'sh':
            yield from (f'{path} does not exist' for path in SCRIPT.findall(body)
                        if not (ROOT / path).exists())


def main() -> int:
    failed = False
    for page in map(Path, sys.argv[1:]):
        with tempfile.TemporaryDirectory() as folder:
            make_scratch_project(Path(folder))
            for complaint in complaints_about(page, Path(folder)):
                print(f'{page}: {complaint}')
                failed = True
    return int(failed)


if __name__ == '__main__':
    sys.exit(main())
