/** Plays all of the game's audio through WebAudio: built-in sounds, mods' tones and sound files, and the music. */
import { type Cue, CUES } from "./cues.ts";
import { Mixer } from "./mixer.ts";
import { BAR_SECONDS, composeBar } from "./music.ts";
import { clampOrLow, clampTone, type Tone } from "./tone.ts";

/** The maximum number of mods' sound files that are kept decoded. */
const MAX_RECORDINGS = 64;

/** A sound file that takes longer than this to load is not played, because it would be too late. */
const MAX_LOAD_MS = 300;

/** The most frequent sounds vary a little in pitch, so that they are less repetitive. */
const DETUNED_CUES: readonly Cue[] = ["jump", "land", "kill"];

interface Levels {
  /** From 0 to 1. */
  readonly volume: number;
  readonly muted: boolean;
  /** Whether the music plays. */
  readonly music: boolean;
}

/** It is silent until the first key press or tap, as browsers require, and also when there is no audio device. */
export class AudioPlayer {
  readonly #recordings = new Map<string, Promise<AudioBuffer | undefined>>();
  #output: { context: AudioContext; mixer: Mixer } | undefined;
  #levels: Levels = { volume: 0, muted: false, music: false };
  #bar = 0;
  #nextBarAt = 0;

  constructor() {
    // The listeners are never removed, because a phone suspends audio again after a call or time in the background.
    for (const gesture of ["keydown", "pointerdown", "pointerup"]) {
      addEventListener(gesture, () => this.#unlock(), { capture: true, passive: true });
    }
  }

  setLevels(levels: Levels): void {
    this.#levels = levels;
    this.#output?.mixer.setLevels(levels.muted ? 0 : levels.volume, levels.music);
  }

  /** Plays one of the game's own sounds. */
  play(cue: Cue): void {
    const detune = DETUNED_CUES.includes(cue) ? 0.9 + Math.random() * 0.2 : 1;
    for (const tone of CUES[cue]) this.#activeMixer()?.game.play(tone, detune);
  }

  /** Plays a tone that a mod has asked for. */
  playTone(tone: Tone): void {
    this.#activeMixer()?.mods.play(clampTone(tone));
  }

  /** Plays a mod's sound file, if it loads within `MAX_LOAD_MS`. */
  async playFile(url: string, volume: number): Promise<void> {
    if (!this.#activeMixer()) return;
    const askedAt = performance.now();
    const recording = this.#recordings.get(url) ?? this.#load(url);
    // Reinserting the entry keeps the map ordered from the least to the most recently used.
    this.#recordings.delete(url);
    this.#recordings.set(url, recording);
    if (this.#recordings.size > MAX_RECORDINGS) this.#recordings.delete([...this.#recordings.keys()][0]);
    const buffer = await recording;
    if (buffer && performance.now() - askedAt < MAX_LOAD_MS) {
      this.#activeMixer()?.mods.playRecording(buffer, clampOrLow(volume, 0, 1));
    }
  }

  #activeMixer(): Mixer | undefined {
    const { muted, volume } = this.#levels;
    return this.#output?.context.state === "running" && !muted && volume > 0 ? this.#output.mixer : undefined;
  }

  #unlock(): void {
    try {
      if (!this.#output) {
        const context = new AudioContext();
        this.#output = { context, mixer: new Mixer(context) };
        this.setLevels(this.#levels);
        setInterval(() => this.#scheduleMusic(context.currentTime), 250);
      }
      if (this.#output.context.state !== "running") this.#output.context.resume().catch(() => {});
    } catch {
      // Audio is not available, and the game works without it.
    }
  }

  /**
   * Schedules the next bar shortly before it is due. It uses the audio clock, because timers are too imprecise for
   * music.
   */
  #scheduleMusic(now: number): void {
    const mixer = this.#activeMixer();
    if (!mixer || !this.#levels.music || document.hidden || this.#nextBarAt > now + 0.6) return;
    const wait = Math.max(0, this.#nextBarAt - now);
    for (const tone of composeBar(this.#bar++, Math.random)) {
      mixer.music.play({ ...tone, delay: wait + (tone.delay ?? 0) });
    }
    this.#nextBarAt = now + wait + BAR_SECONDS;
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
