// Runs one job at a time in a worker, which is replaced if it hangs. A solve outdates every earlier solve and check.

import { byId } from "./common.js";

const AT_THE_START = ["symbols", "numbers", "tubesym"];
const LONGEST_JOB = 120_000; // ms; twice the server's limit, since a browser is slower
const GRACE = 8000; // ms for which an outdated job may go on, which is cheaper than a new worker
const LOOK = 250; // ms between looks at a busy worker
const MEGABYTE = 1e6;
let runtime; // the path and size of each of its files
let solver = null; // a promise of the worker
let turn = Promise.resolve();
let edits = 0;

const failure = (cause, remedy) => ({ faults: [{ cause, remedy }] });

function showLoading(words, share = null) {
  byId("loading").hidden = !words;
  byId("loading-words").textContent = words;
  if (share === null) byId("loaded").removeAttribute("value");
  else byId("loaded").value = share;
}

/** The contents of these files, which are kept for later visits if the browser allows that. */
async function download(labels, what) {
  const kept = await globalThis.caches?.open(`tubesym ${new URL(".", location)} runtime`).catch(() => null);
  const total = labels.reduce((sum, label) => sum + runtime[label].size, 0);
  let loaded = 0;
  const counting = () => new TransformStream({
    transform(chunk, output) {
      loaded += chunk.length;
      showLoading(`Loading ${what}: ${(loaded / MEGABYTE).toFixed(0)} of ${(total / MEGABYTE).toFixed(0)} MB`, loaded / total);
      output.enqueue(chunk);
    },
  });
  return Promise.all(labels.map(async (label) => {
    const { path, size } = runtime[label];
    const old = await kept?.match(path);
    const response = old ?? (await fetch(path));
    const content = await new Response(response.body.pipeThrough(counting())).arrayBuffer();
    if (!response.ok || content.byteLength !== size) throw new Error(`${path} is missing or damaged`);
    const type = { mjs: "text/javascript", wasm: "application/wasm" }[path.split(".").at(-1)] ?? "application/octet-stream";
    if (!old) await kept?.put(path, new Response(content, { headers: { "Content-Type": type } })).catch(() => {});
    return content;
  }));
}

function send(worker, message) {
  return new Promise((resolve, reject) => {
    worker.onmessage = ({ data }) => (data.error ? reject(new Error(data.error)) : resolve(data.reply));
    worker.onerror = (event) => reject(new Error(event.message ?? "the worker did not start"));
    worker.postMessage(message, message.archives ?? []);
  });
}

async function newWorker() {
  const keeping = navigator.serviceWorker?.register("offline.js").then(() => navigator.serviceWorker.ready);
  const ofPyodide = Object.keys(runtime).filter((label) => label.includes("."));
  const archives = (await download([...AT_THE_START, ...ofPyodide], "the solver")).slice(0, AT_THE_START.length);
  await Promise.race([keeping?.catch(() => {}), new Promise((resolve) => setTimeout(resolve, GRACE))]);
  showLoading("Starting the solver");
  const worker = Object.assign(new Worker(new URL("worker.js", import.meta.url), { type: "module" }), { has: new Set() });
  await send(worker, { pyodide: new URL(runtime["pyodide.mjs"].path, location).href, archives });
  return worker;
}

export function startSolver(files) {
  runtime = files;
  if (solver) return;
  solver = newWorker().finally(() => showLoading(""));
  solver.catch(() => (solver = null)); // the next job tries again, and tells why if that fails too
}

async function addWhatItNeeds(worker, task, fields) {
  const hasWorkbook = Object.values(fields.files).some((content) => content.startsWith("UEsD")); // "PK" in base 64
  const needs = { typst: ["pdf", "tex"].includes(task) && "the typesetter", sheets: hasWorkbook && "the reader of workbooks" };
  for (const [label, what] of Object.entries(needs)) {
    if (!what || worker.has.has(label)) continue;
    await send(worker, { archives: await download([label], what).finally(() => showLoading("")) });
    worker.has.add(label);
  }
}

async function inWorker(worker, task, fields, isOutdated) {
  const begun = performance.now();
  let watch;
  const stopped = new Promise((resolve) => {
    watch = setInterval(() => {
      const elapsed = performance.now() - begun;
      if (elapsed > GRACE && isOutdated()) resolve({ cancelled: true });
      if (elapsed > LONGEST_JOB) resolve(failure(`the problem was stopped after ${LONGEST_JOB / 1000} s`, "Simplify it"));
    }, LOOK);
  });
  const ended = (error) => failure(`the solver ended (${error.message.split("\n")[0]})`, "Simplify the problem, and try again");
  const done = send(worker, { task, fields }).then((reply) => ({ reply }), ended);
  const outcome = await Promise.race([done, stopped]).finally(() => clearInterval(watch));
  if (outcome.reply) return JSON.parse(outcome.reply);
  worker.terminate();
  solver = null;
  startSolver(runtime);
  return outcome;
}

export function run(task, fields) {
  if (task === "solve") edits += 1;
  const edit = edits;
  const isOutdated = () => ["solve", "check", "working"].includes(task) && edit !== edits;
  const job = async () => {
    startSolver(runtime);
    const worker = await solver;
    if (isOutdated()) return { cancelled: true };
    await addWhatItNeeds(worker, task, fields);
    return inWorker(worker, task, fields, isOutdated);
  };
  const remedy = "Your text is kept. Check the connection, and try again or reload the page";
  turn = turn.then(job).catch((error) => failure(`what this needs could not be loaded (${error.message})`, remedy));
  return turn;
}
