/** A preset, checked against the plugin's parameters. */
export interface Preset {
  name: string;
  uuid: string;
  /** Empty for none. */
  category: string;
  author: string;
  comment: string;
  tags: string[];
  isDefault: boolean;
  /** Plain, one for each of the manifest's parameters. */
  values: number[];
  /** The whole of it as saved state (docs/state.md). */
  state: Uint8Array;
}
