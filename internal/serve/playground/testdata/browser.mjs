// Tests the page in Chromium, as a user would use it. .ci/checks/playground.sh runs this.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { createInterface } from "node:readline";
import { after, test } from "node:test";

const { chromium } = createRequire(import.meta.url)("playwright-core"); // import would not look in NODE_PATH

const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM,
  args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
});
after(() => browser.close());

async function serve(t, flags) {
  const server = spawn(process.env.SPARQL2DL, ["serve", "--listen", "127.0.0.1:0", ...flags]);
  t.after(() => server.kill());
  for await (const line of createInterface(server.stderr)) {
    if (line.includes("playground is at")) return line.match(/http:.*/)[0];
  }
  throw new Error("the server did not start");
}

// Each test has a server of its own, and fails if the page logs an error or looks elsewhere.
function visit(name, steps, { flags = [], ...options } = {}) {
  test(name, async (t) => {
    const url = await serve(t, flags);
    const page = await browser.newPage({ viewport: { width: 1360, height: 860 }, ...options });
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("request", (request) => request.url().replace(/^blob:/, "").startsWith(url) || faults.push(request.url()));
    t.after(() => page.close());
    await page.goto(url);
    await page.locator("[data-state=done]").waitFor();
    await steps(page);
    assert.deepEqual(faults, []);
  });
}

const sees = (page, where, text) => page.locator(where).filter({ hasText: text }).first().waitFor();
const press = (page, name) => page.getByRole("button", { name, exact: true }).first().click();
const openTab = (page, name) => page.getByRole("tab", { name }).click();
const selection = (editor) => editor.evaluate((e) => e.value.slice(e.selectionStart, e.selectionEnd));

async function run(page, query, rules = "") {
  await page.locator("#rules").fill(rules);
  await page.getByLabel("Query", { exact: true }).fill(query);
  await page.keyboard.press("Control+Enter");
}

const prefix = "PREFIX : <http://mill.example/>\n";

visit("the examples and the switches", async (page) => {
  await sees(page, "#status", "8 rows");
  await sees(page, "#direct .keyword", "not");
  await openTab(page, "Optimised");
  await sees(page, "#optimized", "#select");
  await press(page, "Aggregates");
  await sees(page, "#status", "8 triples");
  await press(page, "Three joins");
  await sees(page, "#status", "4 rows");
  await page.getByLabel("Join").selectOption("strict");
  await sees(page, "#status", "1 row ");
  await press(page, "Entailment");
  await sees(page, "#status", "3 rows");
  await page.getByLabel("Entailment").selectOption("simple");
  await sees(page, "#results", "No rows");
  await press(page, "Undefined triples");
  await sees(page, "#other-problems", "undefined");
  await page.getByLabel("Semantics").selectOption("stable");
  await sees(page, "#results", ":tower");
});

visit("a literal that holds HTML is text everywhere", async (page) => {
  const markup = "<img src=x onerror=alert(1)><b>bold</b></script>";
  const rules = `${prefix}:a :says "${markup}" . CONSTRUCT { ?s :echoes ?o } WHERE { ?s :says ?o }
    CONSTRUCT { ?s a "${markup}" } WHERE { ?s :echoes "${markup}" }`;
  const hasNoMarkup = async () => assert.equal(await page.locator("main :is(img, b, script)").count(), 0);
  await run(page, `${prefix}SELECT ?o { ?s :echoes ?o ; a "${markup}" }`, rules);
  for (const where of ["#results td", "#direct", ".code"]) await sees(page, where, markup);
  await openTab(page, "Optimised");
  await sees(page, "#optimized", markup);
  await openTab(page, "Rule graph");
  await sees(page, "#graph text", "<img src=x");
  await openTab(page, "Derived triples");
  await page.locator("#triples button", { hasText: `:echoes "${markup}"` }).click();
  await sees(page, "#proof .leaf", `:says "${markup}"`);
  await hasNoMarkup();

  await run(page, `ASK { ?s "<b>bold</b>" ?o }`);
  await sees(page, "#query-problems", "<b>bold</b>");
  await sees(page, "mark", "<b>bold</b>");
  await hasNoMarkup();
});

