// The page's side of the worker.

/** @import { Request, View } from "./session.d.ts" */

export class Engine {
  #worker = new Worker("worker.js", { type: "module" });

  /** Only one request may be under way. @param {Request} request @returns {Promise<View>} */
  ask(request) {
    return new Promise((resolve, reject) => {
      /** @param {string} why */
      const fail = (why) => {
        this.#worker.terminate();
        this.#worker = new Worker("worker.js", { type: "module" });
        reject(new Error(why));
      };
      this.#worker.onmessage = ({ data }) => (data.view ? resolve(data.view) : fail(data.error));
      this.#worker.onerror = () => fail("its script did not load");
      this.#worker.postMessage(request);
    });
  }
}
