"""`ainfc repair --edits`, and what the other repairs say about their own quality."""
import tempfile
import unittest
from pathlib import Path

from support.project import ROOT, ainfc, changed_lines, report_of

HOMEWORK = 'tests/models/homework/'
POOL = HOMEWORK + 'pool_loses_a_wake_up.ainf'
WAKER = HOMEWORK + 'signal_without_the_mutex.ainf'
COUNTERS = HOMEWORK + 'two_counters.ainf'
RACE = """int x;
void add() {
  x++;
}
void main() { a = async add(); b = async add(); join(a); join(b); assert(x == 2); }
"""
MONITOR = """#pragma preempt access
import condition;
Mutex m; Condition c; int count;
void put() { lock(&m); if (count == 1) cond_wait(&c, &m); count++; assert(count <= 1);
  cond_signal(&c); unlock(&m); }
void get() { lock(&m); if (count == 0) cond_wait(&c, &m); count--; assert(count >= 0);
  cond_signal(&c); unlock(&m); }
void main() { async put(); async put(); async get(); async get(); }
"""
ACCOUNTS = """#pragma preempt access
import mutex;
struct Account { Mutex m; int bal; };
Account a, b;
void deposit(Account *x, int n) { lock(&x->m); x->bal += n; unlock(&x->m); }
void transfer(Account *from, Account *to, int n) {
  lock(&from->m);
  from->bal -= n;
  to->bal += n;
  unlock(&from->m);
}
void main() { s = async transfer(&a, &b, 3); t = async transfer(&b, &a, 1);
  u = async deposit(&a, 1); join(s); join(t); join(u); assert(a.bal + b.bal == 1); }
"""


