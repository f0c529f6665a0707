// Puts the part of ClickHouse's HTTP interface that sparql2dl uses in front of
// chdb, an embedded current ClickHouse, so that the SQL can be checked on it.
//
//   NODE_PATH=…/node_modules node chdb-server.js FOLDER
//
// It listens on a free port of loopback, and prints the URL for --engine. The
// cluster has one shard, since an embedded engine takes no connections.
const fs = require("fs");
const http = require("http");
const path = require("path");
const { Session } = require("chdb");

const folder = path.resolve(process.argv[2]);
const rowsFile = path.join(folder, "rows");
let session;

// open makes the one shard local by giving it the engine's own port, so nothing ever connects to it.
function open(port) {
  const config = path.join(folder, "config.xml");
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(config, `<clickhouse><tcp_port>${port}</tcp_port><remote_servers><alone>
    <shard><replica><host>127.0.0.1</host><port>${port}</port></replica></shard>
  </alone></remote_servers></clickhouse>`);
  session = new Session(path.join(folder, "data"), { connectionArgs: [`--config-file=${config}`] });
  session.query("CREATE DATABASE IF NOT EXISTS checks");
  session.query("SET max_threads = 1");
  console.log(`clickhouse://127.0.0.1:${port}/checks?cluster=alone`);
}

const ofTheInterface = ["query", "query_id", "wait_end_of_query"];

async function run(parameters, body) {
  const settings = [...parameters].filter(([name]) => !ofTheInterface.includes(name) && name !== "database");
  session.query(`USE ${parameters.get("database")}`);
  let statement = body.toString();
  if (parameters.has("query")) {
    fs.writeFileSync(rowsFile, body);
    statement = parameters.get("query").replace(" FORMAT ", ` FROM INFILE '${rowsFile}' FORMAT `);
  }
  const changes = settings.map(([name, value]) => `${name} = '${value}'`);
  if (changes.length > 0) session.query(`SET ${changes.join(", ")}`);
  const [, query = statement, format = "Null"] = /^(SELECT.*) FORMAT (\w+)$/s.exec(statement) ?? [];
  return Buffer.from((await session.queryAsync(query, { format })).bytes());
}

let queue = Promise.resolve(); // the session takes one statement at a time
const server = http.createServer(async (request, response) => {
  const url = new URL(request.url, "http://localhost");
  const chunks = [];
  try {
    for await (const chunk of request) chunks.push(chunk);
    if (url.pathname === "/ping") return response.end("Ok.\n");
    const answer = queue.then(() => run(url.searchParams, Buffer.concat(chunks)));
    queue = answer.catch(() => {});
    response.end(await answer);
  } catch (error) {
    response.writeHead(500).end(error.message);
  }
});
server.listen(0, "127.0.0.1", () => open(server.address().port));
