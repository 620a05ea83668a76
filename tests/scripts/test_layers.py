"""Tests scripts/check-layers on the project, and on a stand-in with one breach at a time."""
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from support.project import ROOT

SOUND = {
    'ir/CMakeLists.txt': 'ainfc_library(ir)',
    'frontend/CMakeLists.txt': 'ainfc_library(frontend ir)',
    'frontend/syntax/scanner.hpp': '#include <AinfParser.h>',
    'engine/CMakeLists.txt': 'ainfc_library(engine ir)',
    'engine/smt/CMakeLists.txt': 'ainfc_library(smt engine)',
    'engine/smt/theory.hpp': '#include <cvc5/cvc5.h>\n#include "ir/program.hpp"',
    'engine/new/CMakeLists.txt': 'ainfc_library(new engine) # ainfc_library(new smt)',
    'driver/CMakeLists.txt': 'ainfc_library(driver frontend)\n'
                             'target_link_libraries(driver PRIVATE smt)',
    'driver/check.hpp': '#include "engine/smt/terms.hpp"',
    'cli/CMakeLists.txt': 'add_executable(cli a.cpp)\ntarget_link_libraries(cli PRIVATE driver)',
    'cli/a.cpp': '#include "driver/check.hpp"\n#include "ir/program.hpp"',
}

BREACHES = [
    ('ir/a.cpp', '"engine/budget.hpp"', 'ir may not depend on engine'),
    ('frontend/sema/a.cpp', '"engine/budget.hpp"', 'frontend may not depend on engine'),
    ('engine/a.hpp', '<frontend/compile.hpp>', 'engine may not depend on frontend'),
    ('engine/a.cpp', '"../driver/check.hpp"', 'engine may not depend on driver'),
    ('driver/a.cpp', '"cli/command.hpp"', 'driver may not depend on cli'),
    ('engine/new/a.cpp', '"engine/smt/terms.hpp"', 'new does not link smt'),
    ('cli/b.cpp', '"engine/smt/terms.hpp"', 'cli does not link smt'),
    ('engine/new/a.cpp', '<cvc5/cvc5.h>', 'sees cvc5'),
    ('frontend/a.cpp', '<antlr4-runtime.h>', 'sees ANTLR'),
    ('frontend/a.cpp', '"frontend/syntax/scanner.hpp"', 'sees ANTLR'),
]


def check(root: Path) -> tuple[int, str]:
    result = subprocess.run([sys.executable, ROOT / 'scripts/check-layers', root],
                            capture_output=True, text=True)
    return result.returncode, result.stdout + result.stderr


def check_files(files: dict[str, str]) -> tuple[int, str]:
    with tempfile.TemporaryDirectory() as folder:
        for name, text in files.items():
            Path(folder, name).parent.mkdir(parents=True, exist_ok=True)
            Path(folder, name).write_text(text)
        return check(Path(folder))


class Layers(unittest.TestCase):
    def test_the_project_keeps_to_them(self) -> None:
        self.assertEqual(check(ROOT), (0, ''))

    def test_the_stand_in_keeps_to_them(self) -> None:
        self.assertEqual(check_files(SOUND), (0, ''))

    def test_each_breach_is_found(self) -> None:
        for source, header, complaint in BREACHES:
            with self.subTest(source=source, header=header):
                status, output = check_files({**SOUND, source: f'#include {header}'})
                self.assertEqual(status, 1)
                self.assertRegex(output, f'^{source}: .*{complaint}.*\n$')

    def test_an_empty_folder_does_not_pass(self) -> None:
        self.assertEqual(check_files({})[0], 1)


if __name__ == '__main__':
    unittest.main()
