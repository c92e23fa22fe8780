// The connection to the language server, across restarts.

import * as vscode from 'vscode';
import {
  CloseAction,
  ErrorAction,
  ErrorCodes,
  ResponseError,
  type BaseLanguageClient,
  type CloseHandlerResult,
  type LanguageClientOptions,
  type StaticFeature,
} from 'vscode-languageclient';
import type { Source } from '../../panel/content';
import { causeOf } from '../../panel/errors';
import { EXPLAIN, type Exercise, type Listing } from '../../panel/protocol';
import { Restarts } from '../../worker/restarts';
import { takeLink } from './hover-links';
import type { Study } from './study';

/** Picks a server, and makes a client for it. What it throws is meant for the user. */
export type Connect = (
  options: LanguageClientOptions,
  log: vscode.LogOutputChannel,
) => Promise<BaseLanguageClient>;

const HOVER_LINKS: StaticFeature = {
  fillClientCapabilities: (offers) => void (offers.experimental = { hoverLinks: true }),
  getState: () => ({ kind: 'static' }),
  initialize: () => undefined,
  clear: () => undefined,
};

export class Server {
  private client: BaseLanguageClient | undefined;
  private restarts = new Restarts();
  private lastRestart = Promise.resolve();
  private readonly log = vscode.window.createOutputChannel('WHILE', { log: true });
  private readonly analysed = new vscode.EventEmitter<vscode.Uri>();

  /** The server has new answers for a document: after an edit, a changed setting or a restart. */
  readonly onDidAnalyse = this.analysed.event;

  constructor(
    private readonly connect: Connect,
    private readonly study: Study,
  ) {
    // The server then asks for each document's settings again.
    study.onDidChange(() => {
      if (!this.client?.isRunning()) return;
      void this.client.sendNotification('workspace/didChangeConfiguration', { settings: null });
    });
  }

  /** Restarts take turns, so that two in quick succession leave one server. */
  restart(): Promise<void> {
    this.lastRestart = this.lastRestart.then(() => this.stop()).then(() => this.start());
    return this.lastRestart;
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    // A server that has crashed or hangs cannot stop politely. The client then ends its process.
    await client?.dispose().catch((error: unknown) => this.log.warn(String(error)));
  }

  edited(document: vscode.TextDocument): void {
    if (document.languageId !== 'while' || !this.restarts.edited()) return;
    this.lastRestart = this.lastRestart.then(() => this.startClient());
  }

  source(document: vscode.TextDocument): Source {
    return {
      uri: document.uri.toString(),
      analyses: () => this.analyses(document),
      request: async (method, params, signal) => {
        const client = await this.running();
        const textDocument = client.code2ProtocolConverter.asTextDocumentIdentifier(document);
        return send(client, method, { textDocument, ...params }, signal);
      },
    };
  }

  async analyses(document: vscode.TextDocument | undefined): Promise<Listing> {
    const client = await this.running();
    const textDocument =
      document && client.code2ProtocolConverter.asTextDocumentIdentifier(document);
    return send(client, 'while/analyses', { textDocument });
  }

  async exercise(params: Exercise['params']): Promise<Exercise['result']> {
    return send(await this.running(), 'while/exercise', params);
  }

  private async running(): Promise<BaseLanguageClient> {
    await this.lastRestart;
    if (!this.client?.isRunning()) {
      throw new Error('The WHILE server is not running. Try the command "WHILE: Restart Server".');
    }
    return this.client;
  }

  private async start(): Promise<void> {
    this.restarts = new Restarts();
    try {
      this.client = await this.connect(this.options(), this.log);
      this.client.registerFeature(HOVER_LINKS);
    } catch (error) {
      void vscode.window.showErrorMessage(causeOf(error));
    }
    await this.startClient();
  }

  private async startClient(): Promise<void> {
    // The client itself shows the user why a start failed.
    await this.client?.start().catch((error: unknown) => this.log.error(String(error)));
  }

  /** Either way the client then sends the open documents again, so no text is lost. */
  private crashed(): CloseHandlerResult {
    if (this.restarts.crashed()) return { action: CloseAction.Restart, handled: true };
    const message =
      'The WHILE server crashed twice on the same text, and starts again after your next edit. The output channel WHILE has the cause.';
    return { action: CloseAction.DoNotRestart, message };
  }

  private options(): LanguageClientOptions {
    return {
      documentSelector: [{ language: 'while' }],
      outputChannel: this.log,
      // These hold until the server has asked for the settings of a document's own folder.
      initializationOptions: settings,
      errorHandler: {
        error: () => ({ action: ErrorAction.Continue, handled: true }),
        closed: () => this.crashed(),
      },
      markdown: { isTrusted: { enabledCommands: [EXPLAIN] } },
      middleware: {
        workspace: {
          configuration: async (params, token, next) => {
            const all = await next(params, token);
            if (!Array.isArray(all)) return all;
            return params.items.map(({ scopeUri }, i) =>
              this.study.adjust(scopeUri, all[i] as object | null),
            );
          },
        },
        provideHover: async (document, position, token, next) => {
          const link = takeLink(document, position);
          if (!link) return next(document, position, token);
          const hover = await this.source(document).request('while/hover', link);
          return this.client?.protocol2CodeConverter.asHover(hover);
        },
        handleDiagnostics: (uri, diagnostics, next) => {
          next(uri, isCopy(uri) ? [] : diagnostics);
          this.analysed.fire(uri);
        },
      },
    };
  }
}

async function send<Result>(
  client: BaseLanguageClient,
  method: string,
  params: object,
  signal?: AbortSignal,
): Promise<Result> {
  const cancellation = new vscode.CancellationTokenSource();
  signal?.addEventListener('abort', () => cancellation.cancel());
  try {
    return await client.sendRequest<Result>(method, params, cancellation.token);
  } catch (error) {
    if (!(error instanceof ResponseError) || error.code !== ErrorCodes.MethodNotFound) throw error;
    throw new Error(
      'The WHILE server is older than this extension. Update it, or clear the setting while.server.path.',
      { cause: error },
    );
  }
}

/** Such as the old side of a diff, whose findings nobody can mend. */
function isCopy(uri: vscode.Uri): boolean {
  const { fs, getWorkspaceFolder } = vscode.workspace;
  const canBeSaved =
    ['file', 'untitled'].includes(uri.scheme) || fs.isWritableFileSystem(uri.scheme);
  return !canBeSaved && !getWorkspaceFolder(uri);
}

function settings(): unknown {
  return vscode.workspace.getConfiguration().get('while');
}
