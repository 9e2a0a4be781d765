/** Stands between a switch and its real store, so that a test can make a call fail, wait or be counted. */
export class StoreFaults {
  #handlers = new Map();

  /** The store to give to the switch. The real one is never changed. */
  around(store) {
    const method =
      (name) =>
      (...args) => {
        const real = (...given) => store[name](...given);
        return this.#handlers.has(name) ? this.#handlers.get(name)(real, ...args) : real(...args);
      };
    return new Proxy(store, { get: (_, name) => (typeof store[name] === "function" ? method(name) : store[name]) });
  }

  /** Calls of the method go to `handler(real, ...args)` until the returned function is called. */
  intercept(name, handler) {
    this.#handlers.set(name, handler);
    return () => void this.#handlers.delete(name);
  }

  /** As `intercept`, for the next call only. */
  interceptOnce(name, handler) {
    const end = this.intercept(name, (...args) => {
      end();
      return handler(...args);
    });
  }

  /** No traffic can be stored until the returned function is called. */
  refuseTraffic(why) {
    return this.intercept("commit", () => Promise.reject(new Error(why)));
  }
}
