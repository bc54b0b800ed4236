/** Handles files that are dragged onto the page. */

/** Calls `onDrop` with files dropped anywhere on the page, and stops the browser from navigating to them. */
export function listenForFileDrops(onDrop: (files: File[]) => void): void {
  const { classList } = document.documentElement;
  // A child's dragenter fires before its parent's dragleave, so only a count shows when the drag has left the page.
  let depth = 0;
  const listen = (type: "dragenter" | "dragover" | "dragleave" | "drop", handle: (event: DragEvent) => void): void =>
    addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      handle(event);
      classList.toggle("dropping", depth > 0);
    });
  listen("dragenter", () => depth++);
  listen("dragover", ({ dataTransfer }) => dataTransfer!.dropEffect = "copy");
  listen("dragleave", () => depth = Math.max(0, depth - 1));
  listen("drop", ({ dataTransfer }) => {
    depth = 0;
    if (dataTransfer!.files.length > 0) onDrop([...dataTransfer!.files]);
  });
}
