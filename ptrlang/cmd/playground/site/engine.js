// The page's side of a worker.

/** @import { Peak, Request, View } from "./session.d.ts" */

/** An engine answers one question at a time. */
export class Engine {
  /** @type {Worker | null} It is started by a question. */
  #worker = null;

  /** @param {Request} request @returns {Promise<View>} */
  ask(request) {
    return this.#send(request);
  }

  /** @param {string} source @returns {Promise<Peak>} */
  findPeak(source) {
    return this.#send(source);
  }

  /** Ends the worker. A question that is under way is never answered. */
  stop() {
    this.#worker?.terminate();
    this.#worker = null;
  }

  /** @template T @param {Request | string} message @returns {Promise<T>} */
  #send(message) {
    this.#worker ??= new Worker("worker.js", { type: "module" });
    const worker = this.#worker;
    return new Promise((resolve, reject) => {
      /** @param {string} why */
      const fail = (why) => {
        this.stop();
        reject(new Error(why));
      };
      worker.onmessage = ({ data }) => (data.result ? resolve(data.result) : fail(data.error));
      worker.onerror = () => fail("its script did not load");
      worker.postMessage(message);
    });
  }
}
