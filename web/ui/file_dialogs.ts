/** Opens the browser's file picker, and saves a file as a download. */

/** How long a download's object URL is kept. The browser has started the download long before then. */
const DOWNLOAD_MS = 60_000;

/** Asks for files with the extensions in `accept`. `onChosen` is called only if some are chosen. */
export function chooseFiles(options: { accept: string; multiple?: boolean }, onChosen: (files: File[]) => void): void {
  const input = Object.assign(document.createElement("input"), { type: "file", ...options });
  input.onchange = () => {
    if (input.files?.length) onChosen([...input.files]);
  };
  input.click();
}

/**
 * Downloads a file. It gets a generic MIME type, since a browser might change the extension to match a specific one.
 */
export function saveFile(file: File): void {
  const href = URL.createObjectURL(file.slice(0, file.size, "application/octet-stream"));
  Object.assign(document.createElement("a"), { href, download: file.name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MS);
}