visit("problems are marked in place", async (page) => {
  await run(page, 'ASK {\n  "🌾" no:such ?o }');
  await sees(page, "#status", "1 error");
  assert.equal(await page.locator(".line.error mark").textContent(), "no:such");
  await press(page, "line 2:7");
  assert.equal(await selection(page.locator("#query")), "no:such");

  await run(page, `${prefix}SELECT ?typo { ?s :grinds ?o }`, `${prefix}:a :grinds :rye .`);
  await sees(page, ".line.warning mark", "?typo");
  await run(page, "SELECT * { ?s ?p ?o }", `${prefix}:a :next :b . CONSTRUCT { ?b :next [] } WHERE { ?a :next ?b }`);
  await sees(page, "#rules-problems .error", "line 2");
  await openTab(page, "Rule graph");
  await sees(page, ".node.refused", "rule, line 2");
});

visit("proofs of true, missing and undefined triples", async (page) => {
  await openTab(page, "Derived triples");
  await press(page, ":staff :reads :handbook");
  await sees(page, "#proof .tree .tree .tree", ":staff :granted :drive");
  await sees(page, "#proof", "no match for");
  await page.locator("#proof .by-data button").first().click();
  assert.match(await selection(page.locator("#rules")), /^:staff +:granted :drive/);

  await page.getByLabel("A triple to explain").fill(":staff :reads :payroll");
  await page.keyboard.press("Enter");
  await sees(page, ".verdict", "missing");
  await sees(page, "#proof .label", "fails");
  await press(page, "Undefined triples");
  await press(page, ":tower a :Supplied");
  await sees(page, "#proof", "through negation");
});

visit("no node of a graph covers another", async (page) => {
  await openTab(page, "Rule graph");
  for (const [example, label] of [["Mapping", ":dial"], ["Named graphs", ":lacks"], ["Access policy", ":barred"]]) {
    await press(page, example);
    await sees(page, "#graph text", label);
    const boxes = await page.locator(".node rect").evaluateAll((all) => all.map((e) => e.getBoundingClientRect().toJSON()));
    const overlap = (a, b) => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    const frame = await page.locator(".picture").evaluate((e) => e.getBoundingClientRect().toJSON());
    assert.ok(boxes.every((b) => b.left >= frame.left && b.right <= frame.right && b.top >= frame.top && b.bottom <= frame.bottom), `${example} is whole`);
    assert.ok(boxes.length > 5 && !boxes.some((a) => boxes.some((b) => overlap(a, b))), example);
  }
  assert.equal(await page.locator(".picture .edge.negation").count(), 1);
});

visit("a draft survives a reload and an example", async (page) => {
  const query = "ASK { FILTER (1 < 2) }";
  await page.getByLabel("Join").selectOption("cautious");
  await run(page, query);
  await page.getByRole("tab", { name: "Datalog" }).press("End");
  await press(page, "Switch between light and dark");
  await page.reload();
  await sees(page, "#results", "true");
  assert.equal(await page.getByLabel("Join").inputValue(), "c");
  assert.ok(await page.locator("#graph").isVisible());
  assert.equal(await page.locator("html").getAttribute("data-theme"), "dark");
  await press(page, "Mapping");
  await press(page, "Your draft");
  assert.equal(await page.locator("#query").inputValue(), query);
});

visit("the letters of an editor stay under its caret", async (page) => {
  await page.locator("#query").fill("");
  await page.keyboard.insertText(`${"\n".repeat(80)}# ${"wide ".repeat(80)}`);
  await page.keyboard.type("end");
  await page.waitForFunction(() => {
    const input = document.getElementById("query");
    const editor = input.closest(".editor");
    const end = editor.querySelector(".comment").getBoundingClientRect();
    const frame = editor.getBoundingClientRect();
    return input.scrollLeft + input.scrollTop === 0 && end.right <= frame.right + 1 && end.bottom <= frame.bottom + 1;
  });
});

visit("the editor completes and indents", async (page) => {
  await run(page, "ASK {}", `PREFIX mill: <http://mill.example/>\nmill:a a mill:Windmill; mill:grinds mill:rye .
    CONSTRUCT { ?o mill:groundBy ?s } WHERE { ?s mill:grinds ?o }`);
  await sees(page, "#status", "The answer is true");
  await page.locator("#query").fill("");
  await page.keyboard.type("SELECT * {\n?s a mill:");
  assert.deepEqual(await page.locator("#completions span").allTextContents(), ["mill:Windmill"]);
  await page.keyboard.type("\n .\n?o mill:gr");
  assert.deepEqual(await page.locator("#completions span").allTextContents(), ["mill:grinds", "mill:groundBy"]);
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Tab");
  await page.keyboard.type(" ?s\n}\nPREFIX sk\n");
  assert.equal(await page.locator("#query").inputValue(),
    "PREFIX mill: <http://mill.example/>\nSELECT * {\n  ?s a mill:Windmill .\n  ?o mill:groundBy ?s\n}\nPREFIX skos: <http://www.w3.org/2004/02/skos/core#>");

  await page.locator("#query").fill("a\nb");
  for (const key of ["Control+a", "Tab", "Tab", "Shift+Tab"]) await page.keyboard.press(key);
  assert.equal(await page.locator("#query").inputValue(), "  a\n  b");
  for (const key of ["Escape", "Tab"]) await page.keyboard.press(key);
  assert.notEqual(await page.evaluate(() => document.activeElement.id), "query");
});

