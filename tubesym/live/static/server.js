// The page's one way to the solver.

import { attachments } from "./files.js";

const RETRY = 2000; // ms between tries to reach a stopped server
const PATIENCE = 4000; // ms for a reply, and then for a sign of life. A busy server still gives that at once
let command = "tubesym serve";
let retrying = null;

const signOfLife = () => fetch("/api/start", { method: "HEAD", signal: AbortSignal.timeout(PATIENCE) });

function noteSilence() {
  retrying ??= setInterval(() => signOfLife().then(noteAnswer, noteSilence), RETRY);
}

/** Send `serverback` to the window, if the server had stopped. */
function noteAnswer() {
  if (!retrying) return;
  clearInterval(retrying);
  retrying = null;
  dispatchEvent(new Event("serverback"));
}

/** What the page begins with: the names, the examples, and the path of its file. */
export async function opening() {
  const start = await (await fetch("/api/start")).json();
  command = start.command;
  return start;
}

/** The server's reply. Whatever goes wrong is given as its `faults`. */
export async function ask(action, fields) {
  const giveUp = new AbortController();
  const watch = setInterval(() => signOfLife().catch(() => giveUp.abort()), PATIENCE);
  const body = JSON.stringify({ ...fields, files: attachments() });
  const request = { method: "POST", headers: { "Content-Type": "application/json" }, body };
  try {
    const response = await fetch(`/api/${action}`, { ...request, signal: giveUp.signal });
    if (response.status === 413) return { faults: [{ cause: "the text is too large", remedy: "Shorten it" }] };
    const reply = await response.json();
    noteAnswer();
    return reply;
  } catch {
    noteSilence();
    const remedy = `Your text is kept. To start it again, run: ${command}`;
    return { offline: true, faults: [{ cause: "the server does not answer", remedy }] };
  } finally {
    clearInterval(watch);
  }
}
