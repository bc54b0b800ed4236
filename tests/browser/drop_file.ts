/** Simulates dragging a file onto the page, for browser tests. */
import type { Tab } from "./harness.ts";

export function dropFile({ page }: Tab, name: string, bytes: Uint8Array) {
  return page.evaluate(([name, bytes]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, [name, [...bytes]] as const);
}
