// A repair: its points, and the model before and after.

/**
 * @param {FixPoint[]} points
 * @param {(execution: Execution, caption: string) => void} play
 */
function drawPoints(points, play) {
  fill('points', points.map(({ place, code, reason, execution }, index) => {
    const title = [element('strong', '', `${place} `), element('code', '', code)];
    const text = element('div', '', ...title, element('p', 'faint', reason));
    const item = element('li', '', element('span', 'tag', `point ${index + 1}`), text);
    const caption = `The fix without point ${index + 1} (${place} ${code})`;
    if (execution) item.append(button('Watch it fail without this point', () => play(execution, caption)));
    return item;
  }));
}

/**
 * Lines that were only indented stay side by side.
 * @param {HTMLElement[]} removed
 * @param {HTMLElement[]} added
 * @returns {(HTMLElement | undefined)[][]}
 */
function pairChangedLines(removed, added) {
  const codeOf = (/** @type {HTMLElement} */ line) => (line.children[2].textContent || '').trim();
  const rows = [];
  const flushRemoved = (/** @type {number} */ count) => {
    for (const line of removed.splice(0, count)) {
      markLine(line, 'removed', '−');
      rows.push([line, undefined]);
    }
  };
  for (const line of added) {
    const match = removed.findIndex((old) => codeOf(old) === codeOf(line));
    markLine(line, 'added', match < 0 ? '+' : '│');
    flushRemoved(match);
    rows.push([match < 0 ? undefined : removed.shift(), line]);
  }
  flushRemoved(removed.length);
  return rows;
}

/**
 * @param {string} original
 * @param {Fix} fix
 */
function drawComparison(original, fix) {
  const oldLines = listing(original);
  const [before, after] = [[...oldLines], listing(fix.source)];
  const pairs = (fix.marks.match(/ |-*\++|-+/g) || []).flatMap((run) => {
    if (run === ' ') return [[before.shift(), after.shift()]];
    const removals = run.lastIndexOf('-') + 1;
    return pairChangedLines(before.splice(0, removals), after.splice(0, run.length - removals));
  });
  fix.points.forEach((point, index) => {
    const line = oldLines[point.line - 1];
    if (!line) return;
    markLine(line, 'point', '●');
    tagLine(line, '', `point ${index + 1}`);
  });
  fill('comparison', pairs.map((pair) => element('div', 'halves', ...pair.map((line) => line || element('div', '')))));
}
