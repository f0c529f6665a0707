// Ties the page together. A run sends the draft (form.js) to the server (api.js),
// and hands each part of the replies to the module that shows it.

import { fetchSetup, View } from "./api.js";
import { listDerived, resetDerived, stopDerived } from "./derived.js";
import { byId, plural } from "./dom.js";
import { setUpExamples } from "./examples.js";
import { readDraft, writeDraft } from "./form.js";
import { showGraph } from "./graph.js";
import { hasLink, linkTo, takeLink } from "./link.js";
import { setUpPanes } from "./panes.js";
import { errorsOf, showProblems } from "./problems.js";
import { showProgram, showResult } from "./results.js";
import { recall, remember } from "./storage.js";
import { setUpTabs } from "./tabs.js";
import { setUpTheme } from "./theme.js";
import { learnWords } from "./words.js";

const running = new View("run");
const checking = new View("check");

// The state is "busy", "done", "failed" or "stale".
function setStatus(state, text) {
  document.body.dataset.state = state;
  byId("status").textContent = text;
  byId("stop").disabled = state !== "busy";
  byId("output").setAttribute("aria-busy", state === "busy");
}

async function run() {
  const draft = readDraft();
  const began = performance.now();
  setStatus("busy", "Running…");
  resetDerived(draft);
  listDerived();
  const [reply, checked] = await Promise.all([running.ask(draft), checking.ask(draft)]);
  if (!reply || !checked) return;

  showProgram(reply);
  showGraph(checked);
  learnWords(checked.words);
  showProblems([...reply.problems, ...checked.problems.filter((p) => p.warning)], draft);
  const summary = showResult(reply, draft);
  if (summary) setStatus("done", `${summary} in ${Math.round(performance.now() - began)} ms`);
  else setStatus("failed", plural(errorsOf(reply).length, "error"));
  if (JSON.stringify(draft) !== JSON.stringify(readDraft())) markStale();
}

function stop() {
  running.cancel();
  checking.cancel();
  stopDerived();
  setStatus("stale", "Stopped");
}

function markStale() {
  if (document.body.dataset.state !== "busy") setStatus("stale", "Changed since the last run");
}

async function share() {
  const link = await linkTo(readDraft());
  const state = document.body.dataset.state;
  history.replaceState(null, "", link);
  try {
    await navigator.clipboard.writeText(link);
    setStatus(state, "The link is copied");
  } catch {
    setStatus(state, "The link is in the address bar");
  }
}

function start({ examples, hasData, reachesOut }) {
  const { markExample, keepOwn } = setUpExamples(examples, open);

  function save() {
    const draft = readDraft();
    remember("draft", draft);
    if (hasLink()) history.replaceState(null, "", location.pathname); // it no longer says what the page shows
    markExample(draft);
  }

  function open(draft) {
    writeDraft(draft);
    save();
    run();
  }

  // Somebody else's query could send the server's data to another host, so there it waits for the user.
  async function openLink() {
    const draft = await takeLink().catch(() => null);
    if (!draft) return setStatus("failed", "The link is damaged, or was cut short");
    keepOwn();
    writeDraft({ ...examples[0].draft, ...draft });
    if (reachesOut) return setStatus("stale", "Read what the link holds, then press Run"); // unsaved, or a reload would run it
    save();
    run();
  }

  window.addEventListener("hashchange", () => hasLink() && openLink());
  byId("share").addEventListener("click", share);
  byId("server-data").parentElement.hidden = !hasData;
  byId("run").addEventListener("click", run);
  byId("stop").addEventListener("click", stop);
  byId("input").addEventListener("input", () => {
    save();
    markStale();
  });
  byId("switches").addEventListener("change", () => {
    save();
    run();
  });
  document.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    run();
  });
  setUpTabs(byId("program-pane"));
  setUpTabs(byId("answer-pane"), listDerived);

  writeDraft({ ...examples[0].draft, ...recall("draft") });
  markExample(readDraft());
  if (hasLink()) openLink();
  else run();
}

setUpTheme(byId("theme"));
setUpPanes();
fetchSetup().then(start, (error) => setStatus("failed", `The playground cannot start: ${error.message}`));
