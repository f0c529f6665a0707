// Lets the user resize the panes, by pointer or by the arrow keys, and enlarge one.

import { recall, remember } from "./storage.js";

const [leastShare, mostShare, keyStep] = [10, 90, 4]; // in per cent

export function setUpPanes() {
  document.querySelectorAll("[role=separator]").forEach(setUpSeparator);
  for (const button of document.querySelectorAll(".enlarge")) {
    const enlarge = (isLarge) => button.setAttribute("aria-pressed", isLarge);
    button.addEventListener("click", () => enlarge(button.getAttribute("aria-pressed") !== "true"));
    document.addEventListener("keydown", (event) => event.key === "Escape" && enlarge(false));
    document.getElementById("input").addEventListener("focusin", () => enlarge(false)); // a link has led to a line
  }
}

function setUpSeparator(separator) {
  const frame = separator.parentElement;
  const [start, size, pointer] = separator.getAttribute("aria-orientation") === "vertical" ? ["left", "width", "clientX"] : ["top", "height", "clientY"];

  function shareAt(position) {
    const box = frame.getBoundingClientRect();
    return (100 * (position - box[start])) / box[size];
  }

  // A share of null goes back to the default.
  function resize(wanted) {
    const share = wanted === null ? null : Math.min(Math.max(wanted, leastShare), mostShare);
    frame.style.setProperty("--split", share === null ? "" : `${share}%`);
    separator.setAttribute("aria-valuenow", Math.round(share ?? 50));
    remember(separator.id, share);
  }

  separator.addEventListener("pointerdown", (event) => {
    event.preventDefault();
    separator.setPointerCapture(event.pointerId);
  });
  separator.addEventListener("pointermove", (event) => {
    if (separator.hasPointerCapture(event.pointerId)) resize(shareAt(event[pointer]));
  });
  separator.addEventListener("dblclick", () => resize(null));
  separator.addEventListener("keydown", (event) => {
    const direction = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 }[event.key];
    if (!direction) return;
    event.preventDefault();
    resize(shareAt(separator.getBoundingClientRect()[start]) + direction * keyStep);
  });
  resize(recall(separator.id));
}
