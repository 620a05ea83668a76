"""Opens the pages of `--html` in headless Chromium, and uses them as a student would."""
import tempfile
import unittest
from pathlib import Path

from support.browser import Browser, chromium
from support.project import EXIT_CODES, ROOT, ainfc, report_of

MARKUP = '</script><img src=x onerror=document.body.remove()><!--<script>{data}&amp;'


def sample(number: int) -> str:
    return next((ROOT / 'samples/course').glob(f'{number:02}_*.ainf')).read_text()


LOST_UPDATE, LIVELOCK, PHILOSOPHERS, DOUBLE_CHECKED = map(sample, (2, 7, 14, 22))


class Viewer(unittest.TestCase):
    browser: Browser

    @classmethod
    def setUpClass(cls) -> None:
        cls.browser = cls.enterClassContext(chromium())

    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.page = self.folder / 'page.html'

    def tearDown(self) -> None:
        self.assertEqual(self.browser.seen('Runtime.exceptionThrown'), [])
        self.assertEqual(self.browser.seen('Log.entryAdded'), [])

    def show(self, text: str, *command: str, name: str = 'model.ainf') -> int:
        (self.folder / name).write_text(text)
        self.page.unlink(missing_ok=True)
        run = ainfc(*command, name, '--html', self.page.name, folder=self.folder)
        self.browser.open(self.page)
        return run.returncode

    def text(self, selector: str) -> str:
        return '\n'.join(self.browser.texts(selector))

    def position(self) -> int:
        return int(self.text('#position').split()[1])

    def test_opens_at_the_failure(self) -> None:
        self.show(LOST_UPDATE, 'check')
        self.assertIn('a visitor was not counted', self.text('h1'))
        self.assertEqual(self.browser.texts('.lane-heads .name'),
                         ['main', 'turnstile#1', 'turnstile#2'])
        self.assertIn('assert(visitors == 2', self.text('#source .failing'))
        self.assertEqual(self.text('#variables tr'), 'visitors1')
        self.assertEqual(len(self.browser.seen('Network.requestWillBeSent')), 1)

    def test_steps_by_keys_slider_and_clicks(self) -> None:
        self.show(LOST_UPDATE, 'check')
        steps = len(self.browser.texts('.step'))
        for key, position in [('ArrowRight', steps), ('ArrowLeft', steps - 1), ('Home', 0),
                              ('ArrowLeft', 0), ('ArrowRight', 1), ('End', steps)]:
            self.browser.press(key)
            self.assertEqual(self.position(), position, key)
        self.browser.evaluate('slider.value = 2; slider.dispatchEvent(new Event("input"))')
        self.assertEqual(self.text('.current .step-number'), '2')
        self.browser.click('#forward')
        self.assertEqual(self.position(), 3)
        self.browser.click('.step')
        self.assertEqual((self.position(), len(self.browser.texts('.future'))), (1, steps - 1))

    def test_shows_places_and_changes(self) -> None:
        self.show(LOST_UPDATE, 'check')
        self.browser.press('Home', 'ArrowRight', 'ArrowRight')
        self.assertEqual(self.text('#variables tr'), 'visitors0')
        self.assertRegex(self.text('#source .line:has(.active)'), r'yield;turnstile#\d$')
        self.browser.press('ArrowRight', 'ArrowRight')
        self.assertEqual(self.text('#variables .changed'), 'visitors0 → 1')

    def test_shows_who_waits_for_whom(self) -> None:
        self.show(PHILOSOPHERS, 'check')
        self.assertEqual(len(self.browser.texts('#threads .arrow')), 3)
        self.assertRegex(self.text('#threads tr'), r'philosopher#1.*forks\[1\].*philosopher#2')
        self.browser.press('Home')
        self.assertEqual(self.browser.texts('#threads .arrow'), [])

    def test_goes_round_a_livelock(self) -> None:
        self.show(LIVELOCK, 'check')
        cycle = [int(number) for number in self.browser.texts('.in-cycle .step-number')]
        self.assertEqual(self.position(), cycle[-1])
        self.browser.press('ArrowRight')
        self.assertEqual(self.position(), cycle[0])

    def test_shows_the_fix_and_why_it_is_needed(self) -> None:
        for text, options, keyword in [(LOST_UPDATE, [], 'satomic'),
                                       (DOUBLE_CHECKED, ['--weak'], 'watomic')]:
            with self.subTest(keyword):
                self.show(text, 'repair', *options)
                report = report_of('repair', '-', *options, source=text)
                for side, model in [('first', text), ('last', report['source'])]:
                    self.assertEqual(self.text(f'.halves > :{side}-child code') + '\n', model)
                self.assertIn(keyword, self.text('#comparison .added'))
                self.assertEqual(len(self.browser.texts('#points button')), len(report['points']))
                self.browser.click('#points button')
                self.assertIn('without point 1', self.text('#caption'))
                self.assertIn('assertion', self.text('#lanes .banner.failure'))

    def test_has_a_page_for_every_verdict(self) -> None:
        for command, verdict, body, words in [
            ('check', 'verified', 'assert(true);', 'no execution fails'),
            ('check --unwind=2', 'bounded', 'for (int i = 0; i < 9; i++) {}', '--unwind'),
            ('check', 'vacuous', 'assume(false);', 'assume(false)'),
            ('check', 'error', 'absent = 1;', 'absent'),
            ('check --json', 'violation', 'while (true) {}', 'livelock'),
            ('repair', 'already-correct', 'assert(true);', 'no execution fails'),
            ('repair --unwind=2', 'bounded', 'for (int i = 0; i < 9; i++) {}', '--unwind'),
            ('repair', 'vacuous', 'assume(false);', 'assume(false)'),
            ('repair', 'error', 'absent = 1;', 'absent'),
            ('repair', 'unrepairable', 'assert(false, "always");', 'always'),
        ]:
            with self.subTest(command=command, verdict=verdict):
                status = self.show(f'void main() {{ {body} }}', *command.split())
                self.assertEqual((status, self.text('#verdict')[2:]),
                                 (EXIT_CODES[verdict], verdict))
                self.browser.click('#report-tab')
                self.assertIn(words, self.text('#report-text'))
                self.assertIn(body, self.text('#model'))

    def test_keeps_the_end_of_a_long_execution(self) -> None:
        self.show('int n; void main() { while (n < 1500) { n++; yield; } assert(false); }', 'check')
        self.assertIn('501 earlier steps', self.text('.banner'))
        self.browser.press('Home')
        self.assertEqual(self.text('#variables tr'), 'n501')

    def test_model_text_stays_text(self) -> None:
        text = LOST_UPDATE.replace('a visitor was not counted', MARKUP).replace(
            'yield;', f'print("{MARKUP}"); yield; // {MARKUP}')
        self.show(text, 'repair', name='<img src=x>.ainf')
        for tab, panel in [('fix', '#points'), ('fix', '#comparison'), ('execution', '#lanes'),
                           ('execution', '#source'), ('report', '#model')]:
            self.browser.click(f'#{tab}-tab')
            self.assertIn(MARKUP, self.text(panel))
        self.assertIn('<img src=x>.ainf', self.text('#subject'))
        self.assertEqual(self.browser.evaluate('[document.images.length, document.scripts.length]'),
                         [0, 2])

    def test_follows_and_switches_the_colour_scheme(self) -> None:
        background = 'getComputedStyle(document.body).backgroundColor'
        self.show(LOST_UPDATE, 'check')
        light = self.browser.evaluate(background)
        self.browser.open(self.page, 'dark')
        self.assertNotEqual(self.browser.evaluate(background), light)
        self.browser.click('#theme')
        self.assertEqual(self.browser.evaluate(background), light)

    def test_never_writes_over_a_model(self) -> None:
        for name in ('a.ainf', 'b.txt'):
            (self.folder / name).write_text(LOST_UPDATE)
        for command in ('check --html a.ainf b.txt', 'check --html ./b.txt b.txt',
                        'repair a.ainf -o new --html new', 'check --html new a.ainf b.txt'):
            with self.subTest(command):
                self.assertEqual(ainfc(*command.split(), folder=self.folder).returncode, 2)
                self.assertEqual([path.read_text() for path in self.folder.iterdir()],
                                 [LOST_UPDATE] * 2)


if __name__ == '__main__':
    unittest.main()
