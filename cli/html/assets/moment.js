// The state of an execution after some of its steps.

/**
 * @typedef {object} ThreadState
 * @property {number} id
 * @property {string} name
 * @property {Place} place
 * @property {string[]} locals
 * @property {Thread['status']} status
 * @property {Wait | undefined} wait
 *
 * @typedef {object} Moment
 * @property {Execution} execution
 * @property {number} position How many steps have run.
 * @property {Step | undefined} step The last of them.
 * @property {string[]} values Empty for a variable that does not exist now.
 * @property {ThreadState[]} threads Those that have been started.
 * @property {Execution['failure']} failure Set at the end only.
 */

/**
 * @param {Execution} execution
 * @param {number} position
 * @returns {Moment}
 */
function momentOf(execution, position) {
  const past = execution.steps.slice(0, position);
  const values = execution.variables.map((variable) => variable.initial);
  for (const { changes } of past) {
    for (const change of changes) values[change.variable] = change.after;
  }
  const failure = position === execution.steps.length ? execution.failure : null;
  const threads = threadsAfter(execution, past);
  return { execution, position, step: past[position - 1], values, threads, failure };
}

/**
 * @param {Execution} execution
 * @param {Step[]} past
 * @returns {ThreadState[]}
 */
function threadsAfter(execution, past) {
  const latest = new Map(past.map((step) => [step.thread, step]));
  const waits = past.length > 0 ? past[past.length - 1].waits : [];
  const started = execution.threads.filter((thread) => thread.createdIn < past.length);
  return started.map(({ name, start, status }, id) => {
    const step = latest.get(id);
    const wait = waits.find((each) => each.thread === id);
    if (!step) return { id, name, wait, place: start, locals: [], status };
    return { id, name, wait, place: step.stop, locals: step.locals, status: step.end };
  });
}
