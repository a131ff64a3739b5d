// A problem in a link. It stands after the #, which a browser sends to no server.

import { byId } from "./common.js";
import { fromBase64, inBase64 } from "./files.js";

const MARK = "#problem=";
const LARGEST = 1_000_000; // bytes of text, as for a problem file

async function through(bytes, stream) {
  const [reader, chunks] = [new Blob([bytes]).stream().pipeThrough(stream).getReader(), []];
  for (let size = 0, next = await reader.read(); !next.done; next = await reader.read()) {
    size += next.value.length;
    if (size > LARGEST) throw new Error("it is too long");
    chunks.push(next.value);
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

async function share(text) {
  const packed = inBase64(await through(text, new CompressionStream("deflate")));
  byId("link").value = new URL(MARK + packed.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", ""), location);
  byId("sharing").showModal();
  byId("link").select();
  const copied = await navigator.clipboard?.writeText(byId("link").value).then(() => true, () => false);
  byId("copied").textContent = copied ? "It has been copied." : "";
}

async function linkedText() {
  const [letters] = location.hash.slice(MARK.length).match(/^[\w-]*/); // a sentence may have added its full stop
  const packed = fromBase64(letters.replaceAll("-", "+").replaceAll("_", "/"));
  return new TextDecoder().decode(await through(packed, new DecompressionStream("deflate")));
}

/** `open` puts a text in the editor. If `hasOwnText` says that the user's own is there, they are asked first. */
export async function startLinks(wholeText, open, hasOwnText) {
  const follow = async () => {
    if (!location.hash.startsWith(MARK)) return;
    const linked = await linkedText().catch(() => null);
    history.replaceState(null, "", location.pathname + location.search);
    if (linked !== null && (!hasOwnText() || linked === byId("text").value)) return open(linked);
    byId("linked-title").textContent = linked === null ? "This link is damaged or cut short" : "Open the problem in this link?";
    byId("linked-text").textContent = linked ?? "Ask for it again, or for the problem file.";
    byId("open-linked").hidden = linked === null;
    byId("open-linked").onclick = () => open(linked);
    byId("linked").showModal();
  };
  Object.assign(byId("share"), { hidden: false, onclick: () => share(wholeText()) });
  addEventListener("hashchange", follow);
  await follow();
}
