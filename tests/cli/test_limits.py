"""Time, memory, Ctrl-C and crashes: each ends in a proper report."""
import json
import os
import resource
import signal
import time
import unittest
from pathlib import Path

from harness import CORRECT, ENDLESS, CommandTest

GREEDY = """struct Big { int cells[60000]; Big *next; };
Big *list;
void main() { while (true) { Big *b = new Big; b->next = list; list = b; } }
"""
ROOMY = """struct Big { int cells[60000]; Big *next; };
Big *list;
void main() { for (int i = 0; i < 100; i++) { Big *b = new Big; b->next = list; list = b; } }
"""
GROWING = """bool is_open;
int served;
void serve() { while (true) { served++; is_open = !is_open; assert(served > 0); yield; } }
void main() { async serve(); async serve(); }
"""
UNALIKE = """int x;
void mix(int id) { for (int i = 0; i < 3; i++) { int t = x; yield; x = (t + id) % 7; yield; } }
void main() { for (int i = 0; i < 10; i++) async mix(i); }
"""


def first_child_of(parent: int) -> int:
    while True:
        for status in Path('/proc').glob('[0-9]*/status'):
            try:
                if f'\nPPid:\t{parent}\n' in status.read_text():
                    return int(status.parent.name)
            except OSError:
                continue
        time.sleep(0.01)


class Limits(CommandTest):
    def stuck_file(self) -> str:
        """Reading it never returns, like a library call that ignores the budget."""
        os.mkfifo(self.folder / 'stuck.ainf')
        return 'stuck.ainf'

    def assert_bounded(self, output: str | bytes, kind: str) -> None:
        report = json.loads(output)
        self.assertEqual((report['verdict'], report['bound']['kind']), ('bounded', kind))

    def test_time_runs_out_in_a_search_and_outside_one(self) -> None:
        for name in [self.model(ENDLESS), self.stuck_file()]:
            run = self.ainfc('check', '--json', '--timeout=0.3', name)
            self.assertEqual(run.returncode, 3)
            self.assert_bounded(run.stdout, 'timeout')

    def causes_of_running_out(self, source: str) -> list[tuple[int, str]]:
        run = self.ainfc('check', '--json', '--memory=100', self.model(source))
        self.assert_bounded(run.stdout, 'memory')
        causes = json.loads(run.stdout)['bound']['causes']
        return [(each['line'], each['message']) for each in causes]

    def test_a_variable_that_keeps_growing_is_blamed(self) -> None:
        line, message = self.causes_of_running_out(GROWING)[0]
        self.assertEqual(line, 2)
        self.assertRegex(message, r'^`served` took at least [\d,]+ values')

    def test_threads_that_differ_are_blamed(self) -> None:
        self.assertIn((3, 'the 10 threads that run `mix` could not be treated alike, since they '
                       'are given different values of `id`'), self.causes_of_running_out(UNALIKE))

    def test_memory_runs_out(self) -> None:
        run = self.ainfc('check', '--json', '--memory=80', self.model(GREEDY))
        self.assert_bounded(run.stdout, 'memory')

    def test_a_failed_allocation_is_no_crash(self) -> None:
        process = self.start('check', '--json', '--memory=99999', self.model(GREEDY),
                             limits={resource.RLIMIT_AS: 200 << 20})
        self.assert_bounded(process.communicate()[0], 'memory')

    def test_a_memory_limit_of_the_shell_is_named(self) -> None:
        for kind, command in [(resource.RLIMIT_AS, 'ulimit -v'),
                              (resource.RLIMIT_DATA, 'ulimit -d')]:
            for options, words in [([], f'within the 200 MiB of `{command}`'),
                                   ([], 'limit of 100 MiB was reached'),
                                   (['--memory=99999'], f'limit of 200 MiB (`{command}`)')]:
                process = self.start('check', *options, self.model(GREEDY),
                                     limits={kind: 200 << 20})
                self.assertIn(words, process.communicate()[0].decode())

    def test_a_soft_or_hard_cpu_limit_is_named(self) -> None:
        for limit in [(1, 1), (1, 100)]:
            process = self.start('check', '--json', self.model(ENDLESS),
                                 limits={resource.RLIMIT_CPU: limit})
            output = process.communicate()[0]
            self.assert_bounded(output, 'timeout')
            self.assertIn(b'CPU time limit of 1 second (`ulimit -t`)', output)
            self.assertEqual(process.returncode, 3)

    def test_files_that_do_not_fit_side_by_side_each_get_their_own_verdict(self) -> None:
        roomy = self.model(ROOMY)
        process = self.start('check', '--json', '--jobs=4', *[roomy] * 4,
                             limits={resource.RLIMIT_AS: 400 << 20})
        verdicts = [json.loads(line)['verdict'] for line in process.communicate()[0].splitlines()]
        self.assertEqual(verdicts, ['verified'] * 4)

    def test_progress_is_shown_and_ctrl_c_gives_what_is_known(self) -> None:
        terminal = self.on_terminal('check', self.model(ENDLESS), NO_COLOR='1')
        self.assertRegex(terminal.read(until='a second'), r'[\d,]+ states')
        terminal.process.send_signal(signal.SIGINT)
        self.assertIn('bounded: nothing was found, but it was interrupted', terminal.read())
        self.assertEqual(terminal.process.wait(), 3)

    def test_an_ignored_ctrl_c_stays_ignored(self) -> None:
        name = self.stuck_file()
        process = self.start('check', '--json', '--jobs=1', name, self.model(CORRECT),
                             on_interrupt=signal.SIG_IGN)
        with open(self.folder / name, 'w') as model:
            process.send_signal(signal.SIGINT)
            model.write(CORRECT)
        verdicts = [json.loads(line)['verdict'] for line in process.communicate()[0].splitlines()]
        self.assertEqual(verdicts, ['verified'] * 2)

    def test_a_crash_is_an_error_of_one_file(self) -> None:
        process = self.start('check', '--json', '--jobs=1', self.stuck_file(), self.model(CORRECT),
                             limits={resource.RLIMIT_CORE: 0})
        os.kill(first_child_of(process.pid), signal.SIGABRT)
        first, second = map(json.loads, process.communicate()[0].splitlines())
        self.assertIn('internal error', first['diagnostics'][0]['message'])
        self.assertEqual((first['verdict'], second['verdict']), ('error', 'verified'))
        self.assertEqual(process.returncode, 2)


if __name__ == '__main__':
    unittest.main()
