// Keeps the site for use offline. BUILD, which is put above this, lists its files.
// The page is taken from the network if that answers, so a rebuilt site is seen at once. The runtime's files never change.

const PREFIX = `tubesym ${registration.scope} `;
const [PAGE, RUNTIME] = [PREFIX + BUILD.stamp, `${PREFIX}runtime`];
const PATIENCE = 4000; // ms for the network, before the kept copy is used
const addressOf = (path) => new URL(path, registration.scope).href;

async function keepThePage() {
  const requests = BUILD.page.map((path) => new Request(path, { cache: "no-cache" }));
  await (await caches.open(PAGE)).addAll(requests);
  await skipWaiting();
}

async function forgetEarlierBuilds() {
  for (const name of await caches.keys()) {
    if (name.startsWith(PREFIX) && ![PAGE, RUNTIME].includes(name)) await caches.delete(name);
  }
  const kept = await caches.open(RUNTIME);
  for (const request of await kept.keys()) {
    if (!BUILD.runtime.map(addressOf).includes(request.url)) await kept.delete(request);
  }
  await clients.claim();
}

async function ofThePage(path) {
  const kept = await caches.match(path, { cacheName: PAGE });
  const fresh = fetch(path, { cache: "no-cache", signal: kept && AbortSignal.timeout(PATIENCE) });
  return kept ? fresh.then((response) => (response.ok && !response.redirected ? response : kept), () => kept) : fresh;
}

async function ofTheRuntime(request) {
  return (await caches.match(request, { cacheName: RUNTIME })) ?? fetch(request);
}

addEventListener("install", (event) => event.waitUntil(keepThePage()));
addEventListener("activate", (event) => event.waitUntil(forgetEarlierBuilds()));
addEventListener("fetch", (event) => {
  const path = event.request.url.split(/[?#]/)[0].replace(registration.scope, "") || "index.html";
  if (BUILD.page.includes(path)) event.respondWith(ofThePage(path));
  else if (path.startsWith("runtime/")) event.respondWith(ofTheRuntime(event.request));
});
