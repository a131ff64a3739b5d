// The page's one way to the solver, for a site with no server: solutions made beforehand, and Python in a worker.

import { attachments, attach } from "./files.js";
import { run, startSolver } from "./solver.js";

const known = new Map(); // where the solution of each of the site's own texts lies
let start;

const fetched = async (path) => (await fetch(path)).json();

/** One version of one of the site's problems. Its files are attached, and its solution needs no solver. */
export async function prepared(name, number = 0) {
  const path = start.solved[name][number % start.solved[name].length];
  const version = await fetched(path);
  for (const [file, content] of Object.entries(version.files)) attach(file, content);
  known.set(version.text, () => version);
  return version;
}

/** What the page begins with: the names, the examples, and where their solutions and the runtime lie. */
export async function opening() {
  start = await fetched("start.json");
  for (const example of start.isPractice ? [] : start.examples) known.set(example.text, () => prepared(example.name));
  return start;
}

/** The solver's reply. Whatever goes wrong is given as its `faults`. */
export async function ask(action, fields) {
  const isUsual = action === "solve" && !fields.dragged && fields.detail === (start.isPractice ? "question" : "brief");
  const version = isUsual && (await Promise.resolve(known.get(fields.text)?.()).catch(() => null));
  startSolver(start.runtime); // only now, so that the first screen has had the connection to itself
  if (version) return version.reply;
  for (const [file, name] of Object.entries(start.files)) { // the site's own, for a text that has been edited or linked
    if (fields.text.includes(file) && !(file in attachments())) await prepared(name).catch(() => {});
  }
  return run(action, { ...fields, files: attachments() });
}
