// The run that is on show: its settings, the position in it, and the engine's view of that.

import { Engine } from "./engine.js";
import { isCompiled } from "./form.js";
import { saveSoon } from "./history.js";
import { atStep, resolve } from "./moves.js";
import { show, showProblem } from "./view.js";

/** @import { Here, Move } from "./moves.js" */
/** @import { Position, Settings } from "./session.d.ts" */

export class Run {
  position = atStep(0);

  #engine = new Engine();
  /** @type {{here: Here, settings: Settings} | null} Null while there is nothing to show. */
  #shown = null;
  /**
   * What is yet to be done. Each may need the view that the last has led to.
   * @type {(() => Promise<void>)[]}
   */
  #tasks = [];
  #isBusy = false;

  get isBusy() {
    return this.#isBusy;
  }

  /** Starts afresh. @param {Settings} settings @param {Position} position */
  open(settings, position) {
    this.position = position;
    saveSoon(position); // since typing may keep the engine from ever catching up
    this.#tasks = [];
    void this.#enqueue(() => this.#visit(settings, position));
  }

  /** Shows a message instead of a run. @param {string} text */
  refuse(text) {
    this.position = atStep(0);
    this.#tasks = [];
    void this.#enqueue(async () => this.#fail(text));
  }

  /** @param {Move} move */
  go(move) {
    void this.#enqueue(async () => {
      const to = this.#shown && move(this.#shown.here);
      if (this.#shown && to) await this.#visit(this.#shown.settings, to);
    });
  }

  /** @param {Move} move */
  canGo(move) {
    return this.#shown !== null && move(this.#shown.here) !== null;
  }

  redraw() {
    if (this.#shown) show(this.#shown.here, this.#shown.settings);
  }

  /** @param {() => Promise<void>} task */
  async #enqueue(task) {
    this.#tasks.push(task);
    if (this.#isBusy) return;
    this.#setBusy(true);
    const before = this.#shown;
    try {
      // oxlint-disable-next-line no-await-in-loop
      while (this.#tasks.length > 0) await this.#tasks.shift()?.();
      if (this.#shown !== before) this.redraw();
      saveSoon(this.position);
    } finally {
      this.#setBusy(false);
    }
  }

  /** @param {boolean} isBusy */
  #setBusy(isBusy) {
    this.#isBusy = isBusy;
    document.body.ariaBusy = String(isBusy);
  }

  /** @param {Settings} settings @param {Position} to */
  async #visit(settings, to) {
    let view = this.#shown?.settings === settings ? this.#shown.here.view : undefined;
    try {
      if (view?.step !== to.step) view = await this.#engine.ask({ ...settings, step: to.step });
    } catch (error) {
      this.#fail(`The engine has failed: ${error instanceof Error ? error.message : error}.`);
      return;
    }
    const position = resolve(to, view);
    this.position = position;
    this.#shown = { settings, here: { ...position, view, byLine: isCompiled(settings.machine) } };
  }

  /** @param {string} text */
  #fail(text) {
    this.#shown = null;
    showProblem(text);
  }
}
