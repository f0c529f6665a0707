// Light or dark: the system's choice, until the user makes one.

import { recall, remember } from "./storage.js";

export function setUpTheme(button) {
  const { dataset } = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)");
  dataset.theme = recall("theme") ?? "";
  button.addEventListener("click", () => {
    const isDark = dataset.theme ? dataset.theme === "dark" : system.matches;
    dataset.theme = isDark ? "light" : "dark";
    remember("theme", dataset.theme);
  });
}
