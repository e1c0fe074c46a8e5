import { type CliMessage, FILES_PATH, type PageMessage, SOCKET_PATH } from "../shared/protocol.js";
import { fetchBytes, fetchOk } from "./bytes.js";

const RETRY_MILLISECONDS = 1000;

/** Where builds come from and where things are kept: the CLI, or for a static site the browser's own storage. */
export interface Backend {
  /** The first message is the session. */
  connect(receive: (message: CliMessage) => void, onLost: () => void): void;
  send(message: PageMessage): void;
  /** Gives the path that reads it back, in this run or a later one. */
  keepFile(file: File): Promise<string>;
  readFile(path: string): Promise<Uint8Array<ArrayBuffer> | undefined>;
}

export class CliBackend implements Backend {
  private socket: WebSocket | undefined;

  connect(receive: (message: CliMessage) => void, onLost: () => void): void {
    this.socket = new WebSocket(`ws://${location.host}/${SOCKET_PATH}`);
    this.socket.onmessage = ({ data }) => receive(JSON.parse(data) as CliMessage);
    this.socket.onclose = () => {
      onLost();
      // The next run may be of another plugin, so nothing of this page carries over.
      const reloadIfBack = () => fetchOk("./").then(() => location.reload());
      setInterval(() => reloadIfBack().catch(() => {}), RETRY_MILLISECONDS);
    };
  }

  send(message: PageMessage): void {
    if (this.socket?.readyState === WebSocket.OPEN) this.socket.send(JSON.stringify(message));
  }

  async keepFile(file: File): Promise<string> {
    const address = `${FILES_PATH}?${new URLSearchParams({ name: file.name })}`;
    return (await fetchOk(address, { method: "PUT", body: file })).text();
  }

  readFile(path: string): Promise<Uint8Array<ArrayBuffer> | undefined> {
    return fetchBytes(`${FILES_PATH}?${new URLSearchParams({ path })}`).catch(() => undefined);
  }
}
