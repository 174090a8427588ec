import type { DrawingRequests } from "../../../server/src/lsp/protocol";
import type { FromView, News, Question, ToView, Wish } from "./messages";

declare function acquireVsCodeApi(): {
  postMessage(message: FromView): void;
  getState(): unknown;
  setState(state: unknown): void;
};

/** A webview's line to its panel, and through that to the server. */
export class Host {
  private readonly api = acquireVsCodeApi();
  private readonly waiting = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();
  private serial = 0;

  /** What was last saved. It outlasts the page. */
  get saved(): unknown {
    return this.api.getState();
  }

  save(state: object): void {
    this.api.setState(state);
  }

  listen(receive: (news: News) => void): void {
    addEventListener("message", ({ data }: MessageEvent<ToView>) => {
      if (data.kind !== "answer" && data.kind !== "failure") {
        receive(data);
        return;
      }
      if (data.kind === "answer") this.waiting.get(data.id)?.resolve(data.result);
      else this.waiting.get(data.id)?.reject(new Error(data.message));
      this.waiting.delete(data.id);
    });
    this.api.postMessage({ kind: "ready" });
  }

  send(wish: Wish): void {
    this.api.postMessage(wish);
  }

  ask<Name extends Question>(
    name: Name,
    params: Omit<Parameters<DrawingRequests[Name]>[0], "project">,
  ): Promise<ReturnType<DrawingRequests[Name]>> {
    return new Promise((resolve, reject) => {
      this.waiting.set(++this.serial, { resolve, reject });
      this.api.postMessage({ kind: "question", id: this.serial, name, params });
    });
  }
}
