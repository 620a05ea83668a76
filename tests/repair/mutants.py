"""Plants single bugs in correct models, and counts those that `ainfc repair --edits` mends.

A mutant counts if `ainfc check` finds a violation in it. It is mended if the repair is verified,
and changes at most twice the lines of the planted change plus two.
"""
import argparse
import os
import re
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from support.project import Report, changed_lines, report_of

Lines = list[str]
TAKE = re.compile(r'\b(lock|write_lock|read_lock|sem_wait)\(([^;]*)\);')
RELEASE = {'lock': 'unlock', 'write_lock': 'write_unlock', 'read_lock': 'read_unlock',
           'sem_wait': 'sem_post'}
FIXED = re.compile(r'\b(assert|assume|yield|join|return|break|continue|print|if|else|for|while|do'
                   r'|satomic|watomic)\b|[{}]')


@dataclass
class Section:
    """A call that takes a lock, and the lines that release it."""
    take: re.Match[str]
    start: int
    ends: list[int]

    @property
    def release(self) -> str:
        return f'{RELEASE[self.take[1]]}({self.take[2]});'


def code(line: str) -> str:
    return line.split('//')[0].strip()


def is_statement(line: str) -> bool:
    return line.startswith(' ') and code(line).endswith(';') and not FIXED.search(code(line))


def sections(lines: Lines) -> Iterator[Section]:
    for start, line in enumerate(lines):
        for take in TAKE.finditer(code(line)):
            section = Section(take, start, [])
            for at in range(start, len(lines)):
                is_taken_again = re.search(rf'\b{re.escape(take[0])}', lines[at])
                if at > start and (is_taken_again or not lines[at].startswith((' ', '\n'))):
                    break
                if section.release in lines[at]:
                    section.ends.append(at)
            if section.ends:
                yield section


def rewritten(lines: Lines, section: Section, take: str, release: str) -> Lines:
    result = list(lines)
    for at in section.ends:
        result[at] = result[at].replace(section.release, release)
    result[section.start] = re.sub(rf'\b{re.escape(section.take[0])}', take, result[section.start])
    result = [re.sub(r'(\)|\belse) *\n', r'\1;\n', new) if new != old else new
              for new, old in zip(result, lines)]
    return [new for new, old in zip(result, lines) if new.strip() or not old.strip()]


def swapped(lines: Lines, first: int, second: int) -> Lines:
    result = list(lines)
    result[first], result[second] = result[second], result[first]
    return result


def neighbours(lines: Lines) -> Iterator[tuple[int, int]]:
    """Statements with nothing but a yield between them."""
    for first in range(len(lines) - 2):
        second = first + (2 if code(lines[first + 1]) == 'yield;' else 1)
        depths = {len(lines[at]) - len(lines[at].lstrip()) for at in (first, second)}
        if is_statement(lines[first]) and is_statement(lines[second]) and len(depths) == 1:
            yield first, second


def drop_lock(lines: Lines) -> Iterator[Lines]:
    return (rewritten(lines, section, '', '') for section in sections(lines))


def wrong_lock(lines: Lines) -> Iterator[Lines]:
    for section in sections(lines):
        call, lock = section.take[1], section.take[2]
        for other in sorted({s.take[2] for s in sections(lines) if s.take[1] == call} - {lock}):
            yield rewritten(lines, section, f'{call}({other});', f'{RELEASE[call]}({other});')
        if call == 'write_lock':
            yield rewritten(lines, section, f'read_lock({lock});', f'read_unlock({lock});')


def section_edges(lines: Lines) -> set[tuple[int, int]]:
    found = list(sections(lines))
    return {(first, second) for first, second in neighbours(lines)
            if not (TAKE.search(lines[first]) and TAKE.search(lines[second]))
            and any(first == s.start or second == s.ends[-1] for s in found)}


def narrow_section(lines: Lines) -> Iterator[Lines]:
    return (swapped(lines, *pair) for pair in sorted(section_edges(lines)))


def while_to_if(lines: Lines) -> Iterator[Lines]:
    for at, line in enumerate(lines):
        if re.search(r'\bwhile \((?!true|1\))', line) and 'cond_wait' in ''.join(lines[at:at + 2]):
            yield [*lines[:at], line.replace('while', 'if', 1), *lines[at + 1:]]


def broadcast_to_signal(lines: Lines) -> Iterator[Lines]:
    for at, line in enumerate(lines):
        if 'cond_broadcast' in code(line):
            yield [*lines[:at], line.replace('cond_broadcast', 'cond_signal', 1), *lines[at + 1:]]


def swap_locks(lines: Lines) -> Iterator[Lines]:
    return (swapped(lines, first, second) for first, second in neighbours(lines)
            if TAKE.search(lines[first]) and TAKE.search(lines[second]))


def swap_statements(lines: Lines) -> Iterator[Lines]:
    others = [*narrow_section(lines), *swap_locks(lines)]
    mutants = (swapped(lines, *pair) for pair in neighbours(lines))
    return (mutant for mutant in mutants if mutant not in others)


MUTATIONS: list[Callable[[Lines], Iterator[Lines]]] = [
    drop_lock, wrong_lock, narrow_section, while_to_if, broadcast_to_signal, swap_locks,
    swap_statements]


def judge(model: Path, mutant: str) -> tuple[bool, str] | None:
    """Whether it is mended, and the details; nothing if it has no violation."""
    def run(text: str, *words: str) -> Report:
        return report_of(*words, '--jobs=1', '--timeout=20', '-', source=text, folder=model.parent)

    if run(mutant, 'check')['verdict'] != 'violation':
        return None
    planted = changed_lines(model.read_text(), mutant)
    result = run(mutant, 'repair', '--edits')
    is_repaired = result['verdict'] == 'repaired'
    repair = changed_lines(mutant, result['source']) if is_repaired else []
    is_mended = (is_repaired and len(repair) <= 2 * len(planted) + 2
                 and run(result['source'], 'check')['verdict'] == 'verified')
    return is_mended, f'{model}: planted {planted}: {result["verdict"]} {repair}'


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument('--least', type=float, default=90)
    parser.add_argument('--show', action='store_true', help='also list the mended mutants')
    parser.add_argument('paths', type=Path, nargs='+')
    arguments = parser.parse_args()
    models = sorted(model for path in arguments.paths
                    for model in ([path] if path.is_file() else path.rglob('*.ainf'))
                    if '// expect check: verified' in model.read_text())
    jobs = [(mutate.__name__, model, ''.join(mutant)) for model in models for mutate in MUTATIONS
            for mutant in mutate(model.read_text().splitlines(keepends=True))]
    found: Counter[str] = Counter()
    mended: Counter[str] = Counter()
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        verdicts = pool.map(lambda job: judge(job[1], job[2]), jobs)
        for (kind, _, _), verdict in zip(jobs, verdicts):
            if verdict is None:
                continue
            found[kind] += 1
            mended[kind] += verdict[0]
            if arguments.show or not verdict[0]:
                print('mended' if verdict[0] else 'NOT MENDED', kind, verdict[1], flush=True)
    for kind in found:
        print(f'{kind:20} {mended[kind]:4} of {found[kind]}')
    share = 100 * mended.total() / max(found.total(), 1)
    print(f'{mended.total()} of {found.total()} mended ({share:.0f}%); '
          f'{len(jobs)} mutants of {len(models)} models')
    return share < arguments.least


if __name__ == '__main__':
    sys.exit(main())
