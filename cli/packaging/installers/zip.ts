import { renderTemplate } from "../../support/templates.js";
import { inFolder, textFile } from "../archive/tree.js";
import { zip } from "../archive/zip.js";
import { archiveStep, stageStep } from "./common-steps.js";
import type { Maker, Order, Sources } from "./installer.js";
import { bundleName, bundlePlaces, hasPresets, placeText, presetPlaces } from "./payload.js";

/** In place of an installer: its sources, from which it can be made elsewhere or the bundles be copied by hand. */
export const makeZip: Maker = (order, sources, workshop) => [
  stageStep(order, sources, workshop),
  archiveStep(workshop, async () => {
    const files = [...(await sources.files()), ...(await instructions(order, sources))];
    return zip(inFolder(order.stem, files), order.date);
  }),
];

async function instructions({ product, platform: { os }, bundles }: Order, { recipe, presetsFolder }: Sources) {
  // Linux sources have a README of their own.
  if (os === "linux") return [];
  // Some Windows hosts scan only the system's folders.
  const scope = os === "windows" ? "system" : "user";
  const copies = bundles.flatMap((bundle) => {
    const presets = hasPresets(bundle) && presetPlaces(bundle);
    return [
      `${bundleName(bundle)} to ${placeText(bundlePlaces(bundle)[scope])}`,
      ...(presets ? [`what is in ${presetsFolder(bundle)} to ${placeText(presets[scope])}`] : []),
    ];
  });
  const data = { ...product, recipe, copies: [...new Set(copies)] };
  return [textFile("README.txt", await renderTemplate("installers/README.txt", data))];
}
