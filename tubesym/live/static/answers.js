// The answers that were asked for, with how each has just changed, and how the problem was read.

import { byId, element } from "./common.js";

let before = new Map(); // the answers that a change is measured from
let latest = new Map();

export const nameOf = (answer) => (answer.part === "main" ? answer.name : `${answer.part}.${answer.name}`);
const keyOf = (answer) => `${answer.part}.${answer.name}`;

function change(answer) {
  const old = before.get(keyOf(answer));
  if (!old || old.shown === answer.shown || old.value === null || answer.value === null) return "";
  return `${answer.value > old.value ? "▲" : "▼"} from ${old.shown}`;
}

function row(answer) {
  const cells = { name: nameOf(answer), value: answer.shown, change: change(answer), meaning: answer.meaning };
  const spans = Object.entries(cells).map(([className, words]) => element("span", { className }, words));
  return element("li", { title: answer.meaning }, ...spans);
}

/** During a drag, `isContinued` keeps the change measured from where the drag began. */
export function showAnswers(reply, isContinued) {
  if (!isContinued) before = latest;
  latest = new Map(reply.answers.map((answer) => [keyOf(answer), answer]));
  byId("answers").replaceChildren(...reply.answers.map(row));
  byId("read").textContent = reply.read;
}

export function forgetAnswers() {
  showAnswers({ answers: [], read: "" });
}

/** Such as "Solved, with 2 warnings. cp is still a symbol." */
export function statusOf({ warnings, symbols }) {
  if (!warnings.length) return "Solved.";
  const solved = `Solved, with ${warnings.length} warning${warnings.length > 1 ? "s" : ""}.`;
  if (symbols.length > 1) return `${solved} ${symbols.join(", ")} are still symbols.`;
  return symbols.length ? `${solved} ${symbols[0]} is still a symbol.` : solved;
}
