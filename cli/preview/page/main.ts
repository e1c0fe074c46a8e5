// The page's entry point.
import type { CliMessage } from "../shared/protocol.js";
import { SESSION_VERSION, type Session } from "../shared/session.js";
import { AudioGraph } from "./audio.js";
import { CliBackend } from "./backend.js";
import { element, messageOf } from "./dom.js";
import { EditorView } from "./editor-view.js";
import { runGraphs } from "./graphs.js";
import { InputPanel } from "./input-panel.js";
import { runLevels } from "./levels.js";
import { NotesPanel } from "./notes-panel.js";
import { OutputPanel } from "./output-panel.js";
import { PlainControls } from "./plain-controls.js";
import { PagePlugin, type PluginSurroundings } from "./plugin.js";
import { Preferences } from "./preferences.js";
import { Presets } from "./presets.js";
import { SiteBackend } from "./site-backend.js";
import { Status } from "./status.js";
import { runTopBar } from "./top-bar.js";

const SAVE_DELAY_MILLISECONDS = 200;
/** A plugin may change its own state as it plays, and nothing tells the page. */
const STATE_POLL_MILLISECONDS = 3000;
/** Long enough for the session to be stored. */
const RELOAD_DELAY_MILLISECONDS = 300;

const backend = document.body.classList.contains("live") ? new CliBackend() : new SiteBackend();
const status = new Status(backend);
let player: Promise<((message: CliMessage) => void) | undefined> | undefined;
let audioContext: AudioContext | undefined;

backend.connect(
  (message) => {
    if (message.type !== "session") return void player?.then((receive) => receive?.(message));
    player = startPlayer(message.session).catch((error: unknown) => void status.raise("start", messageOf(error)));
  },
  () => {
    status.raise("lost", "", "Start it again, and this page will reload.");
    void audioContext?.suspend();
  },
);

/** Gives what takes the messages that follow. */
async function startPlayer(session: Session): Promise<(message: CliMessage) => void> {
  const preferences = new Preferences(session.settings);
  const audio = await AudioGraph.open(session.settings);
  audioContext = audio.context;
  const world = { audio, backend, preferences, status };
  const plugin = new PagePlugin(world, session.state);
  const presets = new Presets(plugin, world);

  runTopBar(plugin, world);
  new OutputPanel(plugin, world);
  new InputPanel(plugin, world);
  new NotesPanel(plugin, world);
  new PlainControls(plugin, presets, world);
  new EditorView(plugin, presets, world);
  runGraphs(audio);
  runLevels(audio, status);
  keepSession(plugin, world);
  element("retry").onclick = () => plugin.restart();
  audio.on("log", ({ text }) => status.log(text));
  audio.on("report", ({ text }) => status.report(text));

  return (message) => {
    switch (message.type) {
      case "compiling":
        return status.setActivity("Compiling");
      case "build":
        status.clear("build");
        return plugin.offer(message.build, message.canOptimise);
      case "optimised":
        return plugin.offerOptimised(message.buildId, message.wasm);
      case "buildFailed":
        return status.raise("build", message.text, plugin.hasBuild ? "The last good build plays on." : "");
      case "userPresets":
        return presets.setUsers(message.presets);
      case "notice":
        return status.notice(message.text);
    }
  };
}

/** A forgotten tab gets each new build too, and must not save its old values over those of the tab that was last used. */
function watchOtherTabs(): () => boolean {
  const channel = new BroadcastChannel(`truce-ts ${location.pathname}`);
  let isInUse = true;
  channel.onmessage = () => {
    isInUse = false;
  };
  const claim = () => {
    isInUse = true;
    channel.postMessage("in use");
  };
  for (const type of ["pointerdown", "keydown", "wheel", "input", "drop"]) window.addEventListener(type, claim, true);
  return () => isInUse;
}

function keepSession(plugin: PagePlugin, { preferences }: PluginSurroundings): void {
  let saved = "";
  let isDue = false;
  const isInUse = watchOtherTabs();
  const save = () => {
    isDue = false;
    if (!isInUse()) return;
    const session: Session = { version: SESSION_VERSION, settings: preferences.values, state: plugin.saveState() };
    const text = JSON.stringify(session);
    if (text !== saved) backend.send({ type: "saveSession", session });
    saved = text;
  };
  const saveSoon = () => {
    if (!isDue) setTimeout(save, SAVE_DELAY_MILLISECONDS);
    isDue = true;
  };
  plugin.addEventListener("change", saveSoon);
  preferences.onChange(saveSoon);
  setInterval(() => plugin.pollState().then(saveSoon), STATE_POLL_MILLISECONDS);
  window.addEventListener("pagehide", save);

  // An audio context keeps its rate and its buffer for life.
  preferences.onChange(() => {
    save();
    setTimeout(() => location.reload(), RELOAD_DELAY_MILLISECONDS);
  }, ["sampleRate", "bufferFrames"]);
}
