import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname } from "node:path";
import { buffer } from "node:stream/consumers";
import { type WebSocket, WebSocketServer } from "ws";
import { errorCode, plainMessage, UserError } from "../support/errors.js";
import { type CliMessage, FILES_PATH, LARGEST_FILE, SOCKET_PATH } from "./shared/protocol.js";

const LOOPBACK = "127.0.0.1";
/** A browser remembers its permissions by port, so the same one is used when it is free. */
const USUAL_PORT = 8782;

const CONTENT_TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".txt": "text/plain; charset=utf-8",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
  ".woff2": "font/woff2",
};

const HEADERS = {
  "Cache-Control": "no-store",
  "Content-Security-Policy": "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; frame-ancestors 'none'",
  // These two also give the page a finer clock.
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
  "Cross-Origin-Resource-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
};

export type Send = (message: CliMessage) => void;

/** What the server offers. No address is ever turned into a path on disk. */
export interface Offer {
  /** By its address relative to the page. */
  file(address: string): string | Uint8Array | undefined;
  keptFile(path: string): Uint8Array | undefined;
  /** Gives its path. */
  keepFile(name: string, bytes: Uint8Array): string;
  /** A page has connected. Gives what receives its messages. */
  greet(send: Send): (text: string) => void;
}

/** Answers only its own page: another site in the same browser must not read a plugin's code, or write any file. */
export class PreviewServer {
  private readonly sockets = new WebSocketServer({ noServer: true });
  private readonly http = createServer((request, response) => {
    this.answer(request, response).catch((error: unknown) => {
      reply(response, 500, plainMessage(error) ?? "The request failed.");
    });
  });

  constructor(private readonly offer: Offer) {
    this.http.on("upgrade", (request, socket, head) => {
      socket.on("error", () => socket.destroy());
      if (this.isOurs(request) && request.headers.origin !== undefined && request.url === `/${SOCKET_PATH}`) {
        this.sockets.handleUpgrade(request, socket, head, (client) => this.welcome(client));
      } else {
        socket.end("HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n");
      }
    });
  }

  get url(): string {
    return `http://${LOOPBACK}:${(this.http.address() as AddressInfo).port}/`;
  }

  /** With no port, the usual one or else any. */
  async listen(port: number | undefined): Promise<void> {
    try {
      await once(this.http.listen(port ?? USUAL_PORT, LOOPBACK), "listening");
    } catch (error) {
      const problem = { EADDRINUSE: "is in use", EACCES: "is not allowed" }[errorCode(error) ?? ""];
      if (problem === undefined) throw error;
      if (port !== undefined) throw new UserError(`Port ${port} ${problem}. Choose another, or leave --port out.`);
      await this.listen(0);
    }
  }

  broadcast(message: CliMessage): void {
    const text = JSON.stringify(message);
    for (const client of this.sockets.clients) client.send(text);
  }

  close(): void {
    for (const client of this.sockets.clients) client.terminate();
    this.http.close();
    this.http.closeAllConnections();
  }

  /** The Host check stops a site that points its own name at loopback. */
  private isOurs({ headers: { host = "", origin } }: IncomingMessage): boolean {
    const ours = [this.url, this.url.replace(LOOPBACK, "localhost")].map((url) => new URL(url).host);
    return ours.includes(host) && (origin === undefined || origin === `http://${host}`);
  }

  private welcome(client: WebSocket): void {
    const receive = this.offer.greet((message) => client.send(JSON.stringify(message)));
    client.on("message", (data) => receive(String(data)));
    client.on("error", () => client.terminate());
  }

  private async answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    if (!this.isOurs(request)) return reply(response, 403, "This server answers only its own page.");
    const [target = "", query] = (request.url ?? "").split("?");
    const address = target.slice(1) || "index.html";
    const parameters = new URLSearchParams(query);

    if (request.method === "PUT" && address === FILES_PATH) {
      if (request.headers.origin === undefined) return reply(response, 403, "Only the page may send files.");
      if (!(Number(request.headers["content-length"]) <= LARGEST_FILE)) return reply(response, 413, "It is too large.");
      return reply(response, 200, this.offer.keepFile(parameters.get("name") ?? "", await buffer(request)));
    }
    if (request.method !== "GET" && request.method !== "HEAD") return reply(response, 405, "Use GET.");
    const body = address === FILES_PATH ? this.offer.keptFile(parameters.get("path") ?? "") : this.offer.file(address);
    if (body === undefined) return reply(response, 404, "There is no such file.");
    reply(response, 200, body, CONTENT_TYPES[extname(address)] ?? "application/octet-stream");
  }
}

function reply(
  response: ServerResponse,
  status: number,
  body: string | Uint8Array,
  type = CONTENT_TYPES[".txt"],
): void {
  response.writeHead(status, { ...HEADERS, "Content-Type": type, "Content-Length": Buffer.byteLength(body) });
  response.end(body);
}
