import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Game } from "../game.ts";
import { Icon } from "../widgets/mod.ts";

const EXTENSION = ".replay";
/** The browser has begun the download long before this. */
const DOWNLOAD_MS = 60_000;

interface Props {
  readonly game: Game;
  /** The number of the round, if it is not the present one. */
  readonly round?: number;
  readonly small?: boolean;
}

/** Whether a file is for the viewer, by its name. Mail and forums may have made it `.replay.zip`. */
export function isReplay({ name }: File): boolean {
  return /\.replay(\.zip)?$/i.test(name);
}

/** Asks for a replay file, and plays it. */
export function WatchReplay({ game }: { game: Game }): VNode {
  const choose = (): void => {
    const input = Object.assign(document.createElement("input"), { type: "file", accept: `${EXTENSION},.zip` });
    input.onchange = () => input.files?.[0] && game.watchReplay(input.files[0]);
    input.click();
  };
  return (
    <button type="button" onClick={choose}>
      <Icon name="film" /> Watch a replay
    </button>
  );
}

/** Plays the room's round again, with no file to keep. */
export function WatchRound(props: Props): VNode {
  return <Fetching {...props} icon="film" label="Watch replay" take={(file) => props.game.watchReplay(file)} />;
}

/** Downloads the replay of a round. Among buttons that have no icons, it can be `plain` too. */
export function SaveReplay({ plain, ...props }: Props & { plain?: boolean }): VNode {
  return <Fetching {...props} icon={plain ? undefined : "save"} label="Save replay" take={download} />;
}

function Fetching(
  { game: { session }, round, small, icon, label, take }:
    & Props
    & { icon?: "film" | "save"; label: string; take: (file: File) => void },
): VNode {
  const [state, setState] = useState<"idle" | "busy" | Error>("idle");
  const click = async (event: MouseEvent): Promise<void> => {
    // A click on a notice would dismiss it, and with it any word of failure.
    if (round !== undefined) event.stopPropagation();
    if (state === "busy") return;
    setState("busy");
    try {
      const response = await session.request(`/replay?round=${round ?? session.round.value?.number}`);
      if (!response.ok) return setState(new Error(await response.text()));
      take(new File([await response.blob()], fileName(new Date())));
      setState("idle");
    } catch {
      setState(new Error("The server did not send the replay. Check that it is running, and try again."));
    }
  };
  return (
    <>
      <button type="button" class={small ? "small" : undefined} aria-busy={state === "busy"} onClick={click}>
        {icon && <Icon name={icon} />} {label}
      </button>
      {state instanceof Error && <p class="replay-problem" role="alert">{state.message}</p>}
    </>
  );
}

function download(file: File): void {
  const href = URL.createObjectURL(file.slice(0, file.size, "application/octet-stream"));
  Object.assign(document.createElement("a"), { href, download: file.name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MS);
}

/** In local time, and in an order that sorts. */
function fileName(now: Date): string {
  const local = new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString();
  return `rockpool-${local.slice(0, 19).replace("T", "-").replaceAll(":", "")}${EXTENSION}`;
}
