// Practice: a version of one's own, with verdicts and hints, and the solution only on request.

import { byId } from "./common.js";
import { prepared } from "./server.js";
import { chooseWorking } from "./working.js";

const key = `tubesym practice ${location.pathname}`;
let chosen = { name: "", number: Math.floor(Math.random() * 1e6) };

function showSolution(isShown) {
  byId("detail").value = isShown ? "brief" : "question";
  byId("hide").checked = !isShown;
  byId("reveal").textContent = isShown ? "Hide the solution" : "Show the solution";
}

/** `show` is called whenever the text or the detail has changed. */
export async function startPractice(start, show) {
  const open = async (name, step) => {
    chosen = { name, number: chosen.number + step };
    byId("text").value = (await prepared(name, chosen.number)).text;
    byId("another").hidden = start.solved[name].length < 2;
    showSolution(false);
    chooseWorking(`${name} ${chosen.number}`);
    try {
      localStorage.setItem(key, JSON.stringify(chosen));
    } catch {} // storage may be switched off
    show();
  };
  try {
    chosen = JSON.parse(localStorage.getItem(key)) ?? chosen;
  } catch {}
  document.body.classList.add("practice");
  byId("open-gallery").textContent = byId("gallery-title").textContent = "Problems";
  byId("another").onclick = () => open(chosen.name, 1);
  byId("reveal").onclick = () => {
    showSolution(byId("hide").checked);
    show();
  };
  await open(chosen.name in start.solved ? chosen.name : start.first, 0);
  return (example) => open(example.name, 0);
}
