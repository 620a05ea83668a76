"""Tests scripts/run in a small stand-in project, with stand-ins for apt-get, sudo and dpkg."""
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from support.project import ROOT

PROJECT = """cmake_minimum_required(VERSION 3.25)
project(stand_in NONE)
add_custom_command(OUTPUT ainfc DEPENDS program
                   COMMAND echo chatter
                   COMMAND echo build >> ../calls
                   COMMAND sleep 0.2
                   COMMAND cp ../program ainfc)
add_custom_target(ainfc_program DEPENDS ainfc)
"""

# Each reads its input to the end, as a careless tool would.
STAND_INS = {
    'dpkg-query': 'for p in "${@:3}"; do [[ $p == "$MISSING" ]] || echo -n "installed:$p "; done',
    'apt-get': 'echo "apt-get $*" | tee -a "$CALLS"; cat >/dev/null; exit "${APT_STATUS:-0}"',
    'sudo': 'echo sudo >>"$CALLS"; exec "$@"',
    'id': 'echo "${USER_ID:-0}"',
}


def write_script(path: Path, body: str) -> None:
    path.parent.mkdir(exist_ok=True)
    path.write_text(f'#!/bin/bash\n{body}\n')
    path.chmod(0o755)


class RunScript(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.project = self.folder / 'my project'
        shutil.copytree(ROOT / 'scripts', self.project / 'scripts')
        (self.project / 'CMakeLists.txt').write_text(PROJECT)
        write_script(self.project / 'program', 'cat "$@"')
        for name, body in STAND_INS.items():
            write_script(self.folder / 'bin' / name, body)

    def shell(self, command: str, **settings: str) -> 'subprocess.CompletedProcess[str]':
        environment = {**os.environ, 'PATH': f'{self.folder}/bin:{os.environ["PATH"]}',
                       'RUN': str(self.project / 'scripts/run'),
                       'CALLS': str(self.project / 'calls'), **settings}
        return subprocess.run(['bash', '-c', command], cwd=self.folder, env=environment,
                              input='input\n', capture_output=True, text=True)

    def calls(self) -> list[str]:
        return (self.project / 'calls').read_text().splitlines()

    def test_keeps_paths_input_and_output_to_the_program(self) -> None:
        (self.folder / 'a file').write_text('text\n')
        self.assertEqual(self.shell('"$RUN" "a file" -', MISSING='cmake').stdout, 'text\ninput\n')

    def test_is_silent_when_nothing_changed(self) -> None:
        self.assertIn('chatter', self.shell('"$RUN"').stderr)
        self.assertEqual(self.shell('"$RUN"').stderr, '')
        self.assertEqual(self.calls(), ['build'])

    def test_builds_once_for_a_pipe(self) -> None:
        self.assertEqual(self.shell('"$RUN" | "$RUN" | "$RUN"').stdout, 'input\n')
        self.assertEqual(self.calls(), ['build'])

    def test_installs_only_what_is_missing(self) -> None:
        self.shell('"$RUN"', MISSING='libcvc5-dev', USER_ID='1000')
        self.assertEqual([call.split()[-1] for call in self.calls()],
                         ['sudo', 'update', 'sudo', 'libcvc5-dev', 'build'])
        self.assertNotIn('cmake', self.calls()[3])

    def test_leaves_out_what_only_the_tests_need(self) -> None:
        self.shell('"$RUN"', MISSING='chromium')
        self.assertEqual(self.calls(), ['build'])

    def test_names_what_it_could_not_install(self) -> None:
        result = self.shell('"$RUN"', MISSING='antlr4', APT_STATUS='100')
        self.assertEqual((result.returncode, result.stdout), (2, ''))
        self.assertIn('As root, run: apt-get install antlr4', result.stderr)
        self.assertNotIn('sudo', self.calls())

    def test_runs_no_stale_program_after_a_failed_build(self) -> None:
        self.shell('"$RUN"')
        (self.project / 'program').unlink()
        result = self.shell('"$RUN"')
        self.assertEqual((result.returncode, result.stdout), (2, ''))

    def test_survives_a_move_of_the_project(self) -> None:
        self.shell('"$RUN"')
        self.project = self.project.rename(self.folder / 'moved')
        self.assertEqual(self.shell('"$RUN"').stdout, 'input\n')


if __name__ == '__main__':
    unittest.main()
