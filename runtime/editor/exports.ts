// The editor's calls into a plugin that imports truce-ts/editor. A generated entry file joins them to the author's hooks.
import { reply } from "../engine/host";
import { Session } from "../engine/session";
import { meters } from "../plugin/meter";
import { beginDrawing, Canvas, drawingAddress, drawingSize } from "./canvas";
import { Feed, feeds } from "./feed";

export function takeFeed(feed: i32): usize {
  return Feed.take(feeds[feed]);
}

export function feedAddress(feed: i32): usize {
  return Feed.receive(feeds[feed]);
}

export function setMeter(meter: i32, level: f32): void {
  meters[meter].set(level);
}

export function blankCanvas(id: i32, width: f32, height: f32, sampleRate: f64): Canvas {
  const canvas = new Canvas();
  canvas.id = id;
  canvas.width = width;
  canvas.height = height;
  canvas.sampleRate = sampleRate;
  Session.sampleRate = sampleRate;
  beginDrawing();
  return canvas;
}

export function replyWithDrawing(): void {
  reply(drawingAddress(), drawingSize());
}
