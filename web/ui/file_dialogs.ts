/** The browser has begun a download long before this. */
const DOWNLOAD_MS = 60_000;

/** Asks for files with the extensions in `accept`. `take` is called only if some are chosen. */
export function chooseFiles(options: { accept: string; multiple?: boolean }, onChosen: (files: File[]) => void): void {
  const input = Object.assign(document.createElement("input"), { type: "file", ...options });
  input.onchange = () => {
    if (input.files?.length) onChosen([...input.files]);
  };
  input.click();
}

/** Has the browser save a file. It is given no type, for which a browser might change its extension. */
export function saveFile(file: File): void {
  const href = URL.createObjectURL(file.slice(0, file.size, "application/octet-stream"));
  Object.assign(document.createElement("a"), { href, download: file.name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MS);
}
