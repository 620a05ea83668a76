"""The bmc engine from the command line: repairs, and formulas for the `cvc5` program."""
import subprocess
import tempfile
import unittest
from pathlib import Path

from support.project import report_of


class BmcCommands(unittest.TestCase):
    def test_repairs_the_banking_models(self) -> None:
        for model, options, size in [
            ('samples/banking.ainf', [], 2),
            ('samples/banking.ainf', ['--weak'], 3),
            ('samples/paper/banking_corpus.ainf', [], 3),
            ('samples/paper/banking_corpus.ainf', ['--weak'], 4),
        ]:
            with self.subTest(model, options=options):
                report = report_of('repair', '--engine=bmc', *options, model)
                self.assertEqual((report['verdict'], len(report['points'])), ('repaired', size))
                self.assertEqual(report['stats']['engine'], 'bmc')

    def test_auto_turns_to_bmc_when_paths_multiply(self) -> None:
        for model, engine in [('samples/unknowns/ledger.ainf', 'bmc'),
                              ('samples/banking.ainf', 'explore')]:
            self.assertEqual(report_of('check', model)['stats']['engine'], engine)

    def test_cvc5_agrees_on_emitted_formulas(self) -> None:
        formula = Path(self.enterContext(tempfile.TemporaryDirectory())) / 'model.smt2'
        for body, answer in [
            ('', 'unsat'),
            ('int x = nondet(); assert(x / 3 != -5);', 'sat'),
            ('int x = nondet(-9, 9); assert(x % 4 < 4 && x - 10 < x / 2);', 'unsat'),
            ('int x = nondet(-9, 9); assert((x >> 1) * 2 + (x & 1) == x);', 'unsat'),
            ('int x = nondet(-9, 9); assert(x / -2 != 4 || x % -2 != -1);', 'sat'),
            ('print(nondet() / 0);', 'sat'),
            ('assert(nondet(2, 99) * nondet(2, 99) != 91);', 'sat'),
            ('assert(nondet(2, 99) * nondet(2, 99) != 97);', 'unsat'),
        ]:
            with self.subTest(body):
                report = report_of('check', f'--emit-smt2={formula}', '-',
                                   source=f'void main() {{ {body} }}')
                self.assertEqual(report['verdict'] == 'violation', answer == 'sat')
                run = subprocess.run(['cvc5', '--strict-parsing', formula], capture_output=True,
                                     text=True, check=True)
                self.assertEqual((run.stdout.strip(), run.stderr), (answer, ''))


if __name__ == '__main__':
    unittest.main()
