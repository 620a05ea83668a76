"""A folder of models for each test, and ways to run the program in it."""
import json
import os
import pty
import resource
import select
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

from support.project import AINFC, Report, ainfc

CORRECT = 'void main() { assert(true); }\n'
BROKEN = 'void main() { oops; }\n'
VACUOUS = 'void main() {\n  assume(false);\n}\n'
ENDLESS = 'int a, b;\nvoid main() { while (true) { if (++a == 99999) { a = 0; b++; } yield; } }\n'
LOST_UPDATE = """int count;
void add(int amount) {
  int seen = count;
  yield;
  count = seen + amount;
}
void main() {
  a = async add(1);
  b = async add(2);
  join(a); join(b);
  print("count is", count);
  assert(count == 3, "an update was lost");
}
"""


class CommandTest(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def model(self, text: str | bytes, name: str = 'model.ainf') -> str:
        (self.folder / name).write_bytes(text.encode() if isinstance(text, str) else text)
        return name

    def ainfc(self, *arguments: str, source: str = '') -> 'subprocess.CompletedProcess[str]':
        return ainfc(*arguments, source=source, folder=self.folder)

    def report(self, *arguments: str) -> Report:
        report: Report = json.loads(self.ainfc(*arguments, '--json').stdout)
        return report

    def start(self, *arguments: str, limits: dict[int, int | tuple[int, int]] | None = None,
              on_interrupt: signal.Handlers = signal.SIG_DFL,
              **options: Any) -> 'subprocess.Popen[bytes]':
        def prepare() -> None:
            signal.signal(signal.SIGINT, on_interrupt)
            for kind, value in (limits or {}).items():
                resource.setrlimit(kind, (value, value) if isinstance(value, int) else value)

        streams = {'stdout': subprocess.PIPE, 'stderr': subprocess.PIPE}
        process = self.enterContext(subprocess.Popen(
            [AINFC, *arguments], cwd=self.folder, preexec_fn=prepare, **(streams | options)))
        self.addCleanup(process.kill)
        return process

    def on_terminal(self, *arguments: str, **variables: str) -> 'Terminal':
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        process = self.start(*arguments, stdin=theirs, stdout=theirs, stderr=theirs,
                             env={'TERM': 'xterm', **variables})
        os.close(theirs)
        return Terminal(process, ours)


class Terminal:
    def __init__(self, process: 'subprocess.Popen[bytes]', descriptor: int) -> None:
        self.process = process
        self.descriptor = descriptor

    def read(self, until: str | None = None) -> str:
        """What is shown up to some words, or else up to the program's end."""
        shown = b''
        while until is None or until.encode() not in shown:
            if not select.select([self.descriptor], [], [], 120)[0]:
                raise AssertionError(f'nothing more came after {shown!r}')
            try:
                shown += os.read(self.descriptor, 4096)
            except OSError:
                break
        return shown.decode()
