// Source text, with the place of each thread.

const TOKENS = new RegExp([
  /(?<comment>\/\/.*|\/\*[^]*?\*\/)/,
  /(?<string>"(?:\\.|[^"\\\n])*")/,
  /\b(?<concurrency>async|await|cooperative(?=\s*\{)|daemon|join|satomic|sync|watomic|yield)\b/,
  /\b(?<keyword>assert|assume|axiom|bool|break|const|continue|delete|do|else|enum|false|for|if|import|int|new|NULL|return|struct|thread_t|true|typedef|void|while)\b/,
  /\w+|[^]/,
].map((pattern) => pattern.source).join('|'), 'g');

/**
 * One `code` element a line.
 * @param {string} text
 */
function highlight(text) {
  const lines = [element('code', '')];
  for (const token of text.replace(/\n$/, '').matchAll(TOKENS)) {
    const groups = token.groups || {};
    const kind = Object.keys(groups).find((name) => groups[name]);
    token[0].split('\n').forEach((piece, index) => {
      if (index > 0) lines.push(element('code', ''));
      lines[lines.length - 1].append(kind ? element('span', kind, piece) : piece);
    });
  }
  for (const line of lines) line.normalize();
  return lines;
}

/** @param {string} text */
function listing(text) {
  return highlight(text).map((code, index) => element(
    'div', 'line', element('span', 'line-number', String(index + 1)), element('span', 'sign'),
    code, element('span', 'tags')));
}

/**
 * @param {HTMLElement} line
 * @param {string} classes
 * @param {string} sign
 */
function markLine(line, classes, sign) {
  line.className = `line ${classes}`;
  line.children[1].textContent = sign;
}

/**
 * @param {HTMLElement} line
 * @param {string} classes
 * @param {string} text
 */
function tagLine(line, classes, text) {
  line.children[3].append(element('span', `tag ${classes}`, text));
}

class SourcePanel {
  /** @param {Page['files']} files */
  constructor(files) {
    this.listings = files.map((file) => (file.text ? listing(file.text) : []));
    /** @type {Set<HTMLElement>} */
    this.marked = new Set();
    fill('source', this.listings.flatMap((lines, file) => (
      file > 0 && lines.length > 0 ? [element('div', 'file-name', files[file].name), ...lines] : lines)));
  }

  /**
   * @param {Place} place
   * @param {(line: HTMLElement) => void} change Undone by the next `draw`.
   */
  at(place, change) {
    const line = this.listings[place.file][place.line - 1];
    if (!line) return;
    this.marked.add(line);
    change(line);
  }

  clear() {
    for (const line of this.marked) {
      markLine(line, '', '');
      line.children[3].replaceChildren();
    }
    this.marked.clear();
  }

  /** @param {Moment} moment */
  draw({ step, threads, failure }) {
    this.clear();
    const running = step ? step.thread : 0;
    for (const row of step ? step.rows : []) {
      this.at(row, (line) => markLine(line, `ran ${threadClass(running)}`, '▸'));
    }
    if (failure) this.at(failure.at, (line) => markLine(line, 'failing', '✖'));
    for (const { id, name, place, wait } of threads.filter(({ status }) => status !== 'exit')) {
      const classes = `${threadClass(id)} ${id === running ? 'active' : ''} ${wait ? 'waiting' : ''}`;
      this.at(place, (line) => tagLine(line, classes, wait ? `${name} waits` : name));
    }
    const panel = byId('source');
    reveal(panel, panel.querySelector('.failing') || panel.querySelector('.active') || panel.querySelector('.ran'));
  }
}
