/** The panel that shows a room's join code, link and QR code, and the button that opens the Rooms screen. */
import type { ComponentChildren, VNode } from "preact";
import type { Game } from "../game.ts";
import { Icon, QrCode } from "../ui/mod.ts";

/** `children` appear under the link. */
export function Invitation({ game, children }: { game: Game; children?: ComponentChildren }): VNode {
  const { code, joinUrl } = game.session.welcome.value ?? {};
  return (
    <section class="panel invitation" aria-label="Invitation">
      {joinUrl && <QrCode url={joinUrl} />}
      <div>
        <h3>
          Room <b class="code">{code}</b>
        </h3>
        {joinUrl ? <p class="link">{joinUrl}</p> : (
          <p>
            Only this machine can join. For friends’ phones and laptops, start with <code>--lan</code>.
          </p>
        )}
        {children}
      </div>
    </section>
  );
}

/** Opens the Rooms screen. `plain` leaves out the icon. */
export function RoomButton({ game, plain, small }: { game: Game; plain?: boolean; small?: boolean }): VNode {
  return (
    <button type="button" class={small ? "small" : undefined} onClick={() => game.open("room")}>
      {!plain && <Icon name="friends" />} Rooms
    </button>
  );
}
