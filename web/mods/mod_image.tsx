/** Shows a mod's icon or other image in the mod manager, with a placeholder if it is missing. */
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { AssetId } from "../../engine/protocol/mod.ts";
import { roomUrl } from "../session/mod.ts";
import { Icon } from "../ui/mod.ts";

/** Works for disabled mods too. `revision` makes the browser fetch the image again after an upgrade. */
export function ModImage({ image, revision }: { image: AssetId | null | undefined; revision: string }): VNode {
  const url = image && roomUrl(`/library/assets/${encodeURIComponent(image.toWellFormed())}?revision=${revision}`);
  const [broken, setBroken] = useState<string>();
  return (
    <span class="mod-image">
      {url && url !== broken
        ? <img src={url} alt="" draggable={false} onError={() => setBroken(url)} />
        : <Icon name="shoal" />}
    </span>
  );
}
