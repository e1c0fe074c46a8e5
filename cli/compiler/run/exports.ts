/** runtime/engine/exports.ts, as JavaScript sees it. A `bool` is 0 or 1, and addresses are offsets in `memory`. */
export interface EngineExports {
  memory: WebAssembly.Memory;
  start(): void;
  activate(sampleRate: number, maxFrames: number, layout: number, shortestSpan: number): void;
  reset(): void;
  resetRealtime(): void;
  latency(): number;
  tail(): number;
  collect(): void;

  setParam(index: number, value: number): void;
  modulateParam(index: number, offset: number): void;
  meterLevel(index: number): number;
  formatParam(index: number, value: number): void;
  parseParam(index: number): number;

  noteQueueAddress(): number;
  paramQueueAddress(): number;
  sysexAddress(): number;
  transportAddress(): number;
  channelAddress(isOutput: number, channel: number): number;
  beginBlock(frames: number, notes: number, changes: number): void;
  nextSpan(): number;
  process(): number;
  endSpan(): void;

  reserveInbox(size: number): number;
  saveState(): void;
  stageData(): void;
  stageValue(id: number, value: number): void;
  stagedValue(id: number): number;
  migrateState(version: number): number;
  loadState(): number;
  nameFile(port: number): void;
  loadFile(port: number): void;
  failFile(port: number): void;
  fileIsLoaded(port: number): number;

  /** The address of the feed's floats if it has published since the last call, else 0. */
  takeFeed(feed: number): number;
  /** These three are for an instance that is never activated, and only draws. */
  feedAddress(feed: number): number;
  setMeter(meter: number, level: number): void;
  draw(canvas: number, width: number, height: number, sampleRate: number): void;
  /** Only for the build, and only in a plugin that imports truce-ts/editor. */
  layout?(): void;
}
