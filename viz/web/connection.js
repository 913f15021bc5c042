// Asking Python, and waiting for its answer.

const PATIENCE_MS = 400;

export class Connection {
  /** `onWaiting` hears when an answer is slow to come, and when the wait is over. */
  constructor(model, onWaiting) {
    this.model = model;
    this.onWaiting = onWaiting;
    this.pending = new Map();
    // A notebook may show one widget twice, and each view hears every answer.
    this.prefix = Math.random().toString(36).slice(2);
    this.count = 0;
    this.listener = (message, buffers) => this.receive(message, buffers);
    model.on("msg:custom", this.listener);
  }

  ask(action, details = {}, buffers = []) {
    const id = `${this.prefix}-${this.count++}`;
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => this.onWaiting(true), PATIENCE_MS);
      this.pending.set(id, { resolve, reject, timer });
      this.model.send({ id, action, details }, undefined, buffers);
    });
  }

  receive({ id }, [json, content]) {
    const request = this.pending.get(id);
    if (!request) return;
    this.pending.delete(id);
    clearTimeout(request.timer);
    if (!this.pending.size) this.onWaiting(false);
    const { result, error } = JSON.parse(new TextDecoder().decode(json));
    if (error) request.reject(new Refusal(error));
    else request.resolve(content ? { ...result, content } : result);
  }

  close() {
    this.model.off("msg:custom", this.listener);
  }
}

/** Python's answer that something cannot be done, in words for the user. */
export class Refusal extends Error {}
