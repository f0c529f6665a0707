// Talks to the server.

export async function fetchSetup() {
  const response = await fetch("playground/setup");
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

// A View asks for one kind of reply. A new request cancels the last, which stops its work on the server.
export class View {
  #route;
  #pending = null;

  constructor(name) {
    this.#route = `playground/${name}`;
  }

  cancel() {
    this.#pending?.abort();
  }

  // Resolves to null if the request is cancelled. A failure is a reply with a problem.
  async ask(draft) {
    this.cancel();
    const { signal } = (this.#pending = new AbortController());
    const reply = await post(this.#route, draft, signal).catch(() => failure("the server does not answer"));
    return signal.aborted ? null : reply;
  }
}

// Resolves to the whole result of a draft as a file, or throws.
export async function fetchResult(draft, format) {
  const response = await send("playground/download", { ...draft, format });
  if (!response.ok) throw new Error((await response.text()).trim());
  return response.blob();
}

function send(route, body, signal) {
  return fetch(route, { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body), signal });
}

async function post(route, body, signal) {
  const response = await send(route, body, signal);
  return response.ok ? response.json() : failure((await response.text()).trim());
}

const failure = (message) => ({ problems: [{ message }] });
