// The language server in its worker, and the client that talks to it, across crashes.

import { LSPClient, type LSPClientConfig } from '@codemirror/lsp-client';
import { causeOf } from '../../panel/errors';
import { Restarts } from '../../worker/restarts';
import { startInBrowser } from '../../worker/worker';
import { messageOf, notify, withdraw } from './notices';
import { fetchModule } from './unpack';

/** The `while` section of an editor's settings. */
interface Settings {
  inlayHints?: { analyses: string[] };
  stepping?: boolean;
}

export class Server {
  readonly client: LSPClient;
  private readonly restarts = new Restarts();
  private module: Uint8Array | undefined;
  private settings: Settings = { inlayHints: { analyses: [] } };

  /** Calls `connected` for each new server. What the last one was asked is never answered. */
  constructor(
    config: LSPClientConfig,
    private readonly connected: () => void,
  ) {
    this.client = new LSPClient({
      ...config,
      // A large program takes as long as it takes.
      timeout: 600_000,
      notificationHandlers: {
        'window/showMessage': (_, { message }: { message: string }) => {
          notify('action', messageOf(message));
          return true;
        },
      },
    });
  }

  /** What it throws is meant for the user. */
  async start(): Promise<void> {
    if (location.protocol === 'file:') {
      throw new Error(
        'A browser does not run the playground from a folder. Put the folder on a web server, or run "node editors/web/build.mjs --serve".',
      );
    }
    if (!('WebAssembly' in globalThis)) {
      throw new Error('The playground needs WebAssembly, which is turned off in this browser.');
    }
    try {
      this.module = await fetchModule(BUILT.files.server);
    } catch (cause) {
      const reason = causeOf(cause);
      throw new Error(`The analyser could not be loaded (${reason}). Reload the page.`, { cause });
    }
    this.connect();
  }

  configure(changes: Settings): void {
    const settings = (this.settings = { ...this.settings, ...changes });
    this.client.notification('workspace/didChangeConfiguration', { settings: { while: settings } });
  }

  /** After each change of the text, and for another program. */
  edited(): void {
    this.client.sync();
    if (!this.restarts.edited()) return;
    withdraw('server');
    this.connect();
  }

  /** The client sends the editor's text to each new server. */
  private connect(): void {
    if (!this.module) return;
    let receive: ((json: string) => void) | undefined;
    const worker = startInBrowser(BUILT.files.worker, this.module, {
      message: (json) => receive?.(json),
      crash: (cause) => this.crashed(cause),
    });
    this.client.connect({
      send: (json) => worker.send(json),
      subscribe: (handler) => (receive = handler),
      unsubscribe: () => (receive = undefined),
    });
    this.configure(this.settings);
    this.connected();
  }

  private crashed(cause: string): void {
    this.client.disconnect();
    const isRestarted = this.restarts.crashed();
    const next = isRestarted
      ? 'and was started again'
      : 'and starts again when you change the text';
    notify('server', `The analyser crashed (${cause}), ${next}. Your program is unharmed.`);
    if (isRestarted) this.connect();
  }
}

/** As `client.request`, but it fails with an Error, and asks about the text as it is now. */
export async function request<Result>(
  client: LSPClient,
  method: string,
  params: object,
  signal?: AbortSignal,
): Promise<Result> {
  client.sync();
  signal?.addEventListener('abort', () => client.cancelRequest(params));
  try {
    return await client.request<object, Result>(method, params);
  } catch (cause) {
    throw new Error((cause as { message: string }).message, { cause });
  }
}
