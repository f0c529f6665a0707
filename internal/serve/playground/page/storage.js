// Keeps things across a reload. Where the browser refuses, the page works without.

const prefix = "sparql2dl.";

export function recall(name) {
  try {
    return JSON.parse(localStorage.getItem(prefix + name));
  } catch {
    return null;
  }
}

export function remember(name, value) {
  try {
    localStorage.setItem(prefix + name, JSON.stringify(value));
  } catch {
    // Storage is off or full.
  }
}
