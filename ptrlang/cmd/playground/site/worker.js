// Runs the engine off the page's thread. Each message is a request for a view, or a source whose
// peak is wanted, and gets one answer.

// oxlint-disable-next-line no-unassigned-import
import "./wasm_exec.js";

/**
 * Returns the engine's WebAssembly. Some file hosts have the browser unpack it, and some do not.
 */
async function download() {
  const response = await fetch("engine.wasm.gz");
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  const file = await response.blob();
  const [first, second] = new Uint8Array(await file.slice(0, 2).arrayBuffer());
  const isGzip = first === 0x1f && second === 0x8b;
  const stream = isGzip
    ? file.stream().pipeThrough(new DecompressionStream("gzip"))
    : file.stream();
  return new Response(stream).arrayBuffer();
}

async function start() {
  const go = new Go();
  const { instance } = await WebAssembly.instantiate(await download(), go.importObject);
  void go.run(instance);
}

/** @type {Promise<void> | undefined} */
let started;

addEventListener("message", async ({ data }) => {
  try {
    started ??= start();
    await started;
    const json = typeof data === "string" ? findPeak(data) : answer(JSON.stringify(data));
    postMessage({ result: JSON.parse(json) });
  } catch (error) {
    postMessage({ error: error instanceof Error ? error.message : String(error) });
  }
});
