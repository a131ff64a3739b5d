// The page: each edit goes to the solver, and its solution or its faults come back.

import { forgetAnswers, nameOf, showAnswers, statusOf } from "./answers.js";
import { startChoosing } from "./choosing.js";
import { byId, element, faultText } from "./common.js";
import { startCompletion } from "./completion.js";
import { drawLines, startEditor } from "./editor.js";
import { fromBase64, startFiles } from "./files.js";
import { remember, startHistory } from "./history.js";
import { firstText, isBeside, isKeptElsewhere, keepChoice, keepDraft, openBeside, openDraft, startKeeping } from "./keeping.js";
import { startLinks } from "./links.js";
import { showNotes } from "./notes.js";
import { ask, opening } from "./server.js";
import { drawSliders } from "./sliders.js";
import { showParts, startWorking } from "./working.js";

const TYPING_PAUSE = 200; // ms after the last key
const DRAG_PATIENCE = 3000; // ms for which a drag lets a solve finish, so that the figures move while it lasts
const SLOW = 1000; // ms after which a solve is said to be running
const RETRY = 2000; // ms before a solve that another tab has cancelled is sent again
const text = byId("text");
const start = await opening();
let timer; // of the next solve
let running = null; // the newest request that has no reply yet
let isDragged = false; // since that request was sent
let dragged = ""; // the name of the input whose profiles are in view
let compared = ""; // that of the input whose drag the answers last followed
let stem = start.stem; // what downloads are called
let carried = {}; // the last text that was solved, and the same with the points of its sheets
let edits = 0; // of the problem and of the answer to check
let scroll = { wanted: 0, reached: 0 }; // they differ while a solution is too short to scroll that far

const problem = () => ({ text: text.value, detail: byId("detail").value, beside: isBeside() ? "yes" : "" });

const wholeText = () => (carried.text === text.value && carried.whole) || text.value;

function setStatus(words, className = "") {
  Object.assign(byId("status"), { textContent: words, className });
}

function setCurrent(isCurrent) {
  byId("panes").classList.toggle("stale", !isCurrent);
  byId("pdf").disabled = byId("tex").disabled = !isCurrent;
}

function showSolving() {
  setStatus("Solving…");
  setCurrent(false);
}

function showSolution(reply) {
  showProfiles(reply.profiles);
  const reading = byId("reading");
  if (reading.scrollTop !== scroll.reached) scroll.wanted = reading.scrollTop;
  byId("solution").innerHTML = reply.html; // the report's writer has escaped the user's text
  reading.scrollTop = scroll.wanted;
  scroll.reached = reading.scrollTop;
  byId("results").replaceChildren(...reply.results.map((name) => element("option", { value: name })));
  showAnswers(reply, dragged && dragged === compared);
  showParts(reply.parts);
  compared = dragged;
  if (reply.failed.length) setStatus(reply.failed.join(" "), "bad");
  else if (start.isPractice) setStatus(`Find ${reply.answers.filter((answer) => answer.meaning).map(nameOf).join(", ")}.`);
  else setStatus(statusOf(reply), reply.warnings.length ? "doubtful" : "");
}

/** The report's own plot is usually out of sight, so during a drag one floats over the page. */
function showProfiles(profiles) {
  byId("profiles").hidden = !(dragged && profiles);
  if (!profiles) return;
  byId("plot").innerHTML = profiles.svg;
  byId("plotted").textContent = profiles.part === "main" ? "" : `Part ${profiles.part}`;
}

function endDrag(event) {
  if (byId("sliders").contains(event.target) && event.key !== "Escape") return;
  dragged = compared = "";
  showProfiles(null);
}

function invite(words) {
  forgetAnswers();
  setCurrent(false);
  byId("solution").replaceChildren();
  setStatus(words);
}

function show(reply) {
  showNotes(reply);
  stem = reply.stem ?? stem;
  carried = { text: text.value, whole: reply.whole };
  if (reply.empty) return invite(faultText(reply.faults[0]));
  setCurrent(!reply.faults);
  if (!reply.faults) showSolution(reply);
  else if (byId("solution").hasChildNodes()) setStatus("Not solved. This is the last good solution.", "bad");
  else setStatus("Not solved.", "bad");
}

function solveAfter(delay) {
  clearTimeout(timer);
  timer = setTimeout(solve, delay);
}

async function solve() {
  clearTimeout(timer);
  const request = { sent: performance.now() };
  [running, isDragged] = [request, false];
  const slow = setTimeout(() => running === request && showSolving(), SLOW);
  const reply = await ask("solve", { ...problem(), dragged });
  clearTimeout(slow);
  if (running !== request) return;
  running = null;
  if (reply.cancelled) {
    setStatus("Waiting for another tab…");
    setCurrent(false);
    if (document.hasFocus()) solveAfter(RETRY);
    else addEventListener("focus", solve, { once: true });
    return;
  }
  show(reply);
  if (isDragged) solve();
}

