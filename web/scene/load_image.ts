/** Loads an image from a URL without throwing. */

/** Resolves to undefined if the image is missing, broken or empty. */
export async function loadImage(url: string): Promise<HTMLImageElement | undefined> {
  const image = new Image();
  const loaded = new Promise<boolean>((resolve) => {
    image.onload = () => resolve(true);
    image.onerror = () => resolve(false);
  });
  image.src = url;
  return await loaded && image.naturalWidth > 0 && image.naturalHeight > 0 ? image : undefined;
}
