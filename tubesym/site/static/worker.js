// Python, in a worker of the browser. It gets archives to unpack, and jobs to do.

const SIGALRM = 14;
const GLANCES = 32; // of Python's at its signals, for each look at the clock
let python;
let replyTo;

/** Python has no threads or timers here. But it keeps reading this "buffer" for signals, so that can watch the clock. */
function setAlarm(seconds) {
  const deadline = performance.now() + 1000 * seconds;
  let glances = 0;
  const buffer = {
    get 0() {
      glances += 1;
      return glances % GLANCES === 0 && performance.now() > deadline ? SIGALRM : 0;
    },
    set 0(_) {},
  };
  python.setInterruptBuffer(seconds > 0 ? buffer : undefined);
}

async function done({ pyodide, archives, task, fields }) {
  if (pyodide) {
    python = await (await import(pyodide)).loadPyodide();
    python.registerJsModule("tubesym_clock", { set_alarm: setAlarm });
  }
  for (const archive of archives ?? []) python.unpackArchive(archive, "zip", { extractDir: python._api.sitePackages });
  python.runPython("import importlib; importlib.invalidate_caches()");
  replyTo ??= python.pyimport("tubesym.live.in_browser").reply_as_json;
  return task ? replyTo(task, JSON.stringify(fields)) : null;
}

onmessage = ({ data }) => done(data).then(
  (reply) => postMessage({ reply }),
  (error) => postMessage({ error: String(error.message).trim().split("\n").at(-1) }),
);
