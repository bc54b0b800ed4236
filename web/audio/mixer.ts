/** The WebAudio graph: synthesisers for the game, mods and music, mixed through an echo and a limiter. */
import { Synth } from "./synth.ts";

/** Mods have a synthesiser of their own, so that a noisy mod cannot use up the voices for the game's sounds. */
export class Mixer {
  readonly game: Synth;
  readonly mods: Synth;
  readonly music: Synth;
  readonly #master: GainNode;
  readonly #musicLevel: GainNode;

  constructor(context: BaseAudioContext) {
    const limiter = new DynamicsCompressorNode(context, { threshold: -12, knee: 8, ratio: 12, attack: 0.002 });
    this.#master = new GainNode(context, { gain: 0 });
    this.#musicLevel = new GainNode(context, { gain: 0 });
    limiter.connect(this.#master).connect(context.destination);
    this.#musicLevel.connect(limiter);

    // A short, muffled echo makes everything sound as if it were under water.
    const dry = new GainNode(context);
    const echo = new DelayNode(context, { delayTime: 0.15 });
    const muffle = new BiquadFilterNode(context, { type: "lowpass", frequency: 1100 });
    const decay = new GainNode(context, { gain: 0.2 });
    dry.connect(limiter);
    dry.connect(echo).connect(muffle).connect(decay).connect(echo);
    this.#musicLevel.connect(echo);
    decay.connect(limiter);

    this.game = new Synth(dry, 32);
    this.mods = new Synth(dry, 16);
    this.music = new Synth(this.#musicLevel, 48);
  }

  /** Fades to a volume from 0 to 1, with or without the music. */
  setLevels(volume: number, music: boolean): void {
    const now = this.#master.context.currentTime;
    this.#master.gain.setTargetAtTime(volume ** 2, now, 0.02);
    this.#musicLevel.gain.setTargetAtTime(music ? 0.35 : 0, now, 0.1);
  }
}
