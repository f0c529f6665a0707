// The tabs of a pane, with the keys that a tab list is expected to have.

import { byId } from "./dom.js";
import { recall, remember } from "./storage.js";

export function setUpTabs(pane, onChange = () => {}) {
  const tabs = [...pane.querySelectorAll("[role=tab]")];

  function show(chosen) {
    for (const tab of tabs) {
      tab.setAttribute("aria-selected", tab === chosen);
      tab.tabIndex = tab === chosen ? 0 : -1;
      byId(tab.getAttribute("aria-controls")).hidden = tab !== chosen;
    }
  }

  function choose(tab) {
    show(tab);
    tab.focus();
    remember(pane.id, tab.id);
    onChange();
  }

  tabs.forEach((tab, i) => {
    tab.addEventListener("click", () => choose(tab));
    tab.addEventListener("keydown", (event) => {
      const next = { ArrowLeft: i - 1, ArrowRight: (i + 1) % tabs.length, Home: 0, End: -1 }[event.key];
      if (next === undefined) return;
      event.preventDefault();
      choose(tabs.at(next));
    });
  });
  show(tabs.find((tab) => tab.id === recall(pane.id)) ?? tabs[0]);
}
