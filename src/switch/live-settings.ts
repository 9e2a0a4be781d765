// The settings in force. A reload replaces them, so ask for them each time and do not keep the answer.

import type { LinkConfig } from "../config/link-schema.js";
import type { Settings } from "../config/load.js";
import type { Config } from "../config/schema.js";
import type { Aids } from "../formats/format.js";
import { Router } from "./router.js";

export class LiveSettings {
  current!: Settings;
  router!: Router;
  loadedAt!: number;
  #links!: ReadonlyMap<string | null, LinkConfig>;

  constructor(settings: Settings, now: number) {
    this.replace(settings, now);
  }

  get config(): Config {
    return this.current.config;
  }

  get aids(): Aids {
    return this.current.aids;
  }

  link(name: string | null): LinkConfig | undefined {
    return this.#links.get(name);
  }

  replace(settings: Settings, now: number): void {
    this.current = settings;
    this.router = new Router(settings);
    this.loadedAt = now;
    this.#links = new Map(settings.config.links.map((link) => [link.name, link]));
  }
}
