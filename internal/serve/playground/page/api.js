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

async function post(route, body, signal) {
  const headers = { "Content-Type": "application/json" };
  const response = await fetch(route, { method: "POST", headers, body: JSON.stringify(body), signal });
  return response.ok ? response.json() : failure((await response.text()).trim());
}

const failure = (message) => ({ problems: [{ message }] });
