/** Hands over the files that are dropped anywhere on the page, which the browser would otherwise leave to open them. */
export function listenForFileDrops(onDrop: (files: File[]) => void): void {
  const { classList } = document.documentElement;
  // Entering a child comes before leaving its parent, so only a count tells when the drag has left the page.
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
