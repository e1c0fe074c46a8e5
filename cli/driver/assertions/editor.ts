// Assertions that open the editor.
import type { Samples } from "../../host/program.js";
import type { Driver } from "../driver.js";
import { EditorDriver } from "../editor/editor-driver.js";
import { comparePicture, type Leniency, type Picture } from "../editor/picture.js";
import { AssertionFailure } from "./failure.js";
import { findDifference } from "./recording.js";

type AnyDriver = Driver<Samples>;

const UPDATE_VARIABLE = "TRUCE_UPDATE_SCREENSHOTS";

const areEqual = (a: Picture, b: Picture): boolean => Buffer.compare(a.pixels, b.pixels) === 0;

export async function assertHasEditor(driver: AnyDriver): Promise<void> {
  const { name, editor } = await driver.info();
  if (!editor) throw new AssertionFailure(`Expected ${name} to have an editor, but its layout() returns headless().`);
}

/** The editor draws with no fault before and after the driver's run, and the sound is the same as with it closed. */
export async function assertEditorLifecycle(driver: AnyDriver): Promise<void> {
  await assertHasEditor(driver);
  const capturing = driver.captureAudio().captureOutputEvents();
  const expected = await capturing.run();
  const editor = await capturing.quiet().openEditor();
  const heard = editor.plugin.advance(expected.frames);
  editor.screenshot(1);
  const difference = findDifference(heard, expected, 0);
  if (difference) throw new AssertionFailure(`With the editor open, ${difference}.`);
}

/** After the driver's run, the editor draws with no fault at other sizes, and then looks as it did before. */
export async function assertEditorSizeConsistent(driver: AnyDriver): Promise<void> {
  await assertHasEditor(driver);
  const editor = await driver.openEditor({ afterRun: true });
  const before = editor.screenshot(1);
  editor.screenshotAt(2 * editor.width + 1, editor.height);
  editor.screenshot(0.5);
  if (areEqual(before, editor.screenshot(1))) return;
  throw new AssertionFailure(
    "The editor looks different after being resized and put back. Make draw() depend only on parameters, meters and feeds.",
  );
}

export interface ScreenshotOptions extends Leniency {
  /** The default is 2. */
  scale?: number;
}

/** The editor looks as the PNG file does. A driver plays its run first. The path is from the project's folder. */
export async function assertScreenshot(
  subject: AnyDriver | EditorDriver<Samples>,
  path: string,
  { scale, ...leniency }: ScreenshotOptions = {},
): Promise<void> {
  const editor = subject instanceof EditorDriver ? subject : await subject.openEditor({ afterRun: true });
  const shot = editor.screenshot(scale);
  if (process.env[UPDATE_VARIABLE] === "1") shot.write(path);
  const renew = `To write it afresh, run the test with ${UPDATE_VARIABLE}=1.`;
  const difference = comparePicture(shot, editor.resolve(path), renew, leniency);
  if (difference) throw new AssertionFailure(difference);
}
