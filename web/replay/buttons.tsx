/** The menu buttons that open, watch and save replays. */
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { errorMessageOf } from "../session/mod.ts";
import { chooseFiles, Icon, type IconName, saveFile } from "../ui/mod.ts";
import type { ReplayContext } from "./replay_context.ts";

const EXTENSION = ".replay";

interface Props {
  readonly game: ReplayContext;
  /** The number of the round, if it is not the current one. */
  readonly round?: number;
  readonly small?: boolean;
}

/** Whether a file's name marks it as a replay. Mail and forums may have renamed it to `.replay.zip`. */
export function isReplayFile({ name }: File): boolean {
  return /\.replay(\.zip)?$/i.test(name);
}

/** Asks for a replay file, and plays it. */
export function OpenReplayButton({ game }: { game: ReplayContext }): VNode {
  const choose = (): void => chooseFiles({ accept: `${EXTENSION},.zip` }, ([file]) => game.watchReplay(file));
  return (
    <button type="button" onClick={choose}>
      <Icon name="film" /> Watch a replay
    </button>
  );
}

/** Fetches the replay of the room's round and plays it, without saving a file. */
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

/** Downloads the replay of a round. `plain` leaves out the icon, for menus whose buttons have none. */
export function SaveReplayButton({ plain, ...props }: Props & { plain?: boolean }): VNode {
  return <FetchReplayButton {...props} icon={plain ? undefined : "save"} label="Save replay" onFetched={saveFile} />;
}

interface FetchButtonProps extends Props {
  readonly icon: IconName | undefined;
  readonly label: string;
  readonly onFetched: (file: File) => void;
}

/** A button that fetches the replay of a round from the server, and says why if it cannot. */
function FetchReplayButton({ game: { session }, round, small, icon, label, onFetched }: FetchButtonProps): VNode {
  const [state, setState] = useState<"idle" | "busy" | Error>("idle");
  const click = async (event: MouseEvent): Promise<void> => {
    // This button is in a notice. A click that reached the notice would dismiss it, and hide any error message.
    if (round !== undefined) event.stopPropagation();
    if (state === "busy") return;
    setState("busy");
    try {
      const response = await session.request(`/replay?round=${round ?? session.round.value?.number}`);
      if (!response.ok) return setState(new Error(await errorMessageOf(response)));
      onFetched(new File([await response.blob()], fileName(new Date())));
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

/** Names a replay by the local date and time, so that names sort chronologically. */
function fileName(now: Date): string {
  const local = new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString();
  return `rockpool-${local.slice(0, 19).replace("T", "-").replaceAll(":", "")}${EXTENSION}`;
}