class Edits(unittest.TestCase):
    def test_each_edit_names_its_bug_with_the_lines_of_the_original(self) -> None:
        [edit] = report_of('repair', '--edits', POOL)['edits']
        self.assertEqual((edit['kind'], edit['line'], edit['function']),
                         ('lock', 54, 'pool_destroy'))
        self.assertEqual(edit['message'], '`shutdown` is read under `p->lock` on line 26, '
                                          'but written without it here')

    def test_a_wait_that_stays_under_an_if_is_noted(self) -> None:
        report = report_of('repair', '--edits', '-', source=MONITOR)
        self.assertEqual([edit['line'] for edit in report['edits'] if edit['kind'] == 'while'], [6])
        self.assertIn('line 4 still waits under `if`', report['notes'][0])

    def test_a_function_for_any_account_takes_no_lock_of_a_particular_one(self) -> None:
        source = report_of('repair', '--edits', '-', source=ACCOUNTS)['source']
        self.assertNotIn('&a.m', source)

    def test_the_samples_get_the_edit_that_their_bug_calls_for(self) -> None:
        for sample, kind in [('course/18_readers_slip_in', 'new-mutex'),
                             ('course/22_double_checked', 'widen'),
                             ('course/24_stack_aba', 'new-mutex'),
                             ('paper/circular_list', 'new-mutex'),
                             ('paper/log_process_n_sweep', 'new-mutex'),
                             ('paper/string_buffer', 'new-mutex')]:
            report = report_of('repair', '--edits', f'samples/{sample}.ainf')
            self.assertEqual([edit['kind'] for edit in report['edits']], [kind], sample)
            self.assertNotIn('else {\n    unlock', report['source'])

    def test_a_later_edit_keeps_the_lines_of_the_original(self) -> None:
        model = 'tests/models/edits/two_different_bugs.ainf'
        edits = report_of('repair', '--edits', model)['edits']
        self.assertEqual(sorted(edit['line'] for edit in edits), [15, 18])

    def test_independent_data_gets_a_mutex_each(self) -> None:
        report = report_of('repair', '--edits', COUNTERS)
        self.assertEqual([edit['kind'] for edit in report['edits']], ['new-mutex'] * 2)
        self.assertIn('unlock(&stock_lock); return false;', report['source'])

    def test_giving_up_is_no_proof(self) -> None:
        source = RACE.replace('x == 2', 'x == 3')
        run = ainfc('repair', '--edits', '--preempt=access', '-', source=source)
        self.assertEqual((run.returncode, run.stdout), (1, ''))
        for words in ('were tried', 'new-mutex', 'no proof', 'assert(x == 3)'):
            self.assertIn(words, run.stderr)

    def test_the_mode_of_preemption_is_written_into_the_model(self) -> None:
        report = report_of('repair', '--edits', '--preempt=access', '-', source=RACE)
        self.assertTrue(report['source'].startswith('#pragma preempt access\nimport mutex;\n'))
        self.assertEqual(report['edits'][0]['line'], 3)

    def test_a_correct_model_stays(self) -> None:
        report = report_of('repair', '--edits', '-', source=RACE)
        self.assertEqual((report['verdict'], report['source'], report['edits']),
                         ('already-correct', RACE, []))

    def test_all_lists_other_repairs(self) -> None:
        report = report_of('repair', '--edits', '--all', 'tests/models/edits/wrong_lock.ainf')
        self.assertEqual(report['fixes'][0], report['edits'])
        self.assertEqual({fix[0]['function'] for fix in report['fixes']}, {'deposit', 'withdraw'})

    def test_in_place_keeps_the_line_ends_and_writes_the_page(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            model, page = Path(folder, 'model.ainf'), Path(folder, 'page.html')
            model.write_bytes((ROOT / WAKER).read_bytes().replace(b'\n', b'\r\n'))
            run = ainfc('repair', '--edits', '--in-place', '--html', str(page), str(model))
            self.assertEqual(run.returncode, 0)
            self.assertIn(b'  lock(&m);\r\n  woken = true;\r\n  unlock(&m);\r\n',
                          model.read_bytes())
            self.assertIn('but written without it here', page.read_text())

    def test_edits_do_not_go_with_blocks(self) -> None:
        self.assertEqual(ainfc('repair', '--edits', '--weak', WAKER).returncode, 2)


class Blocks(unittest.TestCase):
    def test_exact_blocks_rewrite_only_the_statement_with_the_point(self) -> None:
        source = '#pragma preempt access\n' + RACE
        printed = report_of('repair', '--blocks=exact', '-', source=source)['source']
        self.assertIn('cooperative {', printed)
        self.assertEqual([line for line in changed_lines(source, printed) if line[0] == '-'],
                         ['- x++;'])

    def test_neighbours_share_a_cooperative_block(self) -> None:
        printed = report_of('repair', HOMEWORK + 'barber_looks_too_early.ainf')['source']
        self.assertEqual((printed.count('cooperative'), printed.count('satomic')), (2, 2))

    def test_weak_falls_back_to_exact_blocks(self) -> None:
        report = report_of('repair', '--weak', WAKER)
        self.assertEqual((report['verdict'], report['blocks']['style']), ('repaired', 'exact'))

    def test_a_block_around_the_failing_test_is_doubted(self) -> None:
        notes = ' '.join(report_of('repair', HOMEWORK + 'bridge_if.ainf')['notes'])
        for words in ('may only hide the bug', '`sync yield;` before line 44', '--edits'):
            self.assertIn(words, notes)

    def test_a_good_repair_has_no_doubts(self) -> None:
        self.assertEqual(report_of('repair', 'samples/course/02_lost_update.ainf')['notes'], [])

    def test_lost_lines_are_named(self) -> None:
        report = report_of('repair', '--weak', HOMEWORK + 'barber_looks_too_early.ainf')
        self.assertEqual([place['line'] for place in report['lost']], [38])
        self.assertIn('line 38 (`balked++`) can never run', ' '.join(report['notes']))

    def test_the_report_lists_no_point_twice_and_no_field_of_the_library(self) -> None:
        for model in (POOL, WAKER, 'samples/course/14_philosophers.ainf', COUNTERS):
            report = ainfc('repair', '--weak', model).stderr
            points = [line for line in report.splitlines() if line.startswith('  line ')]
            self.assertEqual(len(points), len(set(points)), report)
            self.assertNotRegex(report, r'\.(owner|unsignalled|newest)|WaitGroup')


if __name__ == '__main__':
    unittest.main()
