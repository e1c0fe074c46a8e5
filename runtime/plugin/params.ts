import { decimalsFor, ParamKind } from "../engine/param-spec";
import { rangeOf, registerParam } from "../engine/register-param";
import { Session } from "../engine/session";
import { Slot, slots } from "../engine/slot";
import { BoolParamOptions, EnumParamOptions, FloatParamOptions, IntParamOptions, Scale } from "./param-options";

/** A value holds still for the whole of a `process` call, because blocks are split where automation changes it. */
export abstract class Param {
  constructor(protected readonly slot: Slot) {}

  /** For the engine: its position among the plugin's parameters. */
  static indexOf(param: Param): i32 {
    return slots.indexOf(param.slot);
  }

  /** True in the first `process` call after the value changed, and after a reset: the time to redo coefficients. */
  get changed(): bool {
    return this.slot.changed;
  }
}

export class FloatParam extends Param {
  /** Where the parameter is or is heading, with no smoothing. */
  get value(): f32 {
    return <f32>this.slot.target;
  }

  get value64(): f64 {
    return this.slot.target;
  }

  /** The smoothed value for the next frame. Call it once a frame. */
  next(): f32 {
    return <f32>this.slot.advance(1);
  }

  next64(): f64 {
    return this.slot.advance(1);
  }

  /** The smoothed value at a frame of this `process` call. It moves nothing, so each channel or voice may ask. */
  at(frame: i32): f32 {
    return <f32>this.at64(frame);
  }

  at64(frame: i32): f64 {
    return Session.ramping ? this.slot.valueWith(this.slot.remainingAtSpanStart - frame - 1) : this.slot.target;
  }

  /** Whether `next()` has yet to reach the value. */
  get isSmoothing(): bool {
    return Session.ramping && this.slot.remaining > 0;
  }
}

export class IntParam extends Param {
  get value(): i32 {
    return <i32>this.slot.target;
  }
}

export class BoolParam extends Param {
  get value(): bool {
    return this.slot.target > 0;
  }
}

export class EnumParam extends Param {
  /** The position of the chosen label, which compares with the members of an `enum`. */
  get value(): i32 {
    return <i32>this.slot.target;
  }
}

function resolutionOf(options: FloatParamOptions): f64 {
  if (options.scale === Scale.Log) return options.min / 100;
  return (options.max - options.min) / (options.skew < 1 ? 10000 : 1000);
}

// `Partial` is how AssemblyScript reads every object literal; saying so keeps editors from asking for each field.

export function floatParam(options: Partial<FloatParamOptions>): FloatParam {
  const all = options as FloatParamOptions;
  if (all.decimals < 0) all.decimals = decimalsFor(resolutionOf(all));
  return new FloatParam(registerParam(ParamKind.Float, all, all, null));
}

export function intParam(options: Partial<IntParamOptions>): IntParam {
  const all = options as IntParamOptions;
  return new IntParam(registerParam(ParamKind.Int, all, rangeOf(all.min, all.max, all.initial, all.unit), null));
}

export function boolParam(options: Partial<BoolParamOptions>): BoolParam {
  const all = options as BoolParamOptions;
  return new BoolParam(registerParam(ParamKind.Bool, all, rangeOf(0, 1, all.initial ? 1 : 0, ""), null));
}

export function enumParam(options: Partial<EnumParamOptions>): EnumParam {
  const all = options as EnumParamOptions;
  const range = rangeOf(0, all.choices.length - 1, all.initial, "");
  return new EnumParam(registerParam(ParamKind.Enum, all, range, all.choices));
}
