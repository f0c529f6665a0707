// A link holds a whole draft after its #, which a browser sends to no server.

const marker = "#draft=";
const mostBytes = 4 << 20; // of a draft, once it is unpacked

const through = (bytes, transform) => new Blob([bytes]).stream().pipeThrough(transform);

export async function linkTo(draft) {
  const packed = await new Response(through(JSON.stringify(draft), new CompressionStream("deflate-raw"))).arrayBuffer();
  const text = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  return new URL(marker + text.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", ""), location.href).href;
}

export const hasLink = () => location.hash.startsWith(marker);

// Returns the draft in the address, and takes it out so that a reload keeps later edits. Throws if it is damaged.
export async function takeLink() {
  const text = location.hash.slice(marker.length).replaceAll("-", "+").replaceAll("_", "/");
  history.replaceState(null, "", location.pathname);
  const packed = Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
  const reader = through(packed, new DecompressionStream("deflate-raw")).pipeThrough(new TextDecoderStream()).getReader();
  let json = "";
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    json += piece.value;
    if (json.length > mostBytes) throw new Error("too long");
  }
  const draft = JSON.parse(json);
  if (typeof draft.query !== "string" || typeof draft.rules !== "string") throw new Error("not a draft");
  return draft;
}
