// The connection to the language server, across restarts.

import * as vscode from 'vscode';
import {
  ErrorCodes,
  LanguageClient,
  ResponseError,
  type LanguageClientOptions,
} from 'vscode-languageclient/node';
import { findServer } from './binary';
import type { Source } from '../../panel/content';
import type { Listed } from '../../panel/protocol';

export class Server {
  private client: LanguageClient | undefined;
  private lastRestart = Promise.resolve();
  private readonly log = vscode.window.createOutputChannel('WHILE', { log: true });
  private readonly analysed = new vscode.EventEmitter<vscode.Uri>();

  /** The server has new answers for a document: after an edit, a changed setting or a restart. */
  readonly onDidAnalyse = this.analysed.event;

  constructor(private readonly extension: vscode.Uri) {}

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

  source(document: vscode.TextDocument): Source {
    return {
      uri: document.uri.toString(),
      analyses: () => this.analyses(),
      request: async (method, params) => {
        const client = await this.running();
        const textDocument = client.code2ProtocolConverter.asTextDocumentIdentifier(document);
        return client.sendRequest(method, { textDocument, ...params });
      },
    };
  }

  async analyses(): Promise<Listed[]> {
    const client = await this.running();
    try {
      return (await client.sendRequest<{ analyses: Listed[] }>('while/analyses', {})).analyses;
    } catch (error) {
      if (!(error instanceof ResponseError) || error.code !== ErrorCodes.MethodNotFound)
        throw error;
      throw new Error(
        'The WHILE server is older than this extension. Update it, or clear the setting while.server.path.',
        { cause: error },
      );
    }
  }

  private async running(): Promise<LanguageClient> {
    await this.lastRestart;
    if (!this.client?.isRunning()) {
      throw new Error('The WHILE server is not running. Try the command "WHILE: Restart Server".');
    }
    return this.client;
  }

  private async start(): Promise<void> {
    const command = await findServer(this.extension);
    if (!command) return;
    this.client = new LanguageClient(
      'while',
      'WHILE',
      { command, args: ['--stdio'] },
      this.options(),
    );
    // The client itself shows the user why a start failed.
    await this.client.start().catch((error: unknown) => this.log.error(String(error)));
  }

  private options(): LanguageClientOptions {
    return {
      documentSelector: ['file', 'untitled'].map((scheme) => ({ scheme, language: 'while' })),
      outputChannel: this.log,
      // These hold until the server has asked for the settings of a document's own folder.
      initializationOptions: settings,
      middleware: {
        handleDiagnostics: (uri, diagnostics, next) => {
          next(uri, diagnostics);
          this.analysed.fire(uri);
        },
      },
    };
  }
}

function settings(): unknown {
  return vscode.workspace.getConfiguration().get('while');
}
