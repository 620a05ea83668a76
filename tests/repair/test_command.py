"""The options and reports of `ainfc repair`."""
import shlex
import subprocess
import tempfile
import unittest
from pathlib import Path

from support.project import AINFC, ROOT, Report, ainfc, report_of

BANKING = 'samples/banking.ainf'
RACE = """const int N = 1;
int x;
void add() {
  int t = x; // café
  yield;
  x = t + N;
}
void main() { a = async add(); add(); join(a); assert(x == 2 * N); }"""
EITHER = """int x;
void flicker() { x = 1; yield; x = 0; }
void look() { int first = x; yield; assert(first == 1 || x == 0); }
void main() { async flicker(); async look(); }
"""
# One reserved yield, the first, would do; without it both readers need a block.
ONE_RESERVED = """int x;
void flicker() { x = 1; yield; await(true); x = 0; }
void left() { int first = x; yield; assert(first == 1 || x == 0); }
void right() { int first = x; yield; assert(first == 1 || x == 0); }
void main() { async flicker(); async left(); async right(); }
"""


def repair(source: str, *options: str) -> Report:
    return report_of('repair', *options, '-', source=source)


def lines_of(points: list[Report]) -> list[int]:
    return [point['line'] for point in points]


class Reports(unittest.TestCase):
    def assert_verified(self, source: str) -> None:
        self.assertEqual(report_of('check', '-', source=source)['verdict'], 'verified')

    def test_model_and_report_go_to_different_streams(self) -> None:
        run = ainfc('repair', BANKING)
        self.assert_verified(run.stdout)
        self.assertIn('a smallest strong fix has 2 points', run.stderr)
        self.assertIn('enclosing 2 yields beyond the fix', run.stderr)

    def test_weak_names_the_conflicting_accesses(self) -> None:
        points = report_of('repair', '--weak', BANKING)['points']
        self.assertEqual([(point['function'], point['role']) for point in points],
                         [('transfer', 'held'), ('transfer', 'held'), ('seize', 'guarded')])
        self.assertIn(('current.funds', 5, 'write'),
                      [(each['variable'], each['line'], each['access'])
                       for point in points[:2] for each in point['conflicts']])

    def test_exact_blocks_enclose_no_other_yield(self) -> None:
        for model in (BANKING, 'tests/models/repair/increment_access.ainf'):
            report = report_of('repair', '--blocks=exact', model)
            self.assertEqual(report['blocks']['extra_yields'], 0)
            self.assertEqual('#pragma' in report['source'], 'cooperative {' in report['source'])
            self.assert_verified(report['source'])

    def test_an_exact_block_that_another_covers_is_dropped(self) -> None:
        report = report_of('repair', 'tests/models/found/exact_block_covers_a_callee.ainf')
        self.assertEqual((len(report['points']), report['blocks']['count']), (2, 1))

    def test_a_fix_that_discards_every_execution_is_not_printed(self) -> None:
        report = report_of('repair', 'tests/models/found/fix_would_discard_everything.ainf')
        self.assertEqual((report['verdict'], report['source']), ('vacuous', None))
        self.assertIn('under each fix', report['notes'][0])

    def test_each_style_works_for_weak_fixes_and_cooperative_files(self) -> None:
        self.assert_verified(report_of('repair', '--weak', '--blocks=exact', BANKING)['source'])
        self.assert_verified(repair(RACE, '--blocks=lexical')['source'])

    def test_lexical_blocks_fall_back_with_a_note(self) -> None:
        for model in ('region_holds_a_sync_yield', 'region_holds_a_spin_loop'):
            report = report_of('repair', f'tests/models/repair/{model}.ainf')
            self.assertEqual(report['blocks']['style'], 'exact')
            self.assertIn('exact blocks', report['notes'][0])

    def test_weak_falls_back_to_exact_blocks(self) -> None:
        for model in ('guarded_loop_condition', 'lost_wakeup'):
            report = report_of('repair', '--weak', f'tests/models/repair/{model}.ainf')
            self.assertIn('so these are exact blocks', ' '.join(report['notes']))
            self.assert_verified(report['source'])

    def test_conflicts_name_data_and_not_the_insides_of_locks(self) -> None:
        for model in ('weak_lock_goes_outside_own_locks', 'region_starts_a_thread'):
            held = report_of('repair', '--weak', f'tests/models/repair/{model}.ainf')['points'][0]
            self.assertEqual({each['variable'] for each in held['conflicts']}, {'x'})

    def test_all_lists_the_ties(self) -> None:
        report = repair(EITHER, '--all')
        self.assertEqual([lines_of(fix) for fix in report['fixes']], [[2], [3]])
        self.assertTrue(report['fixes_complete'])
        report = repair(EITHER, '--max-fixes=1')
        self.assertEqual((len(report['fixes']), report['fixes_complete']), (1, False))

    def test_no_fix_is_called_smallest_that_a_reserved_yield_would_beat(self) -> None:
        report = ainfc('repair', '-', source=ONE_RESERVED).stderr
        self.assertIn('a smallest strong fix without reserved yields has 2 points', report)
        self.assertIn('may give a smaller fix', repair(ONE_RESERVED)['notes'][0])
        self.assertIn('a smallest weak fix without reserved yields has',
                      ainfc('repair', '--weak', '-', source=ONE_RESERVED).stderr)

    def test_a_reserved_yield_that_only_ties_is_mentioned_with_the_ties(self) -> None:
        report = ainfc('repair', '--all', '-',
                       source=ONE_RESERVED.replace('async right();', '')).stderr
        self.assertIn('a smallest strong fix has 1 point', report)
        self.assertIn('1 smallest strong fix without reserved yields, and no other', report)

    def test_explain_has_a_witness_that_switches_at_no_other_point(self) -> None:
        report = report_of('repair', '--explain', BANKING)
        self.assertEqual(len(report['rounds']), report['queries'])
        for point in report['points']:
            steps = point['witness']['trace']
            switches = {step['line'] for step, following in zip(steps, steps[1:])
                        if step['end'] == 'yield' and step['thread'] != following['thread']}
            self.assertEqual(switches & set(lines_of(report['points'])), {point['line']})

    def test_unrepairable_shows_its_trace(self) -> None:
        run = ainfc('repair', 'tests/models/repair/sequential_bug.ainf')
        self.assertEqual((run.returncode, run.stdout), (1, ''))
        self.assertIn('assert(x == 1)', run.stderr)

    def test_unrepairable_shows_the_hang_that_closing_causes(self) -> None:
        run = ainfc('repair', 'tests/models/repair/only_a_hang_would_fix_it.ainf')
        self.assertRegex(run.stderr,
                         r'(?s)violation: assertion.*no switch allowed at .*, it fails'
                         r'.*violation: livelock')

    def test_other_verdicts(self) -> None:
        fixed = repair(RACE)['source']
        self.assertEqual([repair(fixed)[field] for field in ('verdict', 'source', 'queries')],
                         ['already-correct', fixed, 1])
        self.assertEqual(repair('void main() { assume(false); }')['verdict'], 'vacuous')
        self.assertEqual(repair('void main() { y = 1; }')['verdict'], 'error')

    def test_a_bounded_fix_is_never_called_repaired(self) -> None:
        endless = RACE.replace('join(a);', 'join(a); while (nondet_bool()) yield;')
        report = repair(endless, '--unwind=2')
        self.assertEqual((report['verdict'], len(report['points'])), ('bounded', 1))
        self.assertIn('satomic', report['source'])

    def test_overrides_are_spelt_out_or_noted(self) -> None:
        report = repair(RACE.replace('  yield;\n', ''), '--preempt=statement', '-D', 'N=3')
        self.assertTrue(report['source'].startswith('#pragma preempt statement\n'))
        self.assertIn('-D N=3', report['notes'][-1])
        report = repair('#pragma preempt access\n' + RACE, '--preempt=none')
        self.assertNotIn('#pragma', report['source'])


