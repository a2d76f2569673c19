// Runs the engine off the page's thread. Each message is a request, and gets one answer.

// oxlint-disable-next-line no-unassigned-import
import "./wasm_exec.js";

const ready = (async () => {
  const go = new Go();
  // Not every file host gives the type that streaming needs.
  const { instance } = await WebAssembly.instantiate(await (await fetch("engine.wasm")).arrayBuffer(), go.importObject);
  void go.run(instance);
})();

addEventListener("message", async (event) => {
  try {
    await ready;
    postMessage({ view: JSON.parse(answer(JSON.stringify(event.data))) });
  } catch (error) {
    postMessage({ error: String(error) });
  }
});
