// Answers a query over an N-Triples file, both named on the command line, as TSV.
const fs = require("node:fs");
const { Store } = require("oxigraph");

function* chunks(path) {
  const file = fs.openSync(path);
  const buffer = new Uint8Array(1 << 20);
  for (let size; (size = fs.readSync(file, buffer)) > 0; ) yield buffer.slice(0, size);
}

const [query, data] = process.argv.slice(1);
const store = new Store();
store.load(chunks(data), { format: "application/n-triples", no_transaction: true });
process.stdout.write(store.query(fs.readFileSync(query, "utf8"), { results_format: "text/tab-separated-values" }));
