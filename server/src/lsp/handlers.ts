import type { CancellationToken, Connection } from "vscode-languageserver";
import { answering } from "./failures";

/** For each request of a protocol, a function that answers it. */
export type Handlers<Protocol> = {
  [Name in keyof Protocol]: Protocol[Name] extends (params: infer Params) => infer Result
    ? (params: Params, token: CancellationToken) => Result | Promise<Result>
    : never;
};

export function handleRequests<Protocol>(connection: Connection, handlers: Handlers<Protocol>): void {
  type Handler = (params: unknown, token: CancellationToken) => unknown;
  for (const [name, handle] of Object.entries(handlers as Record<string, Handler>)) {
    connection.onRequest(name, (params: unknown, token: CancellationToken) => answering(() => handle(params, token)));
  }
}
