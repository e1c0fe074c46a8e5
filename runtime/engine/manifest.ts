// Imports that only the build listens to, while the plugin is constructed and laid out. Native code drops the calls.

export declare function declareParam(
  id: string,
  name: string,
  unit: string,
  group: string,
  kind: i32,
  scale: i32,
  min: f64,
  max: f64,
  initial: f64,
  skew: f64,
  smoothMs: f64,
  automatable: bool,
  hidden: bool,
): void;
/** A label of the last parameter. */
export declare function declareChoice(label: string): void;
export declare function declareMeter(id: string, name: string, unit: string, min: f64, max: f64, initial: f64): void;
export declare function declareFilePort(id: string, name: string, isSound: bool): void;
export declare function declareLayout(name: string): void;
/** A bus of the last layout. */
export declare function declareBus(name: string, isOutput: bool, channels: i32): void;
export declare function declareSamples(wide: bool, inPlace: bool): void;
/** A channel array, whose length the engine keeps equal to the span's. */
export declare function declareChannel(view: usize): void;
export declare function declareFeed(size: i32): void;

/** A widget, a section or a layout. Their handles count from 0. */
export declare function declarePart(kind: i32, label: string | null): void;
/** What the last part shows or holds: the index of a parameter, meter or port, a canvas's id, or a part's handle. */
export declare function declareMember(member: i32): void;
export declare function declareSetting(part: i32, setting: i32, value: f64, text: string | null): void;
/** The part that `layout()` returned. */
export declare function declareEditor(part: i32): void;
