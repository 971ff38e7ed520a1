// What both pages use. Text from a user or from the service is only ever set as text.

/** The element with this id. */
export const byId = (id) => document.getElementById(id);

/** A new element with these properties and children. */
export function element(name, properties = {}, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

/** The service's limits and state. It shows the token's field if one is needed. */
export async function health() {
  const state = await (await fetch("/health")).json();
  byId("token-field").hidden = !state.needs_token;
  return state;
}

/** Sends a GET, or a POST if there is JSON text to send, with the token if one was given. */
export async function send(path, json, signal) {
  const headers = {};
  const token = byId("token").value.trim();
  if (/[^!-~]/.test(token)) throw new Error("A token holds only ASCII characters, and no spaces.");
  if (token) headers.Authorization = `Bearer ${token}`;
  if (json !== undefined) headers["Content-Type"] = "application/json";
  try {
    return await fetch(path, { method: json === undefined ? "GET" : "POST", headers, body: json, signal });
  } catch {
    throw new Error("The isomac process does not answer. Is it still running?");
  }
}
