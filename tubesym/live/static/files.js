// Files of the user's: a problem to open, and the figures and sheets that a problem names. Those last as long as the page.

import { byId } from "./common.js";

const LARGEST = 5_000_000; // bytes
const attached = new Map(); // the content of each in base 64, by its name

export const attach = (name, content) => attached.set(name, content);

/** Only those that the text names are sent with it. */
export const attachments = () => Object.fromEntries([...attached].filter(([name]) => byId("text").value.includes(name)));

export const inBase64 = (bytes) => btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
export const fromBase64 = (letters) => Uint8Array.from(atob(letters), (letter) => letter.charCodeAt(0));

/** As a problem file is read: UTF-16 if it is marked so, or else UTF-8, or else Windows-1252. */
function textOf(bytes) {
  const encoding = { 0xfffe: "utf-16le", 0xfeff: "utf-16be" }[256 * bytes[0] + bytes[1]] ?? "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** `open` puts a text in the editor, and `solve` tries the present one again. */
export function startFiles(open, solve, refuse) {
  const chooser = byId("chosen-files");
  byId("open-file").onclick = () => chooser.click();
  chooser.onchange = async () => {
    for (const file of [...chooser.files]) {
      if (file.size > LARGEST) return refuse(`${file.name} is too large. Keep it to ${LARGEST.toLocaleString("en")} bytes.`);
      const bytes = new Uint8Array(await file.arrayBuffer());
      const isNamed = byId("text").value.includes(file.name);
      if (/\.toml$/i.test(file.name) || (/\.txt$/i.test(file.name) && !isNamed)) open(textOf(bytes));
      else attach(file.name, inBase64(bytes));
    }
    chooser.value = "";
    solve();
  };
}