class Files(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.model = self.folder / 'my model.ainf'

    def test_diff_in_place_and_output_agree(self) -> None:
        for saved in (RACE.encode(), RACE.replace('\n', '\r\n').encode('latin-1'),
                      RACE.replace('\n', ' ').replace('// café', '').encode(),
                      (ROOT / 'samples/paper/double_lock_queue.ainf').read_bytes()):
            self.model.write_bytes(saved)
            ainfc('repair', self.model.name, '-o', 'out.ainf', folder=self.folder)
            repaired = (self.folder / 'out.ainf').read_bytes()
            self.assertIn(b'satomic', repaired)
            self.assertEqual(b'\r\n' in repaired, b'\r\n' in saved)

            diff = subprocess.run([AINFC, 'repair', '--diff', self.model.name], cwd=self.folder,
                                  capture_output=True, check=True).stdout
            subprocess.run(['patch', '-s', '-p0', '--fuzz=0'], input=diff, cwd=self.folder,
                           check=True)
            self.assertEqual(self.model.read_bytes(), repaired)

            self.model.write_bytes(saved)
            self.assertEqual(ainfc('repair', '--in-place', str(self.model)).stdout, '')
            self.assertEqual(self.model.read_bytes(), repaired)

    def test_a_diff_applies_however_the_model_is_named(self) -> None:
        (self.folder / 'inner').mkdir()
        (self.folder / 'link.ainf').symlink_to(self.model.name)
        for name in ['./my model.ainf', 'inner/../my model.ainf', str(self.model), 'link.ainf',
                     f'../{self.folder.name}/my model.ainf', ' edge ', '"a\tb\\c"']:
            (self.folder / name).write_text(RACE)
            diff = ainfc('repair', '--diff', name, folder=self.folder).stdout
            subprocess.run(['patch', '-sf', '-p0'], input=diff.encode(), cwd=self.folder,
                           check=True)
            self.assertEqual((self.folder / name).read_text(), repair(RACE)['source'])

    def test_a_diff_of_a_model_outside_the_folder_comes_with_its_command(self) -> None:
        inner = self.folder / 'inner'
        inner.mkdir()
        for name in ['../my model.ainf', str(self.model)]:
            self.model.write_text(RACE)
            report = report_of('repair', '--diff', name, folder=inner)
            command = shlex.split(report['notes'][-1].split('`')[1])
            subprocess.run([*command, '-sf'], input=report['diff'].encode(), cwd=inner, check=True)
            self.assertEqual(self.model.read_text(), report['source'])

    def test_no_file_is_written_without_a_verified_fix(self) -> None:
        for source, options, code in [(RACE.replace('yield', 'sync yield'), (), 1),
                                      (RACE.replace('join(a);', 'yield; join(a);'),
                                       ('--switches=0',), 3)]:
            self.model.write_text(source)
            self.assertEqual(ainfc('repair', '-i', *options, str(self.model)).returncode, code)
            self.assertEqual(self.model.read_text(), source)

    def test_imports_are_found_next_to_the_model(self) -> None:
        (self.folder / 'data.ainf').write_text('int x;')
        self.model.write_text(RACE.replace('int x;', 'import "data.ainf";'))
        self.assertEqual(report_of('repair', str(self.model))['verdict'], 'repaired')

    def test_conflicting_options_are_refused(self) -> None:
        for options in (['-i', '-'], ['-i', '-o', 'out', str(self.model)], ['--blocks=big', '-']):
            run = ainfc('repair', *options)
            self.assertEqual(run.returncode, 2)
            self.assertIn('--help', run.stderr)


if __name__ == '__main__':
    unittest.main()
