import { settableParams } from "../../host/params.js";
import { element, setPressed, setText } from "./dom.js";
import type { PagePlugin, PluginSurroundings } from "./plugin.js";

const BEATS_IN_BAR = 4;

/** The plugin's name, the transport, bypass, and the switch for all sound. */
export function runTopBar(plugin: PagePlugin, { audio, preferences }: PluginSurroundings): void {
  plugin.addEventListener("build", () => {
    if (!plugin.current) return;
    const { program, vendor, version } = plugin.current.build;
    document.title = program.name;
    setText(element("name"), program.name);
    setText(element("about"), `${vendor} · ${version}`);
  });

  const power = element<HTMLButtonElement>("power");
  power.disabled = false;
  power.onclick = () => void (audio.isRunning ? audio.context.suspend() : audio.context.resume());
  audio.context.addEventListener("statechange", () => {
    setText(power, audio.isRunning ? "Stop audio" : "Start audio");
    power.classList.toggle("primary", !audio.isRunning);
  });

  let playing = false;
  element("play").onclick = () => {
    playing = !playing;
    setPressed(element("play"), playing);
    audio.send({ type: "transport", change: { playing } });
    if (playing) void audio.context.resume();
  };
  element("rewind").onclick = () => audio.send({ type: "transport", change: { beats: 0 } });
  preferences.bind("bpm");
  preferences.follow(["bpm"], () => audio.send({ type: "transport", change: { bpm: preferences.values.bpm } }));
  audio.on("readings", ({ readings: { beats } }) => {
    setText(element("position"), `${Math.floor(beats / BEATS_IN_BAR) + 1}.${Math.floor(beats % BEATS_IN_BAR) + 1}`);
  });

  const bypass = () => plugin.current && settableParams(plugin.current.program.manifest).at(-1);
  element("bypass").onclick = () => {
    const param = bypass();
    if (param) plugin.setParam(param, 1 - plugin.value(param));
  };
  plugin.addEventListener("change", () => {
    const param = bypass();
    setPressed(element("bypass"), param !== undefined && plugin.value(param) > 0);
  });
}