function forgetVerdict() {
  edits += 1;
  byId("verdicts").replaceChildren();
}

function noteEdit() {
  keepDraft();
  forgetVerdict();
}

function onTyping() {
  noteEdit();
  showSolving();
  drawSliders(onDrag);
  running = null; // its faults would stand at the lines of an older text
  solveAfter(TYPING_PAUSE);
}

function onDrag(name) {
  dragged = name;
  remember(`drag ${name}`);
  noteEdit();
  drawLines();
  isDragged = true;
  if (running) solveAfter(running.sent + DRAG_PATIENCE - performance.now());
  else solve();
}

/** Without the right value. The cause of a wrong answer is a hint, which is given on request. */
function practiceNote(verdict) {
  const note = element("p", { className: verdict.verdict }, element("b", {}, verdict.verdict.toUpperCase()));
  const hint = element("button", { onclick: () => hint.replaceWith(` ${verdict.cause}`) }, "Hint");
  note.append(`: ${verdict.name} = ${verdict.claimed}.`, ...(verdict.cause ? [hint] : []));
  return note;
}

function verdictNote(verdict) {
  if (start.isPractice && byId("hide").checked) return practiceNote(verdict);
  let words = `: ${verdict.name} = ${verdict.claimed} (exact ${verdict.exact}`;
  if (verdict.part !== "main") words = ` in part ${verdict.part}${words}`;
  if (verdict.difference) words += `, off by ${verdict.difference}`;
  words += `). ${verdict.cause}`;
  if (verdict.basis) words += ` The verdict rests on this: ${verdict.basis}.`;
  const grade = element("b", {}, verdict.verdict.toUpperCase());
  return element("p", { className: verdict.verdict }, grade, words);
}

async function checkAnswer(event) {
  event.preventDefault();
  const edit = edits;
  byId("verdicts").replaceChildren("Checking…");
  const claim = { quantity: byId("quantity").value.trim(), answer: byId("answer").value };
  const reply = await ask("check", { ...problem(), ...claim });
  if (edit !== edits) return;
  if (reply.cancelled) return checkAnswer(event);
  const remarks = reply.faults?.map(faultText) ?? reply.failed;
  const notes = (reply.verdicts ?? []).map(verdictNote);
  byId("verdicts").replaceChildren(...notes, ...remarks.map((remark) => element("p", {}, remark)));
}

function offerFile(name, content) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
}

async function download(format) {
  setStatus("Writing the report…");
  const reply = await ask(format, problem());
  if (reply.faults) return setStatus(faultText(reply.faults[0]), "bad");
  offerFile(reply.name, fromBase64(reply.content));
  const notices = [...reply.failed, ...reply.notices];
  setStatus([`Downloaded ${reply.name}.`, ...notices].join(" "), notices.length ? "bad" : "");
}

function downloadTheProblem() {
  offerFile(`${stem}.toml`, wholeText());
  if (byId("status").textContent.startsWith("Downloaded")) setStatus(`Downloaded ${stem}.toml.`);
}

/** Another problem is in the editor, unless the user has kept the last. */
function showFromTheTop(isOpened) {
  if (!isOpened) return;
  forgetAnswers();
  text.setSelectionRange(0, 0);
  byId("editor").scrollTop = byId("reading").scrollTop = 0;
  scroll = { wanted: 0, reached: 0 };
}

function onServerBack() {
  byId("verdicts").replaceChildren();
  solve();
}

/** In practice there is no editor. The text is a version of one of the site's problems. */
async function startWithoutTheEditor() {
  const { startPractice } = await import("./practice.js");
  const open = await startPractice(start, () => {
    forgetVerdict();
    solve();
  });
  startChoosing(start.examples, open);
}

async function startWithTheEditor() {
  const openOwn = (other) => showFromTheTop(openBeside(other));
  text.value = await firstText(start);
  startHistory();
  startEditor();
  startCompletion(start);
  text.addEventListener("input", onTyping);
  for (const type of ["focusin", "pointerdown", "keydown", "wheel"]) addEventListener(type, endDrag);
  keepChoice(byId("detail"));
  byId("read-as").open = matchMedia("(min-width: 761px)").matches;
  startChoosing(start.examples, (example) => openOwn(example.text), (draft) => showFromTheTop(openDraft(draft)));
  startFiles(openOwn, solve, (words) => setStatus(words, "bad"));
  drawSliders(onDrag);
  startKeeping();
  if (start.isSite) await startLinks(wholeText, openOwn, () => !isKeptElsewhere());
  solve();
}

addEventListener("serverback", onServerBack);
byId("check").onsubmit = checkAnswer;
byId("check").oninput = forgetVerdict;
byId("detail").onchange = solve;
byId("pdf").onclick = () => download("pdf");
byId("tex").onclick = () => download("tex");
byId("toml").onclick = downloadTheProblem;
startWorking(problem);
await (start.isPractice ? startWithoutTheEditor() : startWithTheEditor());
