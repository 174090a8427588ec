import { randomUUID } from "node:crypto";
import { CancellationError, ProgressLocation, Uri, window, type Disposable } from "vscode";
import { LanguageClient, TransportKind, WorkDoneProgress } from "vscode-languageclient/node";
import type {
  BrowsingRequests,
  DrawingRequests,
  InitializationOptions,
  Notifications,
  Offer,
  ParamsOf,
  Request,
  Requests,
} from "../../server/src/lsp/protocol";
import { GZIP_SCHEME } from "./gzipped";

type Questions = Requests & BrowsingRequests & DrawingRequests;

/** The language server, with Slackline's own requests typed. */
export class Server {
  private readonly client: LanguageClient;

  constructor(extensionUri: Uri) {
    const module = Uri.joinPath(extensionUri, "dist", "server.cjs").fsPath;
    this.client = new LanguageClient(
      "slackline",
      "Slackline",
      { module, transport: TransportKind.stdio },
      {
        // A project can name a file of any type, such as a Tcl script that its SDC sources.
        documentSelector: [{ scheme: "file" }, { scheme: GZIP_SCHEME }],
        // eslint-disable-next-line @typescript-eslint/no-deprecated -- Any editor can push settings, and not all answer a pull.
        synchronize: { configurationSection: "slackline" },
        initializationOptions: {
          previews: true,
          applies: true,
          gzipScheme: GZIP_SCHEME,
        } satisfies InitializationOptions,
      },
    );
  }

  start(): Promise<void> {
    return this.client.start();
  }

  stop(): Promise<void> {
    return this.client.stop();
  }

  ask<Name extends keyof Questions>(
    name: Name,
    params: Parameters<Questions[Name]>[0],
  ): Promise<ReturnType<Questions[Name]>> {
    return this.client.sendRequest(name, params);
  }

  on<Name extends keyof Notifications>(name: Name, listener: (params: Notifications[Name]) => void): Disposable {
    return this.client.onNotification(name, listener);
  }

  /** Runs an optimiser under a progress notification, whose Cancel button ends in a `CancellationError`. */
  async propose(project: string, request: Request, title: string, onStep: () => void): Promise<Offer> {
    const options = { location: ProgressLocation.Notification, title, cancellable: true };
    return window.withProgress(options, async (progress, token) => {
      const params = { project, request, workDoneToken: randomUUID() } satisfies ParamsOf<"slackline/propose">;
      let shown = 0;
      const listening = this.client.onProgress(WorkDoneProgress.type, params.workDoneToken, (step) => {
        if (step.kind !== "report") return;
        const increment = Math.max(0, (step.percentage ?? 0) - shown);
        shown += increment;
        progress.report({ message: step.message, increment });
        onStep();
      });
      try {
        return await this.client.sendRequest<Offer>("slackline/propose", params, token);
      } catch (error) {
        throw token.isCancellationRequested ? new CancellationError() : error;
      } finally {
        listening.dispose();
      }
    });
  }
}
