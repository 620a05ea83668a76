"""The reports of `ainfc check`."""
import json
import shlex
import unittest

from harness import BROKEN, CORRECT, LOST_UPDATE, VACUOUS, CommandTest

LOCK_ORDER = """import mutex;
Mutex fork[2];
void eat(int i) {
  lock(&fork[i]);
  yield;
  lock(&fork[1 - i]);
  unlock(&fork[0]); unlock(&fork[1]);
}
void main() { async eat(0); async eat(1); }
"""


class Check(CommandTest):
    def test_a_counterexample_tells_the_story(self) -> None:
        run = self.ainfc('check', self.model(LOST_UPDATE))
        self.assertEqual(run.returncode, 1)
        self.assertIn('model.ainf:12:3: violation: assertion: an update was lost', run.stdout)
        for words in [r'where count is [12]', r'add#2 runs add\(2\)', r'count: 0 -> [12]',
                      r'3 \| int seen = count +reads count = 0 into seen',
                      r'4 \| yield +INTERRUPTED here', r'prints "count is [12]"']:
            self.assertRegex(run.stdout, words)

    def test_a_deadlock_says_who_waits_for_whom_without_the_stdlib(self) -> None:
        text = self.ainfc('check', self.model(LOCK_ORDER)).stdout
        self.assertIn('eat#1 waits for fork[1], held by eat#2 (line 6)', text)
        self.assertIn('eat#2 waits for fork[0], held by eat#1 (line 6)', text)
        self.assertNotIn('owner', text)
        waiting = self.report('check', 'model.ainf')['violation']['waiting']
        self.assertEqual([(wait['thread'], wait['for']) for wait in waiting], [(1, 2), (2, 1)])

    def test_a_statement_of_several_lines_is_one_row(self) -> None:
        name = self.model('int a, b = 2;\nvoid main() {\n  a =\n    b; assert(a < 0\n || !b);\n}')
        text = self.ainfc('check', name).stdout
        self.assertRegex(text, r'3 \| a = b +reads b = 2; a: 0 -> 2\n')
        self.assertRegex(text, r'4 \| assert\(a < 0 \|\| !b\) +reads a = 2; reads b = 2; FAILS')

    def test_inputs_are_named(self) -> None:
        name = self.model('const int K;\n'
                          'void main() { int x = nondet(); assert(x != 41 || K != 7); }')
        self.assertIn('with the inputs K = 7, x = 41', self.ainfc('check', name).stdout)

    def test_a_huge_trace_is_abridged(self) -> None:
        name = self.model('int n;\nvoid main() {\n  while (n < 20000) {\n    n++;\n  }\n'
                          '  assert(n == 0);\n}\n')
        text = self.ainfc('check', name).stdout
        self.assertLess(len(text.splitlines()), 70)
        self.assertIn('n: 19999 -> 20000', text)

    def test_the_replay_command_works_as_it_is_printed(self) -> None:
        source = 'const int N = 1;\n' + LOST_UPDATE.replace('yield;', '').replace('3', 'N')
        text = self.ainfc('check', self.model(source, "Jo's model.ainf"), '-DN=3',
                          '--preempt=statement').stdout
        run = self.ainfc(*shlex.split(text.split('To replay it: ainfc ')[1]))
        self.assertEqual(run.returncode, 1)
        self.assertIn('an update was lost', run.stderr)

    def test_bounded_names_the_bound_its_place_and_its_flag(self) -> None:
        name = self.model('void main() {\n  for (int i = 0; i < 9; i++) {}\n}\n')
        run = self.ainfc('check', '--unwind=3', name)
        self.assertEqual(run.returncode, 3)
        self.assertRegex(run.stdout, r'(?s)^model.ainf:2:3: bounded: .* 3 rounds.*--unwind=6')
        bound = self.report('check', '--unwind=3', name)['bound']
        self.assertEqual((bound['kind'], bound['flag'], bound['line']), ('unwind', '--unwind', 2))

    def test_vacuous_names_the_assume(self) -> None:
        run = self.ainfc('check', '-', source=VACUOUS)
        self.assertEqual(run.returncode, 3)
        self.assertRegex(run.stdout, r'^<stdin>:2:3: vacuous: .*`assume\(false\)`')

    def test_an_unreached_assert_is_a_warning(self) -> None:
        report = self.report('check', self.model('int n;\nvoid main() { if (n) assert(false); }'))
        self.assertEqual(report['verdict'], 'verified')
        found = [(entry['severity'], entry['line']) for entry in report['diagnostics']]
        self.assertEqual(found, [('warning', 2)])

    def test_each_outcome_has_a_schedule_that_gives_it(self) -> None:
        name = self.model(LOST_UPDATE.replace('== 3', '> 0'))
        report = self.report('check', '--outcomes', name)
        self.assertTrue(report['outcomes_complete'])
        self.assertEqual([entry['globals']['count'] for entry in report['outcomes']], list('123'))
        for outcome in report['outcomes']:
            replayed = self.ainfc('run', name, '--schedule', outcome['schedule'])
            self.assertEqual(replayed.stdout.splitlines(), outcome['output'])
        self.assertIn('3 outcomes', self.ainfc('check', '--outcomes', name).stdout)

    def test_races_leave_the_verdict_alone(self) -> None:
        run = self.ainfc('check', '--races', self.model(LOST_UPDATE.replace('== 3', '> 0')))
        self.assertEqual(run.returncode, 0)
        self.assertRegex(run.stdout, r'model.ainf:3:\d+: race: .* read of count .* write at')

    def test_several_files_are_reported_in_order_whatever_the_jobs(self) -> None:
        names = [self.model(text, f'{i}.ainf')
                 for i, text in enumerate([LOST_UPDATE, BROKEN, VACUOUS, CORRECT])]
        lines = self.ainfc('check', '--json', '--jobs=4', *names, 'absent').stdout.splitlines()
        self.assertEqual([json.loads(line)['verdict'] for line in lines],
                         ['violation', 'error', 'vacuous', 'verified', 'error'])
        self.assertEqual(self.ainfc('check', '--jobs=1', *names).stdout,
                         self.ainfc('check', '--jobs=4', *names).stdout)
        for chosen, code in [(names, 2), (names[::2], 1), (names[2:], 3), (names[3:] * 2, 0)]:
            self.assertEqual(self.ainfc('check', *chosen).returncode, code)

    def test_a_comment_is_no_part_of_a_traced_statement(self) -> None:
        name = self.model('int x;\nvoid main() {\n  /* fix me; soon */ assert(x == 2);\n}\n')
        self.assertRegex(self.ainfc('check', name).stdout, r'3 \| assert\(x == 2\) +reads x')


if __name__ == '__main__':
    unittest.main()
