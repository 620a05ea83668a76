"""Holds the fix sizes and the query counts to the paper's."""
import unittest

from support.paper import OPTIONS, experiments, family
from support.project import report_of


class Queries(unittest.TestCase):
    def test_are_at_most_the_papers(self) -> None:
        for experiment in experiments():
            for algorithm, most in experiment.queries.items():
                with self.subTest(experiment.name, algorithm=algorithm):
                    report = report_of('repair', *OPTIONS[algorithm], '-', source=experiment.source)
                    self.assertEqual(report['verdict'], 'repaired')
                    self.assertEqual(len(report['points']),
                                     experiment.weak if algorithm == 'weak' else experiment.strong)
                    self.assertLessEqual(report['queries'], most)

    def test_do_not_grow_with_harmless_statements(self) -> None:
        for options in OPTIONS.values():
            few, many = (report_of('repair', *options, '-', source=family(0, 1, p3, {}).source)
                         for p3 in (0, 40))
            self.assertEqual(few['queries'], many['queries'], options)


if __name__ == '__main__':
    unittest.main()
