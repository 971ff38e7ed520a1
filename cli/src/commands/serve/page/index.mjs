import { byId, element, health, send } from "./shared.mjs";

// Explaining tries thousands of recipes, so it waits for a pause in the typing.
const EXPLAIN_DELAY_MS = 200;
const LANGUAGES = { python: "Python", node: "Node", csharp: "C#", ruby: "Ruby", openssl: "OpenSSL" };

let file = null;
let snippets = {};
let latest = new AbortController();
let largestFile = Number.POSITIVE_INFINITY;

const sentence = (text) => text.charAt(0).toUpperCase() + text.slice(1);
const bytes = (count) => `${count.toLocaleString("en")} byte${count === 1 ? "" : "s"}`;

async function ask(path, request, signal) {
  const reply = await send(path, JSON.stringify(request), signal);
  if (reply.status === 401) throw new Error("Enter the service’s token above.");
  if (!reply.ok) throw new Error(sentence((await reply.json()).error.message));
  return reply;
}

function showTag(tag, matches) {
  byId("tag").value = tag;
  byId("copy-tag").disabled = !tag;
  byId("verdict").className = matches === null ? "" : matches ? "match" : "no-match";
  byId("verdict").textContent = matches === null ? "" : matches ? "It matches." : "It does not match as given.";
}

function showExplanation(found) {
  const items = (lines) => lines.map((line) => element("li", {}, sentence(line)));
  const differences = found.differences.map((difference) => difference.description);
  byId("summary").textContent = sentence(found.summary);
  byId("reasons").replaceChildren(...items([...differences, ...found.hints]));
  byId("ruled-out-list").replaceChildren(...items(found.ruled_out));
  byId("ruled-out").hidden = found.ruled_out.length === 0;

  const chosen = byId("language").value;
  snippets = found.snippets;
  const options = Object.keys(snippets).map(
    (name) => new Option(LANGUAGES[name] ?? name, name, false, name === chosen),
  );
  byId("language").replaceChildren(...options);
  byId("snippet-field").hidden = options.length === 0;
  showSnippet();
  byId("explanation").hidden = false;
}

function showSnippet() {
  byId("snippet").textContent = snippets[byId("language").value] ?? "";
}

async function update() {
  latest.abort();
  latest = new AbortController();
  const { signal } = latest;
  const text = byId("message").value;
  const expected = byId("expected").value.trim();
  const request = {
    key: { secret: byId("key").value, format: byId("format").value },
    message: file ? { base64: file.base64 } : { text },
    algorithm: byId("algorithm").value,
    encoding: byId("encoding").value,
  };
  const ending = text.endsWith("\n") ? ", ending in a line feed" : "";
  byId("size").textContent = file ? bytes(file.size) : `${bytes(new Blob([text]).size)} of UTF-8${ending}`;
  byId("explanation").hidden = true;
  byId("problem").textContent = "";
  // The tag on show belongs to the earlier input until the reply comes.
  byId("copy-tag").disabled = true;
  if (!request.key.secret) return showTag("", null);

  let matches = null;
  try {
    const reply = await (await ask("/v1/mac", { ...request, expect: expected || null }, signal)).json();
    signal.throwIfAborted();
    matches = reply.matches;
    showTag(reply.tag, matches);
    if (matches !== false) return;
    await new Promise((resume) => setTimeout(resume, EXPLAIN_DELAY_MS));
    const found = await (await ask("/v1/explain", { ...request, tag: expected }, signal)).json();
    signal.throwIfAborted();
    showExplanation(found);
  } catch (error) {
    if (signal.aborted) return;
    if (matches === null) showTag("", null);
    byId("problem").textContent = error.message;
  }
}

function base64Of(blob) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.split(",")[1] ?? "");
    reader.onerror = () => reject(new Error("That file cannot be read."));
    reader.readAsDataURL(blob.slice());
  });
}

async function useFile(picked) {
  try {
    if (picked?.size > largestFile) {
      throw new Error(`This service takes files of up to ${bytes(largestFile)}. For larger ones, run isomac mac FILE.`);
    }
    file = picked ? { size: picked.size, base64: await base64Of(picked) } : null;
  } catch (error) {
    latest.abort();
    showTag("", null);
    byId("explanation").hidden = true;
    byId("problem").textContent = error.message;
    return;
  } finally {
    byId("file").value = "";
  }
  byId("file-name").textContent = picked?.name ?? "";
  byId("chosen").hidden = !file;
  byId("message").hidden = Boolean(file);
  if (!file) byId("message").focus();
  await update();
}

function showKey(shown) {
  byId("key").type = shown ? "text" : "password";
  byId("show-key").textContent = shown ? "Hide" : "Show";
}

async function makeKey() {
  try {
    byId("key").value = await (await ask("/generatestrongkey")).text();
    // As the command reads a key file by default.
    byId("format").value = "text";
    showKey(true);
    await update();
  } catch (error) {
    byId("problem").textContent = error.message;
  }
}

async function copy(source, button) {
  try {
    await navigator.clipboard.writeText(source.textContent);
    button.textContent = "Copied";
  } catch {
    // Browsers have no clipboard for a page on plain HTTP from another machine.
    getSelection().selectAllChildren(source);
    button.textContent = document.execCommand("copy") ? "Copied" : "Selected";
  }
  setTimeout(() => button.replaceChildren("Copy"), 1500);
}

for (const id of ["token", "message", "key", "format", "algorithm", "encoding", "expected"]) {
  byId(id).addEventListener("input", update);
}
byId("language").addEventListener("input", showSnippet);
byId("file").addEventListener("change", (event) => event.target.files[0] && useFile(event.target.files[0]));
byId("choose-file").addEventListener("click", () => byId("file").click());
byId("remove-file").addEventListener("click", () => useFile(null));
byId("show-key").addEventListener("click", () => showKey(byId("key").type === "password"));
byId("make-key").addEventListener("click", makeKey);
byId("copy-tag").addEventListener("click", () => copy(byId("tag"), byId("copy-tag")));
byId("copy-snippet").addEventListener("click", () => copy(byId("snippet"), byId("copy-snippet")));

for (const name of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(name, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dropping", name === "dragover");
    if (name === "drop") useFile(event.dataTransfer.files[0]);
  });
}

byId("host").textContent = location.host;
update();
// Base64 makes four bytes of three, and the request's other fields need a little room.
largestFile = Math.floor(Math.max(0, (await health()).max_body - 4096) / 4) * 3;
