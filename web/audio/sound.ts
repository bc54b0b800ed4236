import type { AssetId, Frame, RoundView } from "../../engine/protocol/frame.ts";
import { CUES, cuesOf, type MenuSound } from "./cues.ts";
import { Mixer } from "./mixer.ts";
import { BAR, composeBar } from "./music.ts";
import { tame, within } from "./tone.ts";

/** The most sounds that mods can start in one frame, and the most files of theirs that are kept decoded. */
const MOST_IN_A_FRAME = 6;
const MOST_RECORDINGS = 64;

/** A recording that takes longer than this many milliseconds to arrive has missed its moment. */
const PATIENCE = 300;

/** What sound needs from the page. */
export interface SoundOptions {
  /** The URL of a mod's sound file. */
  readonly assetUrl: (id: AssetId) => string;
}

/** All the game's sound. It is silent until the first key press or tap, as browsers demand, and without a device. */
export class Sound {
  readonly #options: SoundOptions;
  readonly #recordings = new Map<string, Promise<AudioBuffer | undefined>>();
  #output: { context: AudioContext; mixer: Mixer } | undefined;
  #volume = 0.7;
  #muted = false;
  #music = true;
  #round: RoundView | undefined;
  #bar = 0;
  #nextBarAt = 0;

  constructor(options: SoundOptions) {
    this.#options = options;
    // These stay, because a phone suspends audio again after a call or a spell in the background.
    for (const gesture of ["keydown", "pointerdown", "pointerup"]) {
      addEventListener(gesture, () => this.#unlock(), { capture: true, passive: true });
    }
  }

  /** From 0 to 1. */
  get volume(): number {
    return this.#volume;
  }

  set volume(volume: number) {
    this.#volume = within(volume, 0, 1);
    this.#applyLevels();
  }

  get muted(): boolean {
    return this.#muted;
  }

  set muted(muted: boolean) {
    this.#muted = muted;
    this.#applyLevels();
  }

  /** Whether the tune plays. */
  get music(): boolean {
    return this.#music;
  }

  set music(music: boolean) {
    this.#music = music;
    this.#applyLevels();
  }

  /** Plays a menu sound. */
  play(name: MenuSound): void {
    for (const tone of CUES[name]) this.#audible()?.game.play(tone);
  }

  /** Plays what a frame sounds like: its effects, the countdown and the end of the round. A replay has its own files. */
  playFrame(frame: Frame, assetUrl: SoundOptions["assetUrl"] = this.#options.assetUrl): void {
    const before = this.#round;
    this.#round = frame.round;
    const mixer = this.#audible();
    if (!mixer) return;
    for (const cue of cuesOf(frame, before)) {
      // The sounds that are heard most vary a little, so as not to wear.
      const detune = cue === "jump" || cue === "land" || cue === "kill" ? 0.9 + Math.random() * 0.2 : 1;
      for (const tone of CUES[cue]) mixer.game.play(tone, detune);
    }
    for (const effect of frame.effects.filter((each) => each.kind === "sound").slice(0, MOST_IN_A_FRAME)) {
      if (effect.file) void this.#playFile(assetUrl(effect.file), effect.volume);
      else mixer.mods.play(tame(effect));
    }
  }

  #audible(): Mixer | undefined {
    const running = this.#output?.context.state === "running";
    return running && !this.#muted && this.#volume > 0 ? this.#output?.mixer : undefined;
  }

  #applyLevels(): void {
    this.#output?.mixer.setLevels(this.#muted ? 0 : this.#volume, this.#music);
  }

  #unlock(): void {
    try {
      if (!this.#output) {
        const context = new AudioContext();
        this.#output = { context, mixer: new Mixer(context) };
        this.#applyLevels();
        setInterval(() => this.#keepTime(context.currentTime), 250);
      }
      if (this.#output.context.state !== "running") this.#output.context.resume().catch(() => {});
    } catch {
      // There is no audio here, and the game plays as well without it.
    }
  }

  /** Schedules the next bar shortly before it is due, by the audio clock, since timers are too loose to keep a beat. */
  #keepTime(now: number): void {
    const mixer = this.#audible();
    if (!mixer || !this.#music || document.hidden || this.#nextBarAt > now + 0.6) return;
    const wait = Math.max(0, this.#nextBarAt - now);
    for (const tone of composeBar(this.#bar++, Math.random)) {
      mixer.music.play({ ...tone, delay: wait + (tone.delay ?? 0) });
    }
    this.#nextBarAt = now + wait + BAR;
  }

  async #playFile(url: string, volume: number): Promise<void> {
    const askedAt = performance.now();
    const recording = this.#recordings.get(url) ?? this.#load(url);
    // Putting it back at the end leaves the one that has gone longest unused at the front.
    this.#recordings.delete(url);
    this.#recordings.set(url, recording);
    if (this.#recordings.size > MOST_RECORDINGS) this.#recordings.delete([...this.#recordings.keys()][0]);
    const buffer = await recording;
    if (buffer && performance.now() - askedAt < PATIENCE) {
      this.#audible()?.mods.playRecording(buffer, within(volume, 0, 1));
    }
  }

  async #load(url: string): Promise<AudioBuffer | undefined> {
    try {
      return await this.#output?.context.decodeAudioData(await (await fetch(url)).arrayBuffer());
    } catch {
      console.warn(`Cannot play ${url.slice(0, 200)}: it is missing, or is not a sound that this browser can decode.`);
      return undefined;
    }
  }
}
