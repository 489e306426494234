import { useEffect, useEffectEvent, useState } from "react";
import { ask } from "./client.ts";
import type { ReplyOf, RequestOf, Service } from "./services.ts";

export interface Answer<Reply> {
  /** The last one that came. It stays while another is awaited, and after an error. */
  readonly reply?: Reply;
  readonly error?: unknown;
  /** The reply or the error is to an earlier request. */
  readonly isStale: boolean;
}

const TYPING_PAUSE = 150;

/** Asks the worker whenever `key` changes and typing pauses. Only the newest request counts: the others are cancelled. */
export function useAnswer<S extends Service>(
  service: S,
  request: RequestOf<S> | undefined,
  key: string | undefined,
): Answer<ReplyOf<S>> {
  const [latest, setLatest] = useState<{ key?: string; reply?: ReplyOf<S>; error?: unknown }>({});
  const start = useEffectEvent((signal: AbortSignal) => {
    if (!request) return;
    ask(service, request, { signal }).then(
      (reply) => signal.aborted || setLatest({ key, reply }),
      (error: unknown) => signal.aborted || setLatest(({ reply }) => ({ key, reply, error })),
    );
  });
  useEffect(() => {
    const cancel = new AbortController();
    const timer = setTimeout(() => start(cancel.signal), TYPING_PAUSE);
    return () => (clearTimeout(timer), cancel.abort());
  }, [key]);
  return request ? { ...latest, isStale: latest.key !== key } : { isStale: false };
}
