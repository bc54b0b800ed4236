import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Game } from "../game.ts";
import { errorMessageOf } from "../session/mod.ts";
import { chooseFiles, Icon, type IconName, saveFile } from "../ui/mod.ts";

const EXTENSION = ".replay";

interface Props {
  readonly game: Game;
  /** The number of the round, if it is not the present one. */
  readonly round?: number;
  readonly small?: boolean;
}

/** Whether a file is for the viewer, by its name. Mail and forums may have made it `.replay.zip`. */
export function isReplayFile({ name }: File): boolean {
  return /\.replay(\.zip)?$/i.test(name);
}

/** Asks for a replay file, and plays it. */
export function OpenReplayButton({ game }: { game: Game }): VNode {
  const choose = (): void => chooseFiles({ accept: `${EXTENSION},.zip` }, ([file]) => game.watchReplay(file));
  return (
    <button type="button" onClick={choose}>
      <Icon name="film" /> Watch a replay
    </button>
  );
}

/** Plays the room's round again, with no file to keep. */
export function WatchRoundButton(props: Props): VNode {
  return (
    <FetchReplayButton
      {...props}
      icon="film"
      label="Watch replay"
      onFetched={(file) => props.game.watchReplay(file)}
    />
  );
}

/** Downloads the replay of a round. Among buttons that have no icons, it can be `plain` too. */
export function SaveReplayButton({ plain, ...props }: Props & { plain?: boolean }): VNode {
  return <FetchReplayButton {...props} icon={plain ? undefined : "save"} label="Save replay" onFetched={saveFile} />;
}

interface FetchButtonProps extends Props {
  readonly icon: IconName | undefined;
  readonly label: string;
  readonly onFetched: (file: File) => void;
}

/** A button that fetches the replay of a round from the server, and says why if it cannot. */
function FetchReplayButton({ game: { session }, round, small, icon, label, onFetched: take }: FetchButtonProps): VNode {
  const [state, setState] = useState<"idle" | "busy" | Error>("idle");
  const click = async (event: MouseEvent): Promise<void> => {
    // A click on a notice would dismiss it, and with it any word of failure.
    if (round !== undefined) event.stopPropagation();
    if (state === "busy") return;
    setState("busy");
    try {
      const response = await session.request(`/replay?round=${round ?? session.round.value?.number}`);
      if (!response.ok) return setState(new Error(await errorMessageOf(response)));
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

/** In local time, and in an order that sorts. */
function fileName(now: Date): string {
  const local = new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString();
  return `rockpool-${local.slice(0, 19).replace("T", "-").replaceAll(":", "")}${EXTENSION}`;
}
