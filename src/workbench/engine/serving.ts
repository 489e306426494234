import { messageOf, Refusal } from "../../base/problems.ts";
import type { Progress } from "../../base/task.ts";
import type { Ask, FromWorker, ToWorker } from "./messages.ts";
import type { Context } from "./services.ts";

type Services = Readonly<Record<string, (request: never, context: Context) => Promise<unknown>>>;

// oxlint-disable-next-line unicorn/require-post-message-target-origin -- a worker has no target origin
const send = (message: FromWorker): void => self.postMessage(message);
const running = new Map<number, AbortController>();
const pictures = new Map<number, (png: Uint8Array | undefined) => void>();

const PROGRESS_PAUSE = 50;

/** Many short fits each report their start, more often than the page could draw it. */
function progressSender(id: number): (progress: Progress) => void {
  let last = { step: "", time: -Infinity };
  return (progress) => {
    if (progress.step === last.step && performance.now() - last.time < PROGRESS_PAUSE) return;
    last = { step: progress.step, time: performance.now() };
    send({ type: "progress", id, progress });
  };
}

async function serve(services: Services, { id, service, request }: Ask): Promise<void> {
  const cancel = new AbortController();
  running.set(id, cancel);
  const context: Context = {
    signal: cancel.signal,
    onProgress: progressSender(id),
    rasterize: (picture) =>
      new Promise((resolve, reject) => {
        pictures.set(id, (png) => (png ? resolve(png) : reject(new Error("A chart could not be drawn."))));
        send({ type: "rasterize", id, picture });
      }),
  };
  try {
    // oxlint-disable-next-line typescript/no-unsafe-type-assertion -- `ask` pairs each service with its own request
    send({ type: "reply", id, value: await services[service](request as never, context) });
  } catch (error) {
    const { code, option, detail, fix } = error instanceof Refusal ? error : {};
    send({ type: "failure", id, failure: { message: messageOf(error), code, option, detail, fix } });
  } finally {
    running.delete(id);
    pictures.delete(id);
  }
}

/** Makes this worker answer the page. */
export function serveRequests(services: Services): void {
  self.addEventListener("message", ({ data }: MessageEvent<ToWorker>) => {
    if (data.type === "ask") void serve(services, data);
    else if (data.type === "cancel") running.get(data.id)?.abort();
    else pictures.get(data.id)?.(data.png);
  });
}
