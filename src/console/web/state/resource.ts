import { useEffect, useState } from "preact/hooks";
import {
  type AnswerOf,
  type Arguments,
  type GetRoute,
  type InputOf,
  type JsonRoute,
  toHttpRequest,
} from "../../api/client.js";
import { ACTION_TIMEOUT_MS, call, DatabaseUnavailableError, messageOf, revision } from "./api.js";
import { useWatched } from "./watched.js";

export const OFTEN_MS = 2000;
export const SELDOM_MS = 10_000;
const READ_TIMEOUT_MS = 5000;

type ReadRoute = Extract<JsonRoute, GetRoute>;

export interface Resource<T> {
  /** The last good answer, which outlasts a failure. */
  readonly data?: T;
  readonly error?: string;
  /** The error is that the node has no database. */
  readonly isDatabaseUnavailable?: boolean;
}

/**
 * Fetches now, and again after every action. With `everyMs` it also polls. The wait starts at each answer, so that
 * requests do not pile up on a slow switch.
 */
export function useResource<R extends ReadRoute, Given extends InputOf<R>>(
  route: R,
  ...[input, { everyMs } = {}]: Arguments<R, Given, { everyMs?: number }>
): Resource<AnswerOf<R>> {
  const { path } = toHttpRequest(route, input);
  const [state, setState] = useState<Resource<AnswerOf<R>> & { path: string }>({ path });
  const currentRevision = useWatched(revision);

  useEffect(() => {
    let isWanted = true;
    let timer: number | undefined;
    async function load(): Promise<void> {
      const result: Resource<AnswerOf<R>> = await call(route, input, READ_TIMEOUT_MS).then(
        (data) => ({ data }),
        (error: unknown) => ({
          error: messageOf(error),
          isDatabaseUnavailable: error instanceof DatabaseUnavailableError,
        }),
      );
      if (!isWanted) return;
      setState((last) => ({ path, data: last.path === path ? last.data : undefined, ...result }));
      const waitMs = everyMs ?? (result.error ? SELDOM_MS : null);
      if (waitMs) timer = window.setTimeout(load, waitMs);
    }
    void load();
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [path, everyMs, currentRevision]);

  return state.path === path ? state : {};
}

/** Fetches once, and not again even after a failure. It is for answers that are costly to work out and do not change. */
export function useOnce<R extends ReadRoute, Given extends InputOf<R>>(
  route: R,
  ...[input]: Arguments<R, Given>
): Resource<AnswerOf<R>> {
  const { path } = toHttpRequest(route, input);
  const [state, setState] = useState<Resource<AnswerOf<R>> & { path: string }>({ path });
  useEffect(() => {
    call(route, input, ACTION_TIMEOUT_MS).then(
      (data) => setState({ path, data }),
      (error: unknown) => setState({ path, error: messageOf(error) }),
    );
  }, [path]);
  return state.path === path ? state : {};
}
