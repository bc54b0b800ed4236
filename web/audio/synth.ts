/** A small synthesiser that plays tones and decoded sound files, with a limited number of simultaneous voices. */
import { MAX_SOUND_SECONDS, type Tone } from "./tone.ts";

/** The gain for each waveform, which makes them seem equally loud at the same volume. */
const LOUDNESS: Record<Tone["wave"], number> = { sine: 0.6, triangle: 0.65, square: 0.25, sawtooth: 0.3, noise: 0.9 };

/** Plays into one output node. A sound that starts while every voice is busy is dropped. */
export class Synth {
  readonly #context: BaseAudioContext;
  readonly #output: AudioNode;
  readonly #noise: AudioBuffer;
  #freeVoices: number;

  constructor(output: AudioNode, voices: number) {
    const { context } = output;
    this.#context = context;
    this.#output = output;
    this.#freeVoices = voices;
    this.#noise = context.createBuffer(1, context.sampleRate, context.sampleRate);
    this.#noise.copyToChannel(Float32Array.from({ length: context.sampleRate }, () => Math.random() * 2 - 1), 0);
  }

  /** Plays a tone, unless every voice is busy. `detune` multiplies its pitch. */
  play(tone: Tone, detune = 1): void {
    if (this.#freeVoices === 0 || tone.volume === 0) return;
    const context = this.#context;
    const start = context.currentTime + (tone.delay ?? 0);
    const end = start + tone.seconds;
    const envelope = new GainNode(context, { gain: 0 });
    const peak = tone.volume * LOUDNESS[tone.wave];
    envelope.gain.setValueAtTime(0, start);
    envelope.gain.linearRampToValueAtTime(peak, start + (tone.attack ?? 0.005));
    envelope.gain.exponentialRampToValueAtTime(peak * 0.06, end);
    envelope.gain.linearRampToValueAtTime(0, end + 0.02);

    // For noise, the filter's cutoff sets the pitch. For other waveforms, the filter muffles the sound as water would.
    const filter = new BiquadFilterNode(context, { type: "lowpass", frequency: 3600, Q: 1 });
    const source = tone.wave === "noise"
      ? new AudioBufferSourceNode(context, { buffer: this.#noise, loop: true })
      : new OscillatorNode(context, { type: tone.wave });
    const { frequency } = source instanceof OscillatorNode ? source : filter;
    frequency.setValueAtTime(tone.pitch * detune, start);
    frequency.exponentialRampToValueAtTime(tone.endPitch * detune, end);
    source.connect(filter).connect(envelope);
    this.#startVoice(source, envelope, start, end + 0.02);
  }

  /** Plays a recording, unless every voice is busy. */
  playRecording(buffer: AudioBuffer, volume: number): void {
    if (this.#freeVoices === 0) return;
    const source = new AudioBufferSourceNode(this.#context, { buffer });
    const level = new GainNode(this.#context, { gain: volume });
    source.connect(level);
    this.#startVoice(source, level, this.#context.currentTime, this.#context.currentTime + MAX_SOUND_SECONDS);
  }

  #startVoice(source: AudioScheduledSourceNode, last: AudioNode, start: number, end: number): void {
    this.#freeVoices--;
    last.connect(this.#output);
    source.onended = () => {
      this.#freeVoices++;
      last.disconnect();
    };
    source.start(start);
    source.stop(end);
  }
}
