// The box for one's own working. Its lines are marked as they are typed, and a wrong one offers hints in three steps.

import { byId, element, faultText } from "./common.js";
import { ask } from "./server.js";

const PAUSE = 500; // ms after the last key
const STEPS = ["Where to look", "The principle", "The line"];
const box = byId("working");
const taken = new Map(); // how many hints have been asked for, by the text of the line
let problem; // gives the fields that describe the problem
let keptAs; // the key of the box's text in the tab's storage
let timer;
let newest = 0; // of the requests

const isHidden = () => byId("hide").checked;

/** With the solution hidden, the cause would give the answer away, so only the hints that were asked for are shown. */
function mark(line) {
  const verdict = line.rests_on ? `follows from line ${line.rests_on}` : line.verdict;
  const note = element("p", { className: line.verdict }, element("b", {}, `${line.line}: ${verdict}`), " ");
  note.append(element("code", {}, line.text));
  const count = taken.get(line.text) ?? 0;
  const isTold = line.verdict === "unreadable" || (!isHidden() && !line.rests_on);
  for (const words of [isTold ? line.cause : "", ...line.hints.slice(0, count)].filter(Boolean)) {
    note.append(element("span", { className: "hint" }, words));
  }
  if (count < line.hints.length) {
    const onclick = () => {
      taken.set(line.text, count + 1);
      const next = mark(line);
      note.replaceWith(next);
      next.querySelector("button")?.focus();
    };
    note.append(element("button", { onclick }, `Hint: ${STEPS[count].toLowerCase()}`));
  }
  return note;
}

async function markLines() {
  const request = ++newest;
  if (!box.value.trim()) return byId("marks").replaceChildren();
  const reply = await ask("working", { ...problem(), working: box.value, part: byId("part").value });
  if (request !== newest) return;
  if (reply.cancelled) return markSoon();
  const remarks = (reply.faults?.map(faultText) ?? reply.failed).map((remark) => element("p", {}, remark));
  byId("marks").replaceChildren(...remarks, ...(reply.lines ?? []).map(mark));
  byId("marks").classList.remove("outdated");
}

function markSoon() {
  newest += 1;
  byId("marks").classList.add("outdated");
  clearTimeout(timer);
  timer = setTimeout(markLines, PAUSE);
}

/** After each solve, since the problem may have changed. */
export function showParts(parts) {
  const chosen = byId("part").value;
  byId("part").replaceChildren(...parts.map((name) => element("option", { value: name }, `part ${name}`)));
  if (parts.includes(chosen)) byId("part").value = chosen;
  byId("part").hidden = parts.length < 2;
  markSoon();
}

/** Put in the box the working that this tab last had under that name. */
export function chooseWorking(name) {
  keptAs = `tubesym ${location.pathname} working ${name}`;
  try {
    box.value = sessionStorage.getItem(keptAs) ?? "";
  } catch { // storage may be switched off
    box.value = "";
  }
  markSoon();
}

export function startWorking(fields) {
  problem = fields;
  const hidingKey = `tubesym ${location.pathname} hide`;
  chooseWorking("");
  try {
    byId("hide").checked = sessionStorage.getItem(hidingKey) === "true";
  } catch {}
  const onChange = () => {
    byId("panes").classList.toggle("unsolved", isHidden());
    markSoon();
    try {
      sessionStorage.setItem(keptAs, box.value);
      if (!document.body.classList.contains("practice")) sessionStorage.setItem(hidingKey, isHidden());
    } catch {}
  };
  byId("own").open = Boolean(box.value) || isHidden();
  box.oninput = byId("hide").onchange = byId("part").onchange = onChange;
  onChange();
}
