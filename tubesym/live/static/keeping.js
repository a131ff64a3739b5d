// Keep the text: as a draft at each edit, and in the served file when it is saved.

import { byId, faultText } from "./common.js";
import { beginDraft, keepInTab, startDrafts, writeDraft } from "./drafts.js";
import { typeOver } from "./editor.js";
import { forgetEdits } from "./history.js";
import { ask } from "./server.js";

const text = byId("text");
let path = ""; // of the served file, if there is one
let examples = [];
let disk = { text: "", version: "" }; // the file as it was when the text started from it
let latest = ""; // the version that was last seen on disk: empty if there was no file, and null if it was unreadable
let fileText = null; // the file's own text, while another is open beside it
let isDraftSafe = true; // false if the browser cannot keep it

const say = (words) => (byId("saved").textContent = words);
const fileName = () => path.split(/[\\/]/).at(-1);
const whatHappened = () => (latest ? "The file has changed on disk" : "The file is no longer on disk");
const isSaved = () => Boolean(latest) && latest === disk.version && text.value === disk.text;
export const isKeptElsewhere = () => !text.value.trim() || examples.some((example) => example.text === text.value);
const draft = () => ({ text: text.value, disk, fileText, isBeside: isBeside(), isKeptElsewhere: isKeptElsewhere() });

export const isBeside = () => fileText !== null;

function sayIfSaved() {
  byId("back").hidden = !isBeside();
  if (!path) say("");
  else if (isBeside()) say(`This text is not ${fileName()}.`);
  else if (isSaved()) say("Saved");
  else if (latest === disk.version || latest === null) say("Not saved");
  else say(`Not saved. ${whatHappened()}.`);
}

export function keepDraft(keep = writeDraft) {
  sayIfSaved();
  try {
    keep(draft());
    isDraftSafe = true;
  } catch {
    isDraftSafe = false;
    say("This browser cannot keep the text. Save or download it before you leave.");
  }
}

/** Put another text in the editor. That which was there stays among the drafts. */
function open(other, beside) {
  keepDraft();
  if (!isDraftSafe && !isKeptElsewhere() && !isSaved() && !confirm("Your text will be lost. Go on?")) return false;
  const wasBeside = isBeside();
  fileText = path && beside ? (fileText ?? text.value) : null;
  beginDraft();
  typeOver(0, text.value.length, other);
  if (isBeside() !== wasBeside) forgetEdits();
  return true;
}

export const openBeside = (other) => open(other, true);

export function openDraft(chosen) {
  if (!open(chosen.text, chosen.isBeside)) return false;
  if (path && !chosen.isBeside) disk = chosen.disk; // so that a file that has changed since is not replaced unasked
  keepDraft();
  return true;
}

/** Let a menu keep its choice through a reload. */
export function keepChoice(menu) {
  const key = `tubesym-${menu.id}`;
  try {
    menu.value = localStorage.getItem(key) ?? menu.value;
    menu.addEventListener("change", () => localStorage.setItem(key, menu.value));
  } catch {
    // keepDraft says that this browser keeps nothing
  }
}

/** The text to begin with: unsaved work if there is any, or else the file's, or else the example. */
export async function firstText(start) {
  ({ path, examples } = start);
  const example = examples.find((each) => each.name === start.first).text;
  const kept = startDrafts(start.isSite ? `site ${location.pathname.replace(/index.html$/, "")}` : path);
  if (!path) return kept?.text ?? example;
  const file = await ask("read", { path });
  latest = file.version ?? null;
  if (file.faults) alert(faultText(file.faults[0]));
  let own = kept?.fileText ?? kept?.text ?? example;
  disk = kept?.disk ?? { text: example, version: "" };
  if (file.version && (!kept || [disk.text, file.text].includes(own))) [disk, own] = [file, file.text];
  if (!kept?.isBeside) return own;
  fileText = own;
  return kept.text;
}

async function lookAtDisk() {
  const known = disk;
  const file = await ask("read", { path });
  if (file.offline || disk !== known) return; // a save has overtaken this reply
  latest = file.version ?? null;
  if (file.version && file.text === (fileText ?? text.value)) disk = file;
  sayIfSaved();
}

async function loadFromDisk() {
  const file = await ask("read", { path });
  if (file.faults) return say(faultText(file.faults[0]));
  latest = file.version;
  if (!latest) return sayIfSaved(); // it was deleted while the question stood
  if (open(file.text, false)) disk = file;
  keepDraft();
}

/** Ask in the dialog before the file is replaced. `other` is the label and the action of a second choice, if any. */
function askBeforeSaving(title, replacing, version, other) {
  const dialog = byId("conflict");
  const { selectionStart, selectionEnd } = text;
  byId("conflict-title").textContent = title;
  byId("replace").textContent = replacing;
  Object.assign(byId("load"), { hidden: !other, textContent: other?.label ?? "" });
  dialog.returnValue = "";
  dialog.onclose = () => {
    text.blur(); // after a click in the dialog, Chromium gives back the focus without a caret
    text.focus({ preventScroll: true });
    text.setSelectionRange(selectionStart, selectionEnd);
    if (dialog.returnValue === "replace") write(version);
    if (dialog.returnValue === "load") other.action();
  };
  dialog.showModal();
}

function askAboutChange(version) {
  latest = version;
  sayIfSaved();
  const loading = version && { label: "Load it in place of my text", action: loadFromDisk };
  askBeforeSaving(whatHappened(), version ? "Replace it with my text" : "Save it again", version, loading);
}

async function write(version) {
  if (byId("save").ariaBusy === "true") return;
  const [saving, shown] = [text.value, fileText];
  byId("save").ariaBusy = "true";
  const reply = await ask("save", { path, text: saving, version });
  byId("save").ariaBusy = "false";
  if (reply.faults) return say(`Not saved. ${faultText(reply.faults[0])}`);
  if (reply.changed) return askAboutChange(reply.version);
  disk = { text: saving, version: reply.version };
  latest = reply.version;
  if (fileText === shown) fileText = null; // what was saved is now the file's text
  keepDraft();
}

function save() {
  if (!isBeside()) return write(disk.version);
  const back = { label: `Back to ${fileName()}`, action: () => open(fileText, false) };
  askBeforeSaving(`This text is not ${fileName()}`, `Replace ${fileName()} with it`, disk.version, back);
}

function offerSaving() {
  document.title = `${fileName()} · tubesym`;
  Object.assign(byId("save"), { hidden: false, textContent: `Save ${fileName()}`, title: path, onclick: save });
  Object.assign(byId("back"), { textContent: `Back to ${fileName()}`, onclick: () => open(fileText, false) });
  addEventListener("keydown", (event) => {
    if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    if (!document.querySelector("dialog[open]")) save();
  });
  for (const type of ["focus", "serverback"]) addEventListener(type, lookAtDisk);
}

export function startKeeping() {
  addEventListener("beforeunload", (event) => {
    if (!isDraftSafe && !isKeptElsewhere() && !isSaved()) event.preventDefault();
  });
  if (path) offerSaving();
  keepDraft(keepInTab);
}
