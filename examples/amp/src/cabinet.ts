import { Convolver, peakOf, rmsOf, Smoother, scaleBlock } from "truce-ts/dsp";
import { filePicker, Section, section, toggle } from "truce-ts/editor";
import { BoolParam, boolParam, Sound, SoundFile, soundAsset, soundFile } from "truce-ts/plugin";

/** A cabinet answers an impulse at once. A file with no sound this early is something else. */
const ONSET_FRAMES = 256;
/** -80 dB. */
const SILENCE: f32 = 1e-4;
const LONGEST_SECONDS: f64 = 5;
/** Every response is scaled to the energy of one that passes this much of the spectrum unchanged. */
const BANDWIDTH_HZ: f64 = 5000;

/** The speaker: a convolution with the musician's own impulse response, or else with the embedded one. */
export class Cabinet {
  private readonly enabled: BoolParam = boolParam({ id: "cabinet_on", name: "Cabinet", initial: true });
  private readonly file: SoundFile = soundFile({ id: "cabinet", name: "Cabinet Response" });
  private readonly embedded: Sound = soundAsset("assets/cabinet.wav");
  private readonly fade: Smoother = new Smoother();
  private convolver: Convolver = new Convolver(new Float32Array(0));

  get tail(): i32 {
    return this.convolver.length;
  }

  controls(): Section {
    return section("Cabinet", [toggle(this.enabled, "Speaker"), filePicker(this.file, "Your impulse response")]);
  }

  checkFile(): void {
    if (!this.file.loaded) return;
    const samples = this.file.original.mono().channel(0);
    if (peakOf(samples, min(samples.length, ONSET_FRAMES)) > SILENCE) return;
    this.file.refuse(`its first ${ONSET_FRAMES} samples are silent, so it is not an impulse response`);
  }

  /** Allocates, so it belongs in `reset`. */
  prepare(sampleRate: f64): void {
    const sound = this.file.loaded ? this.file.sound.mono() : this.embedded.resampled(sampleRate);
    const response = sound.channel(0).slice(0, i32(LONGEST_SECONDS * sampleRate));
    const energy = Math.pow(rmsOf(response, response.length), 2) * response.length;
    if (energy > 0) scaleBlock(response, response.length, f32(Math.sqrt((2 * BANDWIDTH_HZ) / sampleRate / energy)));
    this.convolver = new Convolver(response);
    this.fade.set(sampleRate, 5);
  }

  process(samples: Float32Array, scratch: Float32Array): void {
    this.convolver.process(samples, scratch, samples.length);
    for (let i = 0; i < samples.length; i++) {
      samples[i] += (scratch[i] - samples[i]) * this.fade.process(this.enabled.value ? 1 : 0);
    }
  }

  clear(): void {
    this.convolver.clear();
    this.fade.clear(this.enabled.value ? 1 : 0);
  }
}