async function shared(page, query) {
  await page.getByLabel("Semantics").selectOption("ordered");
  await run(page, query);
  await sees(page, "#results", "🌾");
  await press(page, "Share");
  await sees(page, "#status", "The link is");
  const link = page.url();
  await press(page, "Mapping");
  await page.goto("data:,");
  await page.goto(link);
  return link;
}

visit("a link opens the same draft", async (page) => {
  const query = 'SELECT ("🌾 <b>" AS ?crop) {}';
  const link = await shared(page, query);
  await sees(page, "#results", "🌾 <b>");
  assert.equal(await page.locator("#query").inputValue(), query);
  assert.equal(await page.getByLabel("Semantics").inputValue(), "ordered");
  await page.goto(link.slice(0, -9));
  await sees(page, "#status", "The link is damaged");
});

visit("a link does not run on a server that can reach others", async (page) => {
  await shared(page, 'SELECT ("🌾" AS ?crop) {}');
  await sees(page, "#status", "then press Run");
  assert.equal(await page.locator("#results td").count(), 0);
}, { flags: ["--allow-remote=127.0.0.1"] });

visit("panes can be resized, and a proof has room", async (page) => {
  const box = (where) => page.locator(where).boundingBox();
  await openTab(page, "Derived triples");
  await press(page, ":staff :reads :handbook");
  await sees(page, ".verdict", "true");
  const proof = await box("#proof");
  assert.ok(proof.width > 480 && proof.height > 400, JSON.stringify(proof));
  await page.locator("#main-split").hover();
  await page.mouse.down();
  await page.mouse.move(300, 400);
  await page.mouse.up();
  await page.reload();
  assert.ok(Math.abs((await box("#input")).width - 293) < 15);
  const before = await box("#program-pane");
  await page.locator("#output-split").press("ArrowDown");
  assert.ok((await box("#program-pane")).height > before.height + 15);
  await press(page, "Enlarge the answer");
  assert.ok((await box("#answer-pane")).width > 1300);
});

// The server runs one query at a time, so the next can run only if the last has really stopped.
visit("a new run cancels the last, and a long result has pages", async (page) => {
  const digits = (names) => [...names].map((name) => `VALUES ?${name} { 0 1 2 3 4 5 6 7 8 9 }`).join(" ");
  const endless = `ASK { ${digits("abcdefghijk")} FILTER (?a + ?b + ?c + ?d + ?e + ?f + ?g + ?h + ?i + ?j + ?k < 0) }`;
  for (const stop of [async () => {}, () => press(page, "Stop")]) {
    await Promise.all([page.waitForRequest("**/run"), run(page, endless)]);
    await sees(page, "#status", "Running");
    await stop();
    await run(page, `SELECT * { ${digits("abc")} }`);
    await sees(page, "#status", "1,000 rows");
  }
  await sees(page, ".tools", "1 to 500 of 1,000 rows");
  await press(page, "Next");
  await sees(page, ".tools", "501 to 1,000 of 1,000 rows");
  assert.equal(await page.locator("#results tbody tr").first().textContent(), "500");
  assert.ok(await page.locator("#Next").isDisabled());
  const [file] = await Promise.all([page.waitForEvent("download"), press(page, "Download")]);
  assert.equal(file.suggestedFilename(), "result.csv");
  assert.equal(readFileSync(await file.path(), "utf8").trim().split("\r\n").length, 1001);
}, { flags: ["--max-queries", "1"] });

visit("the server's data, on a narrow screen", async (page) => {
  await sees(page, "#results", ":payslips");
  assert.ok((await page.locator("#results tbody tr").first().boundingBox()).y < 640, "the results begin on the first screen");
  for (const tab of ["Rule graph", "Derived triples", "Datalog", "Results"]) {
    await openTab(page, tab);
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), tab);
  }
  await page.getByLabel("With the server’s data").uncheck();
  await sees(page, "#results", "No rows");
}, { flags: ["-d", "examples/policy/folders.ttl"], viewport: { width: 375, height: 700 } });
