"""`fmt` and `instrument`, and through them how files and output are written."""
import fcntl
import os
import resource
import unittest

from harness import CORRECT, LOST_UPDATE, CommandTest

UNTIDY = '// café\nvoid   main(){int x=1;}\n'


class Files(CommandTest):
    def tidy(self) -> str:
        return self.ainfc('fmt', '-', source=UNTIDY).stdout

    def test_check_names_untidy_files_and_changes_none(self) -> None:
        names = [self.model(UNTIDY, 'a.ainf'), self.model(self.tidy(), 'b.ainf')]
        run = self.ainfc('fmt', '--check', *names)
        self.assertEqual((run.returncode, run.stdout), (1, 'a.ainf: not formatted\n'))
        self.assertEqual((self.folder / 'a.ainf').read_text('utf-8'), UNTIDY)
        self.assertEqual(self.ainfc('fmt', '--check', 'b.ainf').returncode, 0)

    def test_in_place_keeps_encoding_line_ends_mode_and_links(self) -> None:
        (self.folder / 'link.ainf').symlink_to('model.ainf')
        for encoding in ['utf-16', 'utf-8-sig', 'latin-1']:
            path = self.folder / self.model(UNTIDY.replace('\n', '\r\n').encode(encoding))
            path.chmod(0o640)
            self.assertEqual(self.ainfc('fmt', '--in-place', 'link.ainf').returncode, 0)
            self.assertEqual(path.read_bytes(), self.tidy().replace('\n', '\r\n').encode(encoding))
            self.assertEqual(path.stat().st_mode & 0o777, 0o640)
            self.assertTrue((self.folder / 'link.ainf').is_symlink())

    def test_a_failure_leaves_the_file_and_no_litter(self) -> None:
        for source, limits, complaint in [(UNTIDY, {resource.RLIMIT_FSIZE: 10}, b'cannot write'),
                                          ('void  main( {', {}, b'error')]:
            process = self.start('fmt', '--in-place', self.model(source), limits=limits)
            self.assertIn(complaint, process.communicate()[1])
            self.assertEqual(process.returncode, 2)
            self.assertEqual(os.listdir(self.folder), ['model.ainf'])
            self.assertEqual((self.folder / 'model.ainf').read_text('utf-8'), source)

    def test_an_edit_made_during_a_repair_is_not_overwritten(self) -> None:
        # The page is saved before the model, and a full pipe holds the command up there.
        os.mkfifo(self.folder / 'page.html')
        page = self.enterContext(open(self.folder / 'page.html', 'r+b', buffering=0))
        fcntl.fcntl(page, fcntl.F_SETPIPE_SZ, 4096)
        process = self.start('repair', '--in-place', '--html=page.html', self.model(LOST_UPDATE))
        seen = page.read(1)
        self.model(LOST_UPDATE + '// my latest idea\n')
        while b'</html>' not in seen:
            seen += page.read(4096)
        self.assertIn(b'has changed since it was read', process.communicate()[1])
        self.assertEqual(process.returncode, 2)
        self.assertIn('my latest idea', (self.folder / 'model.ainf').read_text())

    def test_a_report_that_cannot_be_written_leaves_the_file(self) -> None:
        with open('/dev/full', 'wb') as full:
            process = self.start('repair', '-i', '--diff', self.model(LOST_UPDATE), stdout=full)
        self.assertIn(b'cannot write to standard output', process.communicate()[1])
        self.assertEqual(os.listdir(self.folder), ['model.ainf'])
        self.assertEqual((self.folder / 'model.ainf').read_text(), LOST_UPDATE)

    def test_an_imported_file_is_never_overwritten(self) -> None:
        library = self.model('int unused;\n', 'library.txt')
        name = self.model('import "library.txt";\n' + LOST_UPDATE)
        for command, option in [('repair', '-o'), ('repair', '--html'), ('check', '--emit-smt2')]:
            self.assertIn('is imported', self.ainfc(command, name, option, library).stderr)
            self.assertEqual((self.folder / library).read_text(), 'int unused;\n')

    def test_a_terminal_gets_no_control_characters_through_an_output_file(self) -> None:
        name = self.model('// \x1b[2J\n' + CORRECT)
        shown = self.on_terminal('repair', name, '-o', '/dev/stdout', NO_COLOR='1').read()
        self.assertIn('// \\x1b[2J', shown)

    def test_a_stream_of_the_shell_is_appended_to_under_any_name(self) -> None:
        (self.folder / 'link').symlink_to('/dev/stdout')
        path = self.folder / 'log'
        for name in ['/dev/stdout', '/dev/stderr', '/dev/fd/1', '/proc/self/fd/2', 'link']:
            path.write_text('earlier\n')
            with open(path, 'a') as log:
                process = self.start('repair', self.model(CORRECT), '-o', name,
                                     stdout=log, stderr=log)
            self.assertEqual(process.wait(), 0)
            self.assertTrue(path.read_text().startswith('earlier\n' + CORRECT), name)
            self.assertIn('already-correct', path.read_text())

    def test_an_output_may_start_with_a_dash_if_that_is_meant(self) -> None:
        for options, name in [(['--output=-j1'], '-j1'), (['-o', './-j2'], '-j2')]:
            self.ainfc('repair', self.model(CORRECT), *options)
            self.assertEqual((self.folder / name).read_text(), CORRECT)

    def test_latin_1_in_a_utf_8_file_is_read_and_kept(self) -> None:
        saved = (b'// caf\xe9\nint Z\xc3\xa4hler;\n'
                 b'void main() {\n  print("\xc3\xa9\xe9", Z\xe4hler);\n}\n')
        name = self.model(saved.replace(b'main()', b'main(  )'))
        self.assertEqual(self.report('run', name)['output'], ['éé 0'])
        self.assertEqual(self.ainfc('fmt', '--in-place', name).returncode, 0)
        self.assertEqual((self.folder / name).read_bytes(), saved)

    def test_a_file_may_be_named_twice(self) -> None:
        name = self.model(UNTIDY)
        self.assertEqual(self.ainfc('fmt', '--in-place', name, name).returncode, 0)
        self.assertEqual((self.folder / name).read_text('utf-8'), self.tidy())

    def test_a_model_is_never_taken_for_the_name_of_an_output(self) -> None:
        names = [self.model(CORRECT, 'a.ainf'), self.model(CORRECT, 'b.ainf')]
        for option in ['--emit-smt2', '--html']:
            self.assertEqual(self.ainfc('check', option, *names).returncode, 2)
            self.assertEqual((self.folder / 'a.ainf').read_text(), CORRECT)

    def test_yields_that_cannot_be_written_out_are_an_error_with_a_place(self) -> None:
        self.model('struct { int n; } u, v;\n', 'types.ainf')
        name = self.model('#pragma preempt access\nimport "types.ainf";\nvoid f() { v.n++; }\n'
                          'void main() {\n  u = v;\n  t = async f(); f(); join(t);\n'
                          '  assert(v.n == 2);\n}\n')
        run = self.ainfc('instrument', name)
        self.assertIn('model.ainf:5:3: error: the yields in here cannot be', run.stderr)
        self.assertEqual((run.returncode, run.stdout), (2, ''))
        # Exact blocks leave that statement alone, since it holds no point.
        self.assertIn('\n  u = v;\n', self.ainfc('repair', '--blocks=exact', name).stdout)

    def test_a_closed_pipe_and_a_full_device_are_clean_errors(self) -> None:
        reading, writing = os.pipe()
        os.close(reading)
        for output in [writing, os.open('/dev/full', os.O_WRONLY)]:
            process = self.start('check', self.model(CORRECT), stdout=output)
            os.close(output)
            self.assertIn(b'cannot write to standard output', process.communicate()[1])
            self.assertEqual(process.returncode, 2)

    def test_an_instrumented_model_has_the_same_verdict(self) -> None:
        name = self.model(LOST_UPDATE.replace('yield;', ''))
        for options, mark in [([], 'yield;'), (['--guards'], 'const bool')]:
            printed = self.ainfc('instrument', '--preempt=statement', *options, name).stdout
            self.assertIn(mark, printed)
            self.assertEqual(self.ainfc('check', '-', source=printed).returncode, 1)


if __name__ == '__main__':
    unittest.main()
