// Ties the page together. A run sends the draft (form.js) to the server (api.js),
// and hands each part of the replies to the module that shows it.

import { fetchSetup, View } from "./api.js";
import { listDerived, resetDerived, stopDerived } from "./derived.js";
import { byId, plural } from "./dom.js";
import { setUpExamples } from "./examples.js";
import { readDraft, writeDraft } from "./form.js";
import { showGraph } from "./graph.js";
import { errorsOf, showProblems } from "./problems.js";
import { showProgram, showResult } from "./results.js";
import { recall, remember } from "./storage.js";
import { setUpTabs } from "./tabs.js";
import { setUpTheme } from "./theme.js";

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
  showProblems([...reply.problems, ...checked.problems.filter((p) => p.warning)], draft);
  const summary = showResult(reply);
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

function start({ examples, hasData }) {
  const markExample = setUpExamples(examples, open);

  function save() {
    const draft = readDraft();
    remember("draft", draft);
    markExample(draft);
  }

  function open(draft) {
    writeDraft(draft);
    save();
    run();
  }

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
  run();
}

setUpTheme(byId("theme"));
fetchSetup().then(start, (error) => setStatus("failed", `The playground cannot start: ${error.message}`));
